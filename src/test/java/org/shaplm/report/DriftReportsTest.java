package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Fixtures;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;
import org.shaplm.io.Storage;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;

/** Reports of a slope that drifts and jumps, beside an intercept with regions of its own. */
class DriftReportsTest {
  @TempDir static Path root;
  private static Fit fit;
  private static Scene scene;

  /** The domain reaches to x = 1.5, and the sites only to 1. */
  @BeforeAll
  static void writeAReport() {
    Random random = new Random(1);
    Points at = Fixtures.points(500, random);
    double[] z = Fixtures.normals(500, random);
    double[] t = new double[z.length];
    Arrays.setAll(
        t,
        i ->
            (at.y()[i] < 0.3 ? 5 : 0)
                + (Math.sin(4 * at.y()[i]) + (at.x()[i] < 0.5 ? 0 : 4)) * z[i]
                + 0.1 * random.nextGaussian());
    Observations data = Observations.planar(at.x(), at.y(), t).withCovariate("z", z);
    Outline outline = Outline.polygon(new double[] {0, 0, 1.5, 0, 1.5, 1, 0, 1});
    fit = Estimators.fit(data, outline, FitOptions.defaults(), TrialRunner.sequential());
    assertThat(fit.kinds()).containsExactly(CoefficientKind.BOTH);
    Samples.reports(root).writeDay("day", "day", data, fit, null);
    scene = new ReportFolder(new Storage(), root.toString()).scene(null);
  }

  @Test
  void theDrawnSurfacesAreTheModelsRightUpToTheirJumps() {
    Lattice pixels = Lattice.over(scene.view(), 150);
    double[] slope = scene.layer("beta_z").orElseThrow().grid().over(pixels, scene.tilings());
    double[] intercept =
        scene.layer("intercept").orElseThrow().grid().over(pixels, scene.tilings());
    Domain domain = fit.model().domain();
    int wrong = 0;
    for (int p = 0; p < pixels.size(); p++) {
      double u = pixels.centreX(p);
      double v = pixels.centreY(p);
      if (domain.contains(u, v)) {
        // The drawn intercept has no hedge; the slopes are the same under both predictors.
        LocalCoefficients at = fit.model().surface().at(u, v, domain, Predictor.CLUSTERED);
        assertThat(fit.model().surface().at(u, v, domain, Predictor.BLENDED).beta())
            .containsExactly(at.beta());
        wrong +=
            Math.abs(slope[p] - at.beta()[0]) + Math.abs(intercept[p] - at.intercept()) > 0.1
                ? 1
                : 0;
      }
    }
    // Borders are simplified, so a pixel on one may fall on its other side.
    assertThat(wrong).isLessThan(10);
  }

  @Test
  void placesFarFromTheSitesAreFaded() {
    assertThat(remoteness(0.5, 0.5)).isLessThan(0.1);
    assertThat(remoteness(1.4, 0.5)).isEqualTo(1);
  }

  @Test
  void thePageAndThePolygonsSayWhatWasFound() throws Exception {
    assertThat(Files.readString(root.resolve("polygons/day.geojson")))
        .contains("\"kind\":\"both\"", "\"covariate\":\"intercept\",\"cluster\":2");
    Browser.Visit visit = Browser.open(root.resolve("report/day.html"), root);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.dom())
        .contains("The effect of z is both smooth and clustered", "regions of its own")
        .contains("Clusters of the intercept", "Faded parts are far from any site")
        .doesNotContain("Averaged", "undefined");
  }

  @Test
  void aPageOfTheReleaseIsStillDrawnBesideANewOne() throws IOException {
    String release = "src/test/resources/org/shaplm/cli/release-1.0/half-finished";
    Path file = root.resolve("both.svg");
    Figures.open(new Storage(), List.of(release, root.toString()), null)
        .writeComparison(
            file.toString(), new Figures.Choice(List.of(), Map.of(), 300), List.of("old", "new"));
    assertThat(Files.readString(file)).contains("old: Intercept", "drifts and jumps");
  }

  private static double remoteness(double x, double y) {
    double[] place = scene.plane().forward(x, y);
    Layer.Grid grid = scene.remote();
    return grid.lattice().interpolate(grid.values().values(), place[0], place[1]);
  }
}
