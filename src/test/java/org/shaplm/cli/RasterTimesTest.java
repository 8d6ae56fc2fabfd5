package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.Rasters;
import org.shaplm.spark.SparkRuntime;

/** Rows meet the rasters of their own month, day or time, in prepare and in maps. */
class RasterTimesTest {
  private static final Grid GRID = Rasters.grid("4326", 10, 50, 0.25, 16, 16);
  private static SparkRuntime spark;

  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  /** The k-th file holds k, counted from 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LST_2006_009 LST_2006_185 | --valid-days 8 | 2006-01-10 2006-07-05 | 2006-01-10=1 2006-07-05=2
          v_200604 v_200607 | | 2006-04 2006/07 2006-05 | 2006-04=1 2006-07=2
          v_200604 v_200607 | | 2006-04-30 2006-05-01 2006-07-01 | 2006-04-30=1 2006-07-01=2
          A2006091 A2006182 | --from 2006-07-15 | Apr-2006 200607 | 2006-07=2
          v_20060705 | | 2006-07-05T00:00 2006-07-05T14:00 | 2006-07-05T00:00:00=1 2006-07-05T14:00:00=1
          v_20060705 | --whole-days | 2006-07-05T14:00 | 2006-07-05=1
          v_20060705 | | 2006-07-05T00:00+02:00 | 2006-07-05=1
          v_20060705 | --time-zone Europe/Zagreb | 2006-07-04T22:00Z | 2006-07-05=1
          v_20060705T23 v_20060706T00 | | 2006-07-05T23:51 2006-07-05T12:00 | 2006-07-05T23:51:00=2
          v_20060705T23 v_20060706T00 | | 2006-07-06T01:00+02:00 | 2006-07-06T01:00:00+02:00=1
          v_20060705T12 v_20060705T14 | --time-zone Europe/Zagreb | 2006-07-05T14:00 | 2006-07-05T14:00:00+02:00=1
          """)
  void eachRowMeetsTheFileOfItsTime(String files, String options, String dates, String expected) {
    writeFiles(files.split(" "));
    prepare(dates, "--raster v=@/r " + (options == null ? "" : options)).succeeded();
    assertThat(pairs()).containsExactly(expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v_20060405 v_20060406 | 2006-04 | is a month",
        "v_20060705T03 v_20060705T04 | 2006-07-05 | two times of one day",
        "v_20060705T13 v_20060705T14 | 2006-07-05 | two times of one day",
        "jan jul | 2006-07-05 | mostly the same area",
        "v_200604 v_20060705 | 2006-07-05 | by a month",
      })
  void aMismatchIsRefused(String files, String dates, String cause) {
    writeFiles(files.split(" "));
    prepare(dates, "--raster v=@/r").refused(cause);
  }

  @Test
  void bandsAreDatedByTheirNamesWhateverTheFileIsCalled() throws IOException {
    Path stack =
        Rasters.stack(
            folder.resolve("v_2006-01-10_2006-07-05.tif"),
            GRID,
            "2006_01_10_LST",
            "2006_01_10_QC",
            "2006_07_05_LST",
            "2006_07_05_QC");
    String dates = "2006-01-10 2006-04-08 2006-07-05";
    prepare(dates, "--raster v=" + stack).refused("--variable", "LST, QC");
    prepare(dates, "--raster v=" + stack + " --variable LST").succeeded();
    assertThat(pairs()).containsExactly("2006-01-10=1", "2006-07-05=3");
    Path renamed = Files.move(stack, folder.resolve("v.tif"));
    prepare(
            dates,
            "--raster v=@/v.tif --variable LST --quality "
                + renamed
                + " --quality-variable QC --quality-keep 4")
        .succeeded();
    assertThat(pairs()).containsExactly("2006-07-05=3");
  }

  @Test
  void aStackWithoutDatesNeedsABandOrItsDates() {
    Rasters.stack(folder.resolve("v.tif"), GRID, "a", "b", "c");
    String dates = "2006-01-02 2006-01-10 2006-03-01";
    prepare(dates, "--raster v=@/v.tif").refused("3 bands", "--band", "--dates");
    prepare(dates, "--raster v=@/v.tif --band 2 --to 2006-01-02").succeeded();
    assertThat(pairs()).containsExactly("2006-01-02=2");
    prepare(dates, "--raster v=@/v.tif --dates 2006-01-01 --valid-days 8").succeeded();
    assertThat(pairs()).containsExactly("2006-01-02=1", "2006-01-10=2");
    prepare(dates, "--raster v=@/v.tif --dates 2006-01").succeeded();
    assertThat(pairs()).containsExactly("2006-01-02=1", "2006-01-10=1", "2006-03-01=3");
  }

  @Test
  void aChosenBandKeepsItsOwnDateOrIsStaticWithAWarning() throws IOException {
    String dates = "2006-01-10 2006-07-05";
    Path stack =
        Rasters.stack(folder.resolve("v_2006-01-10_2006-07-05.tif"), GRID, dates.split(" "));
    prepare(dates, "--raster v=" + stack + " --band 2").succeeded();
    assertThat(pairs()).containsExactly("2006-07-05=2");

    Files.move(stack, folder.resolve("v.tif"));
    assertThat(prepare(dates, "--raster v=@/v.tif --band 2").succeeded().err())
        .contains("is of 2006-07-05", "static");
    assertThat(pairs()).containsExactly("2006-01-10=2", "2006-07-05=2");

    Rasters.stack(folder.resolve("w_2006-01-09.tif"), GRID, "a", "b");
    Files.move(folder.resolve("v.tif"), folder.resolve("w_2006-01-10.tif"));
    prepare(dates, "--raster v=@/w_*.tif --band 2").refused("bands of several dates");

    Rasters.stack(folder.resolve("x_2006-01-10.tif"), GRID, "2006-07-05");
    assertThat(prepare(dates, "--raster v=@/x_2006-01-10.tif --band 1").succeeded().err())
        .contains("is of 2006-07-05", "name says 2006-01-10");
  }

  @ParameterizedTest
  @CsvSource({"v_200607", "v_2006-07-01_2006-07-03", "v_20060701-20060703"})
  void undatedBandsUnderTheNameOfAPeriodAreRefused(String name) {
    String raster = "--raster v=" + Rasters.stack(folder.resolve(name + ".tif"), GRID, "a", "b");
    prepare("2006-07-02", raster).refused("2 bands", "--band", "--dates");
    prepare("2006-07-02", raster + " --dates 2006-07-01").succeeded();
    assertThat(pairs()).containsExactly("2006-07-02=2");
  }

  @ParameterizedTest
  @CsvSource({
    "tmax_1981-2010_07, tmax, 2006-07-05, ''",
    "pop_2020_100, pop, 2006-07-05, 2020-04-09",
    "dem_200604, dem, 2006-07-05, 2006-04",
    "dem_200604, dem, 2006-04-30, ''",
    "dem, 2000_02_11_height, 2006-07-05, 2000-02-11",
  })
  void aLoneLayerThatOnlyLooksDatedIsStatic(String name, String band, String day, String seems) {
    Path file = Rasters.stack(folder.resolve(name + ".tif"), GRID, band);
    String warnings = prepare(day, "--raster v=" + file).succeeded().err();
    assertThat(pairs()).containsExactly(day + "=1");
    if (seems.isEmpty()) {
      assertThat(warnings).doesNotContain("Warning");
    } else {
      assertThat(warnings).contains("also for " + day, "--dates v=" + seems + " ", "--static v");
    }
  }

  @ParameterizedTest
  @CsvSource({"--time-zone Europe/Zagreb, ''", "'', --time-zone Europe/Zagreb"})
  void mapsOfLocalTimesReadTheRastersOfThoseInstants(String inFit, String inPredict) {
    String[] hours = {"04T22", "05T00", "05T02"};
    for (int k = 0; k < hours.length; k++) {
      int value = k + 1;
      Rasters.write(folder.resolve("r/v_200607" + hours[k] + ".tif"), GRID, (x, y) -> value);
    }
    StringBuilder table = new StringBuilder("date,lon,lat,v,y\n");
    Random random = new Random(4);
    for (int i = 0; i < 80; i++) {
      double v = random.nextDouble(0, 4);
      String time = i % 2 == 0 ? "2006-07-05T00:00" : "2006-07-05T02:00";
      double lon = random.nextDouble(10, 14);
      double lat = random.nextDouble(46, 50);
      table.append(Stations.line(time, lon, lat, v, v + 0.001 * random.nextGaussian()) + "\n");
    }
    Stations.writeText(folder.resolve("in.csv"), table.toString());
    run("fit --input @/in.csv --lonlat lon,lat --response y --covariates v --group date"
            + (" --method gwr --no-report --output @/fit " + inFit))
        .succeeded();
    run("predict --model @/fit --raster v=@/r --output @/maps " + inPredict).succeeded();
    assertThat(Stations.numbers(folder.resolve("maps/maps.csv"), "max"))
        .containsExactly(new double[] {1, 2}, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({
    "v_200604, v_200607, 2006-04, 2006-07",
    "v_20060705T00, v_20060705T14, 2006-07-05T00:00, 2006-07-05T14:00",
  })
  void monthsAndTimesAreGroupsInFitAndInMaps(
      String early, String late, String first, String second) {
    Rasters.write(folder.resolve("r/" + early + ".tif"), GRID, RasterTimesTest::pattern);
    Rasters.write(folder.resolve("r/" + late + ".tif"), GRID, (x, y) -> 100 + pattern(x, y));
    StringBuilder table = new StringBuilder("date,lon,lat,y\n");
    Random random = new Random(4);
    for (int i = 0; i < 120; i++) {
      double lon = random.nextDouble(10, 14);
      double lat = random.nextDouble(46, 50);
      double y = (i % 2 == 0 ? 2 : 3) * (100 * (i % 2) + pattern(lon, lat));
      table
          .append(
              Stations.line(
                  i % 2 == 0 ? first : second, lon, lat, y + 0.01 * random.nextGaussian()))
          .append('\n');
    }
    Stations.writeText(folder.resolve("in.csv"), table.toString());
    run("prepare --input @/in.csv --lonlat lon,lat --raster v=@/r --output @/out").succeeded();
    run("fit --input @/out/table.csv --lonlat lon,lat --response y --covariates v --group date"
            + " --method gwr --no-report --output @/fit")
        .succeeded();
    assertThat(
            run("predict --model @/fit --job @/out/rasters.job --output @/maps").succeeded().err())
        .doesNotContain("Warning");
    double[] highest = Stations.numbers(folder.resolve("maps/maps.csv"), "max");
    assertThat(highest).containsExactly(new double[] {2 * 6, 3 * 106}, within(0.2));

    Outcome wrongUnit =
        run("predict --model @/fit --raster v=@/r --offset 273 --output @/kelvin").succeeded();
    assertThat(wrongUnit.err())
        .contains("v was fitted from 0 to 6 and here runs from 273 to 279", "flags 1 more");
    Map<String, String> map = Stations.read(folder.resolve("kelvin/maps.csv")).get(1);
    assertThat(map.get("pixels_far")).isEqualTo(map.get("pixels_predicted"));
    assertThat(map.get("warning")).contains("100 to 106", "373 to 379");
  }

  private static double pattern(double lon, double lat) {
    return (3 * Math.floor(4 * lon) + Math.floor(4 * lat)) % 7;
  }

  /** Each is cropped a little differently, as downloads are. */
  private void writeFiles(String... names) {
    for (int k = 0; k < names.length; k++) {
      int value = k + 1;
      Grid grid = names[k].contains("T0") ? GRID : Rasters.grid("4326", 10, 50, 0.25, 16 - k, 16);
      Rasters.write(folder.resolve("r/" + names[k] + ".tif"), grid, (x, y) -> value);
    }
  }

  private Outcome prepare(String dates, String options) {
    Stations.writeText(
        folder.resolve("in.csv"), "date,lon,lat\n" + (dates + " ").replace(" ", ",11,49\n"));
    return run("prepare --input @/in.csv --lonlat lon,lat --overwrite --output @/out " + options);
  }

  private Outcome run(String line) {
    return Landscape.run(folder, line);
  }

  private List<String> pairs() {
    return Stations.read(folder.resolve("out/table.csv")).stream()
        .map(row -> row.get("date") + "=" + row.get("v"))
        .toList();
  }
}
