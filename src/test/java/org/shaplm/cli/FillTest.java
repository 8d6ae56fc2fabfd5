package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.cli.Stations.column;
import static org.shaplm.cli.Stations.numbers;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.Rasters;
import org.shaplm.spark.SparkRuntime;

/** Three days: without a raster, half under cloud, and wholly under cloud. */
class FillTest {
  private static final Grid GRID = Rasters.grid("EPSG:32633", 500_000, 5_030_000, 100, 300, 300);
  private static final String FIT =
      "fit --input @/prepared/table.csv --response t --covariates lst,cover --coords x,y --crs"
          + " EPSG:32633 --id id --group date --trees 2 ";
  private static final String MAP =
      "predict --model @/fit --job @/prepared/rasters.job --set cover=crop ";
  private static final String HALF = "/2020-06-02";

  @TempDir static Path folder;
  private static SparkRuntime spark;
  private static Outcome mapped;

  /** It changes faster than the stations can follow. */
  private static double lst(double x, double y) {
    return 20 + 4 * Math.sin(x / 700) * Math.cos(y / 900);
  }

  private static boolean isCloud(double x, double y) {
    return Math.hypot(x - 515_000, y - 5_015_000) < 11_000;
  }

  @BeforeAll
  static void prepareFitAndMap() {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    Rasters.write(
        folder.resolve("lst/2020-06-02.tif"),
        GRID,
        (x, y) -> isCloud(x, y) ? Double.NaN : lst(x, y));
    Rasters.write(folder.resolve("lst/2020-06-03.tif"), GRID, (x, y) -> Double.NaN);
    Random random = new Random(1);
    Locations centres = GRID.centres(0, GRID.height());
    StringBuilder table = new StringBuilder("id,date,x,y,t,cover\n");
    for (int i = 0; i < 80; i++) {
      int pixel = random.nextInt(centres.size());
      double x = centres.x(pixel);
      double y = centres.y(pixel);
      for (int day = 1; day <= 3; day++) {
        double t = 0.5 * lst(x, y) + i % 2 + 0.1 * random.nextGaussian();
        table
            .append(Stations.line(i, "2020-06-0" + day, x, y, t, i % 2 == 0 ? "crop" : "town"))
            .append('\n');
      }
    }
    Stations.writeText(folder.resolve("in.csv"), table.toString());
    run("prepare --input @/in.csv --coords x,y --crs EPSG:32633 --raster lst=@/lst --keep-missing"
            + " --output @/prepared")
        .succeeded();
    run(FIT + "--fill lst --cv 2 --output @/fit").succeeded();
    mapped = run(MAP + "--coefficients --clusters --output @/maps").succeeded();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  private static Outcome run(String line) {
    return Landscape.run(folder, line);
  }

  private static double[] band(String file, int band) {
    return Rasters.read(folder.resolve(file + ".tif"), band);
  }

  @Test
  void everyRowIsFittedAndPredictedAndTheFilledOnesAreMarked() {
    Path summary = folder.resolve("fit/summary.csv");
    assertThat(column(summary, "rows_used")).containsOnly("80");
    assertThat(column(summary, "rows_filled")).startsWith("80").endsWith("80");
    assertThat(column(summary, "cv_rmse")).doesNotContain("");
    assertThat(column(folder.resolve("fit/estimates/2020-06-01.csv"), "beta_lst")).containsOnly("");
    run("predict --model @/fit --input @/prepared/table.csv --coefficients --output @/rows")
        .succeeded();
    List<Map<String, String>> fitted =
        Stations.read(folder.resolve("fit/estimates" + HALF + ".csv"));
    for (Map<String, String> row :
        Stations.read(folder.resolve("rows/predictions" + HALF + ".csv"))) {
      boolean hidden = row.get("lst").isEmpty();
      Map<String, String> estimate = fitted.get(Integer.parseInt(row.get("id")));
      assertThat(row.get("filled")).isEqualTo(estimate.get("filled")).isEqualTo("" + hidden);
      assertThat(row.get("note")).isEqualTo(hidden ? "filled: no lst" : "");
      assertThat(Double.parseDouble(row.get("prediction_se")) > 0.4).isEqualTo(hidden);
      assertThat(Double.parseDouble(row.get("prediction")))
          .isCloseTo(Double.parseDouble(estimate.get("fitted")), within(1e-6));
    }
  }

  @Test
  void everyDayIsMappedWithoutHoles() {
    Path maps = folder.resolve("maps/maps.csv");
    double[] inside = numbers(maps, "pixels_in_domain");
    assertThat(numbers(maps, "pixels_predicted")).hasSize(3).containsExactly(inside);
    assertThat(numbers(maps, "pixels_filled")).startsWith(inside[0]).endsWith(inside[2]);
    assertThat(mapped.err()).contains("lst has no raster on 1 day");
    assertThat(Arrays.stream(band("maps/coefficients/2020-06-01", 2)))
        .allMatch(slope -> slope.isNaN());
    assertThat(band("maps/coefficients" + HALF, 2)[150 * 300 + 150]).isCloseTo(0.5, within(0.05));
    run(MAP + "--to 2020-06-01 --output @/first").succeeded();
  }

  @Test
  void aCloudIsMarkedAndItsEdgeHasNoStep() {
    double[] map = band("maps/predictions" + HALF, 1);
    double[] filled = band("maps/filled" + HALF, 1);
    Locations centres = GRID.centres(0, GRID.height());
    double[] sums = new double[2];
    int[] counts = new int[2];
    int mismarked = 0;
    for (int i = 0; i + GRID.width() < map.length; i++) {
      int below = i + GRID.width();
      if (!Double.isNaN(map[i] + map[below])) {
        mismarked += filled[i] == (isCloud(centres.x(i), centres.y(i)) ? 1 : 0) ? 0 : 1;
        int clouds = (int) (filled[i] + filled[below]);
        if (clouds < 2) {
          sums[clouds] += Math.abs(map[i] - map[below]);
          counts[clouds]++;
        }
      }
    }
    assertThat(mismarked).isZero();
    // Left alone, the step would be nine times that between clear neighbours.
    assertThat(sums[1] / counts[1]).isLessThan(1.5 * sums[0] / counts[0]);
  }

  @Test
  void aMapCutIntoSlabsIsTheSame() {
    run(MAP + "--from 2020-06-02 --to 2020-06-02 --output @/one").succeeded();
    assertThat(folder.resolve("one/predictions" + HALF + ".tif"))
        .hasSameBinaryContentAs(folder.resolve("maps/predictions" + HALF + ".tif"));
  }

  @Test
  void onlyWhatIsNamedIsFilled() {
    Stations.writeText(
        folder.resolve("new.csv"), "x,y,lst,cover\n515000,5015000,,\n515000,5015000,,ice\n");
    run("predict --model @/fit --use 2020-06-02 --input @/new.csv --output @/new").succeeded();
    assertThat(column(folder.resolve("new/predictions" + HALF + ".csv"), "prediction"))
        .containsExactly("", "");
    run(FIT + "--fill t --output @/no").refused("--fill names 't'");
    run(FIT + "--fill lst --preset refined --output @/no").refused("Only the preset auto");
    run(FIT + "--resume --cv 2 --output @/fit").refused("fill was");
  }
}
