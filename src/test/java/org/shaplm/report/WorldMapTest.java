package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.estimate.Estimators;
import org.shaplm.io.Storage;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;

class WorldMapTest {
  private static final int SITES = 400;

  /** About a pole, about the equator with both poles inside the hull, and the north alone. */
  @ParameterizedTest
  @CsvSource({"180, -60, true", "165, -75, true", "180, 20, false"})
  void aWorldwideFitIsDrawnWhereItsClustersLie(
      double reach, double south, boolean flat, @TempDir Path root) {
    Random random = new Random(1);
    double[] lon = random.doubles(SITES, -reach, reach).toArray();
    double[] lat = random.doubles(SITES, south, 75).toArray();
    double[] z = random.doubles(SITES, -3, 3).toArray();
    double[] t = new double[SITES];
    Arrays.setAll(t, i -> (lat[i] > 35 ? z[i] : -z[i]) + 0.1 * random.nextGaussian());
    Observations data = Observations.geographic(lon, lat, t).withCovariate("z", z);
    Fit fit = Estimators.fit(data, FitOptions.builder().preset(Preset.REFINED).trees(2).build());
    Samples.reports(root).writeDay("day", "day", data, fit, null);
    Scene scene = new ReportFolder(new Storage(), root.toString()).scene(null);

    assertThat(scene.plane().equals(WorldMap.FLAT)).isEqualTo(flat);
    assertThat(fit.clusters()).hasSizeGreaterThan(1);
    Lattice cells = Lattice.over(scene.view(), 60);
    boolean[] inside = cells.enclosedBy(scene.outline().unpack());
    int[] drawn = scene.tilings().get(0).idsOver(cells);
    int wrong = 0;
    for (int cell = 0; cell < cells.size(); cell++) {
      double[] at = scene.plane().inverse(cells.centreX(cell), cells.centreY(cell));
      double[] working = fit.model().plane().forward(at[0], at[1]);
      boolean covered =
          Math.abs(at[0]) < 180
              && Math.abs(at[1]) < 90
              && fit.model().domain().contains(working[0], working[1]);
      int cluster = fit.model().at(at[0], at[1], Predictor.CLUSTERED).cluster()[0];
      wrong += covered != inside[cell] || (covered && cluster != drawn[cell]) ? 1 : 0;
    }
    assertThat(wrong).isLessThan(5);
    for (double[] line : scene.bordersIn(0, scene.plane())) {
      for (int i = 2; i < line.length; i += 2) {
        assertThat(Math.abs(line[i] - line[i - 2])).isLessThan(0.5);
      }
    }
  }
}
