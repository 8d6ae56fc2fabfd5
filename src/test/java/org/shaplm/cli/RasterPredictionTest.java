package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Programs;
import org.shaplm.Shared;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.Crs;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.Rasters;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Predictor;
import org.shaplm.spark.SparkRuntime;

class RasterPredictionTest {
  private static final String FIT =
      "fit --input @/prepared/table.csv --response temp --covariates dem,lst --no-report ";
  private static final String PREDICT = "predict --job @/prepared/rasters.job ";
  private static final String FIRST = "/2020-06-01.tif";
  private static final Locations PIXELS = Landscape.GRID.centres(0, Landscape.GRID.height());

  @TempDir static Path folder;
  private static SparkRuntime spark;

  @BeforeAll
  static void fitAndMapThreeDays() {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    Landscape.write(folder, 3);
    run("prepare --input @/stations.csv --lonlat lon,lat --raster lst=@/lst --raster dem=@/dem.tif"
            + " --kelvin lst --output @/prepared")
        .succeeded();
    run(FIT + "--lonlat lon,lat --group date --boundary @/outline.geojson --output @/fit")
        .succeeded();
    run(FIT + "--coords x,y --method gwr --output @/planar").succeeded();
    run(PREDICT + "--model @/fit --output @/maps --coefficients --clusters").succeeded();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  @Test
  void everyPixelIsTheModelsValueOrIsMaskedForAReason() {
    FittedModel model = ModelFolder.open(new Storage(), folder + "/fit").load("2020-06-01").model();
    Locations lonLat = PIXELS.in(Crs.LON_LAT);
    double[] map = read("maps/predictions" + FIRST, 1);
    double[] slope = read("maps/coefficients" + FIRST, 3);
    double[] cluster = read("maps/clusters" + FIRST, 2);
    double[] error = read("maps/uncertainty" + FIRST, 1);
    double[] level = read("maps/coefficients" + FIRST, 5);
    List<Integer> wrong = new ArrayList<>();
    for (int i = 0; i < map.length; i++) {
      double lst = Landscape.lst(PIXELS.x(i), PIXELS.y(i), 0);
      boolean right = Double.isNaN(map[i]) && Double.isNaN(slope[i]) && Double.isNaN(cluster[i]);
      right &= Double.isNaN(error[i]);
      if (!Double.isNaN(lst) && !model.isOutside(lonLat.x(i), lonLat.y(i))) {
        LocalCoefficients local = model.at(lonLat.x(i), lonLat.y(i), Predictor.BLENDED);
        double[] covariates = {Landscape.dem(lonLat.x(i), lonLat.y(i)), lst};
        double expected = local.predict(covariates);
        double spread =
            model
                .prediction(lonLat.x(i), lonLat.y(i), Predictor.BLENDED, covariates)
                .standardError();
        right =
            Math.abs(map[i] - expected) < 1e-4
                && slope[i] == (float) local.beta()[1]
                && Math.abs(error[i] - spread) < 1e-4
                && level[i] == (float) (local.beta()[1] - local.drift()[1])
                && cluster[i] == local.cluster()[1];
      }
      if (!right) {
        wrong.add(i);
      }
    }
    assertThat(wrong).isEmpty();
    assertThat(Stations.numbers(folder.resolve("maps/maps.csv"), "pixels_predicted")[0])
        .isEqualTo(Arrays.stream(map).filter(Double::isFinite).count());
  }

  @Test
  void mapsOfLonLatAndOfProjectedModelsAreNearTheTruth() {
    run(PREDICT + "--model @/fit --output @/sharp --predictor clustered").succeeded();
    assertThat(medianError(read("sharp/predictions/2020-06-02.tif", 1), 1)).isLessThan(0.1);
    run(PREDICT + "--model @/planar --output @/planar --crs EPSG:32633").succeeded();
    assertThat(folder.resolve("planar/predictions").toFile().list()).hasSize(3);
    assertThat(medianError(read("planar/predictions/2020-06-03.tif", 1), 2)).isLessThan(0.3);
  }

  @Test
  void aDayCutIntoSlabsGivesTheSameBytes() {
    run(PREDICT + "--model @/fit --output @/slabs --coefficients --clusters --to 2020-06-01")
        .succeeded();
    for (String layer : List.of("predictions", "uncertainty", "coefficients", "clusters")) {
      assertThat(folder.resolve("slabs/" + layer + FIRST))
          .hasSameBinaryContentAs(folder.resolve("maps/" + layer + FIRST));
    }
  }

  @Test
  void theGridCanBeAnotherRasters() {
    run(PREDICT + "--model @/fit --output @/coarse --grid dem --use 2020-06-02 --to 2020-06-01")
        .succeeded();
    assertThat(read("coarse/predictions" + FIRST, 1)).hasSize(80 * 60);
    assertThat(Rasters.gridOf(folder.resolve("coarse/predictions" + FIRST)).crs())
        .isEqualTo(Crs.LON_LAT);
  }

  @Test
  void aCutOffRasterFailsItsOwnDayAndAMissingOneIsListed() throws IOException {
    Path some = Files.createDirectory(folder.resolve("some"));
    Files.copy(folder.resolve("lst/lst_2020-06-02_h0.tif"), some.resolve("lst_2020-06-02_h0.tif"));
    byte[] whole = Files.readAllBytes(folder.resolve("lst/lst_2020-06-01_h0.tif"));
    Files.write(some.resolve("cut_2020-06-01.tif"), Arrays.copyOf(whole, whole.length - 1));
    run(PREDICT + "--model @/fit --output @/partial").succeeded();
    Outcome outcome =
        run(
            "predict --model @/fit --overwrite --output @/partial --raster LST=@/some --raster"
                + " dem=@/dem.tif --kelvin LST");
    assertThat(outcome.code()).isEqualTo(Main.INCOMPLETE);
    assertThat(outcome.err()).contains("cut_2020-06-01.tif", "cut off", "Skipped 1 day");
    assertThat(Stations.column(folder.resolve("partial/maps.csv"), "status"))
        .containsExactly("failed", "ok", "skipped");
    assertThat(folder.resolve("partial/predictions").toFile().list())
        .containsExactly("2020-06-02.tif");
    assertThat(outcome.err()).contains("moved to", "_superseded/1");
    assertThat(folder.resolve("partial/_superseded/1/predictions").toFile().list())
        .containsExactlyInAnyOrder("2020-06-01.tif", "2020-06-03.tif");
  }

  @Test
  void theSystemThatFitWasGivenIsTheDefault() {
    run(FIT.replace("--no-report", "--crs EPSG:32633") + "--coords x,y --output @/named")
        .succeeded();
    run(PREDICT + "--model @/named --output @/named --to 2020-06-01 --predictor clustered")
        .succeeded();
    assertThat(medianError(read("named/predictions" + FIRST, 1), 0)).isLessThan(0.1);
  }

  @Test
  void anOverwriteThatMapsNothingKeepsTheOldMaps() {
    String predict =
        PREDICT + "--model @/planar --output @/kept --to 2020-06-01 --overwrite --crs ";
    run(predict + "EPSG:32633").succeeded();
    double[] old = read("kept/predictions" + FIRST, 1);
    assertThat(run(predict + "EPSG:3035").err()).contains("No pixel lies", "earlier results");
    assertThat(read("kept/predictions" + FIRST, 1)).isEqualTo(old);
  }

  @Test
  void aWrongSystemIsCaught() {
    Outcome outcome = run(PREDICT + "--model @/planar --output @/astray --crs EPSG:3035");
    assertThat(outcome.code()).isEqualTo(Main.INCOMPLETE);
    assertThat(outcome.err()).contains("No pixel lies in the model's domain");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--model @/planar | --crs",
        "--model @/planar --crs EPSG:32633 --clusters | no clusters",
        "--model @/fit --crs EPSG:32633 | leave out --crs",
        "--model @/fit --raster lst=@/lst | --raster dem=PATH",
        "--model @/fit --input @/stations.csv | for tables",
        "--model @/fit --from 2021-01-01 | --from",
      })
  void aMistakeIsNamedAndLeavesNothing(String options, String cause) {
    run(PREDICT + "--output @/refused " + options).refused(cause);
    assertThat(folder.resolve("refused")).doesNotExist();
  }

