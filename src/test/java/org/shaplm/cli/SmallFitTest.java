package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallFitTest {
  private static final int ROWS = 25;

  /** Degrees of freedom and the 97.5% point of Student's t, as printed tables give them. */
  private static final double[][] TABLE = {
    {5, 2.571},
    {6, 2.447},
    {7, 2.365},
    {8, 2.306},
    {10, 2.228},
    {12, 2.179},
    {15, 2.131},
    {20, 2.086},
    {25, 2.060}
  };

  @Test
  void theLimitsOfAClusterUseStudentsT(@TempDir Path folder) {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", ROWS, 1));
    Path output = folder.resolve("out");
    Stations.fit(input, output, "--preset", "refined", "--trees", 0, "--no-report").succeeded();

    double df = ROWS - Stations.numbers(output.resolve("summary.csv"), "effective_df")[0];
    assertThat(df).isBetween(5.0, 25.0);
    Path clusters = output.resolve("clusters.csv");
    double[] slope = Stations.numbers(clusters, "coefficient");
    double[] error = Stations.numbers(clusters, "conditional_se");
    double[] lower = Stations.numbers(clusters, "conditional_lower_95");
    double[] upper = Stations.numbers(clusters, "conditional_upper_95");
    assertThat(slope).isNotEmpty();
    for (int k = 0; k < slope.length; k++) {
      for (double half : new double[] {upper[k] - slope[k], slope[k] - lower[k]}) {
        assertThat(half / error[k]).isGreaterThan(2.05).isCloseTo(tabulated(df), within(0.005));
      }
    }
  }

  /** The point is nearly linear in the reciprocal of the degrees of freedom. */
  private static double tabulated(double df) {
    int k = 1;
    while (TABLE[k][0] < df) {
      k++;
    }
    double share = (1 / df - 1 / TABLE[k][0]) / (1 / TABLE[k - 1][0] - 1 / TABLE[k][0]);
    return TABLE[k][1] + share * (TABLE[k - 1][1] - TABLE[k][1]);
  }
}
