package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.cli.Stations.column;
import static org.shaplm.cli.Stations.numbers;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Fixtures;
import org.shaplm.io.raster.Rasters;
import org.shaplm.spark.SparkRuntime;

/** The default preset's options and outputs, from fit to predict to maps. */
class AutoOutputsTest {
  private static final int ROWS = 300;
  private static final String FIT = "fit --input @/in.csv --response t --coords x,y --id id ";

  @TempDir static Path folder;
  private static SparkRuntime spark;
  private static Outcome fitted;

  /** The slope of a drifts from west to east, b's jumps at y = 0.5, and c's is constant. */
  @BeforeAll
  static void fit() {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    Stations.writeText(folder.resolve("in.csv"), table(1));
    Stations.writeText(folder.resolve("new.csv"), table(2));
    fitted = run(FIT + "--smooth a --clustered b --global c --output @/fit").succeeded();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  private static String table(long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("id,x,y,a,b,c,t,intercept,lower_95\n");
    for (int i = 0; i < ROWS; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      double[] z = Fixtures.normals(4, random);
      double t = y + 3 * x * z[0] + (y < 0.5 ? 1 : -1) * z[1] + 0.5 * z[2] + 0.2 * z[3];
      text.append(Stations.line(i, x, y, z[0], z[1], z[2], t, z[1], "mine")).append('\n');
    }
    return text.toString();
  }

  @Test
  void theSummaryAndTheConsoleSayEachKind() {
    assertThat(Stations.read(folder.resolve("fit/summary.csv")).get(0))
        .containsEntry("kind_a", "smooth")
        .containsEntry("kind_b", "clustered")
        .containsEntry("kind_c", "constant")
        .containsKey("clusters_intercept");
    assertThat(fitted.out()).contains("smooth, with slopes from", "b: clustered", "c: constant");
  }

  @Test
  void theWholeSlopeIsItsPartsAndPredictsTheFittedValue() {
    run("predict --model @/fit --input @/in.csv --coefficients --output @/same").succeeded();
    Path estimates = folder.resolve("fit/estimates/all.csv");
    Path predictions = folder.resolve("same/predictions/all.csv");
    for (Map<String, String> row : Stations.read(estimates)) {
      for (String name : List.of("a", "b", "c")) {
        assertThat(number(row, "level_" + name) + number(row, "drift_" + name))
            .isCloseTo(number(row, "beta_" + name), within(1e-10));
      }
      assertThat(number(row, "beta_a")).isCloseTo(3 * number(row, "x"), within(0.6));
      assertThat(number(row, "drift_b")).isZero();
    }
    assertThat(numbers(predictions, "prediction"))
        .containsExactly(numbers(estimates, "fitted"), within(1e-8));
    for (String name : List.of("beta_a", "level_a", "drift_a", "level_b", "cluster_intercept")) {
      assertThat(numbers(predictions, name))
          .containsExactly(numbers(estimates, name), within(1e-8));
    }
    assertThat(column(predictions, "input_lower_95")).containsOnly("mine");
  }

  @Test
  void theIntervalsCoverNewRows() {
    run("predict --model @/fit --input @/new.csv --output @/new").succeeded();
    List<Map<String, String>> rows = Stations.read(folder.resolve("new/predictions/all.csv"));
    assertThat(rows)
        .filteredOn(
            r -> number(r, "lower_95") < number(r, "t") && number(r, "t") < number(r, "upper_95"))
        .hasSizeBetween(265, 298);
    for (Map<String, String> row : rows) {
      assertThat(
              (number(row, "upper_95") - number(row, "prediction")) / number(row, "prediction_se"))
          .isBetween(1.95, 2.3);
    }
  }

  @Test
  void aMethodWithoutErrorsLeavesTheirColumnsEmpty() {
    Outcome outcome =
        run(FIT + "--clustered a --method gwr --bandwidth 60 --cv 2 --no-report --output @/gwr");
    assertThat(outcome.succeeded().err()).contains("--clustered has no effect");
    assertThat(outcome.out()).contains("held out").doesNotContain("CRPS");
    assertThat(column(folder.resolve("gwr/summary.csv"), "cv_coverage")).containsExactly("");
    run("predict --model @/gwr --input @/new.csv --coefficients --output @/gwr").succeeded();
    for (String name : List.of("prediction_se", "upper_95", "drift_a", "cluster_intercept")) {
      assertThat(column(folder.resolve("gwr/predictions/all.csv"), name)).containsOnly("");
    }
  }

  @Test
  void aCovariateCalledInterceptKeepsItsColumns() {
    run(FIT + "--covariates intercept --trees 2 --output @/named").succeeded();
    List<Map<String, String>> rows = Stations.read(folder.resolve("named/estimates/all.csv"));
    assertThat(rows.get(0)).containsKeys("intercept", "cluster_intercept", "cluster_own_intercept");
    assertThat(Stations.read(folder.resolve("named/summary.csv")).get(0))
        .containsKeys("clusters_intercept", "clusters_own_intercept");
  }

  @Test
  void aFitWithoutCovariatesIsScoredDrawnAndMapped() {
    Stations.writeText(
        folder.resolve("west.geojson"),
        "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[0.8,0],[0.8,1],[0,1],[0,0]]]}");
    Outcome outcome =
        run(
            "fit --input @/in.csv --response t --lonlat x,y --smooth intercept --cv 2"
                + " --boundary @/west.geojson --no-barrier --output @/bare");
    assertThat(outcome.succeeded().out()).contains("CRPS", "intervals cover");
    Map<String, String> summary = Stations.read(folder.resolve("bare/summary.csv")).get(0);
    assertThat(summary).containsEntry("clusters_intercept", "1").containsEntry("barrier", "0");
    assertThat(summary)
        .containsKeys("lambda", "seconds_trials", "seconds_final_fit", "seconds_blend");
    assertThat(number(summary, "cv_coverage")).isBetween(0.85, 1.0);
    assertThat(number(summary, "cv_crps")).isBetween(0.0, number(summary, "cv_mae"));
    run("map --fit @/bare --width 300 --output @/bare.svg").succeeded();

    Rasters.write(
        folder.resolve("grid.tif"), Rasters.grid("EPSG:4326", 0, 1, 0.1, 10, 10), (x, y) -> 0);
    run("predict --model @/bare --grid @/grid.tif --coefficients --clusters --output @/maps")
        .succeeded();
    Stations.writeText(folder.resolve("pixel.csv"), "x,y\n0.25,0.85\n");
    run("predict --model @/bare --input @/pixel.csv --output @/pixel").succeeded();
    Map<String, String> row = Stations.read(folder.resolve("pixel/predictions/all.csv")).get(0);
    assertThat(map("predictions", 1)[12]).isCloseTo(number(row, "prediction"), within(1e-5));
    List<String> bands = List.of("prediction_se", "lower_95", "upper_95");
    for (int band = 1; band <= bands.size(); band++) {
      assertThat(map("uncertainty", band)[12])
          .isCloseTo(number(row, bands.get(band - 1)), within(1e-5));
      assertThat(map("uncertainty", band)[19]).isNaN();
    }
    assertThat(map("clusters", 1)[12]).isEqualTo(1);
  }

  @Test
  void aLaxerCriterionPicksASmallerLambda() {
    String fit = FIT + "--covariates a --method psccm --trees 0 --no-report --output @/";
    run(fit + "mbic").succeeded();
    run(fit + "aic --criterion aic").succeeded();
    assertThat(numbers(folder.resolve("aic/summary.csv"), "lambda")[0])
        .isLessThan(numbers(folder.resolve("mbic/summary.csv"), "lambda")[0]);
  }

  @Test
  void contradictionsAreRefused() {
    String fit = FIT + "--output @/refused ";
    run(fit + "--smooth a --clustered A").refused("two kinds");
    run(fit + "--smooth a --preset refined").refused("preset auto");
    run(fit + "--barrier --no-barrier").refused("not both");
    run(fit + "--smooth height").refused("height");
  }

  private static double[] map(String layer, int band) {
    return Rasters.read(folder.resolve("maps/" + layer + "/all.tif"), band);
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static Outcome run(String line) {
    return Landscape.run(folder, line);
  }
}