  @Test
  void gdalPlacesACroatianMapOnItsRaster(@TempDir Path work) throws IOException {
    Programs.require("gdalinfo");
    Files.createSymbolicLink(work.resolve("data"), Shared.path("data"));
    Landscape.run(
            work,
            "prepare --input @/data/croatia-2006/temp_lst.csv.gz --lonlat lon,lat --from 2006-06-20"
                + " --to 2006-06-20 --output @/out --raster lst=@/data/croatia-2006/lst"
                + " --valid-days 8 --scale 0.02 --nodata 0 --kelvin lst")
        .succeeded();
    Landscape.run(
            work,
            "fit --input @/out/table.csv --lonlat lon,lat --response tmean_c --covariates lst"
                + " --group date --no-report --boundary @/data/boundaries/croatia_50m.geojson"
                + " --output @/out")
        .succeeded();
    Landscape.run(work, "predict --model @/out --job @/out/rasters.job --output @/out").succeeded();

    Path map = work.resolve("out/predictions/2006-06-20.tif");
    String source =
        Programs.run(
            "gdalinfo", work.resolve("data/croatia-2006/lst/LST2006_06_18.LST_Day_1km.tif"));
    assertThat(Programs.run("gdalinfo", map))
        .contains(
            "ID[\"EPSG\",32633]",
            source.substring(source.indexOf("Corner Coordinates"), source.indexOf("Band 1")));
    double zagreb =
        Double.parseDouble(
            Programs.run("gdallocationinfo", "-valonly", "-wgs84", map, 15.98, 45.81));
    double sarajevo =
        Double.parseDouble(
            Programs.run("gdallocationinfo", "-valonly", "-wgs84", map, 18.41, 43.86));
    assertThat(zagreb).isBetween(22.0, 30.0);
    assertThat((float) sarajevo).isEqualTo(-Float.MAX_VALUE);
  }

  private static double medianError(double[] map, int day) {
    Locations lonLat = PIXELS.in(Crs.LON_LAT);
    double[] errors =
        IntStream.range(0, map.length)
            .filter(i -> Double.isFinite(map[i]))
            .mapToDouble(
                i ->
                    map[i]
                        - Landscape.temperature(
                            PIXELS.x(i),
                            Landscape.lst(PIXELS.x(i), PIXELS.y(i), day),
                            Landscape.dem(lonLat.x(i), lonLat.y(i))))
            .map(Math::abs)
            .sorted()
            .toArray();
    assertThat(errors).hasSizeBetween(55_000, 70_000);
    return errors[errors.length / 2];
  }

  private static double[] read(String file, int band) {
    return Rasters.read(folder.resolve(file), band);
  }

  private static Outcome run(String line) {
    return Landscape.run(folder, line);
  }
}
