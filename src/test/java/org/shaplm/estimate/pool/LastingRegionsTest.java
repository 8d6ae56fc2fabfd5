package org.shaplm.estimate.pool;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shaplm.Shared;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.simulation.Scores;

/** Elevation in the western US, whose slope drifts strongly and is roughest along the coast. */
class LastingRegionsTest {
  private static final double BOUNDARY = -112;

  /**
   * Eight days, on which the slope is so much higher east of the boundary, with no step at 1,800 m.
   */
  private static PooledFit pooled(double jump) {
    Shared.Csv all = Shared.csv("data/us-tmax-2017-10/tmax.csv.gz").having("elev_m");
    List<Day> days =
        IntStream.range(0, 8)
            .mapToObj(day -> "2017-10-%02d".formatted(2 + 4 * day))
            .map(date -> new Day(date, west(all.where("date", date), jump)))
            .toList();
    return Pooling.fit(days, FitOptions.defaults());
  }

  private static Observations west(Shared.Csv day, double jump) {
    double[] lon = day.numbers("lon");
    double[] height = day.numbers("elev_m");
    double[] y = day.numbers("tmax_c");
    Arrays.setAll(y, i -> y[i] + (lon[i] > BOUNDARY ? jump * (height[i] - 1800) : 0));
    return Observations.geographic(lon, day.numbers("lat"), y)
        .withCovariate("elevation", height)
        .withIds(day.text("station"))
        .select(IntStream.range(0, y.length).filter(i -> lon[i] < -104).toArray());
  }

  @Test
  void theCoastGetsNoSteps() {
    assertThat(pooled(0).periods().get(0).kinds()).containsExactly(CoefficientKind.SMOOTH);
  }

  @Test
  void aPlantedJumpIsKept() {
    PooledFit pooled = pooled(0.008);
    int[] truth = pooled.stations().stream().mapToInt(own -> own.x() > BOUNDARY ? 1 : 0).toArray();
    assertThat(pooled.periods().get(0).clusters(0)).isEqualTo(2);
    assertThat(Scores.randIndex(truth, pooled.periods().get(0).cluster()[0])).isGreaterThan(0.95);
  }
}
