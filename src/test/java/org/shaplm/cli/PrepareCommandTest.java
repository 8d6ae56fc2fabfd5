package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Shared;
import org.shaplm.io.raster.Rasters;
import org.shaplm.spark.SparkRuntime;

class PrepareCommandTest {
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"--lonlat lon,lat", "--coords x,y --crs EPSG:32633"})
  void theCroatianRastersGiveTheTablesLst(String place) throws IOException {
    Files.createSymbolicLink(folder.resolve("data"), Shared.path("data/croatia-2006"));
    Outcome outcome =
        prepare(
                "--input @/data/temp_lst.csv.gz --raster ours=@/data/lst --valid-days 8 --scale"
                    + " 0.02 --nodata 0 --kelvin ours --keep-missing "
                    + place)
            .succeeded();
    assertThat(outcome.err()).doesNotContain("Warning");
    List<String> expected = Shared.csv("data/croatia-2006/temp_lst.csv.gz").text("lst_day_c");
    List<String> lines = Files.readAllLines(table());
    assertThat(lines).hasSize(expected.size() + 1);
    for (int row = 0; row < expected.size(); row++) {
      String ours = lines.get(row + 1).substring(lines.get(row + 1).lastIndexOf(',') + 1);
      assertThat(ours.isEmpty() ? null : Double.valueOf(ours))
          .as(lines.get(row + 1))
          .isEqualTo(expected.get(row).isEmpty() ? null : Double.valueOf(expected.get(row)));
    }
  }

  @Test
  void ghcnIsSelectedByDateAndBoundaryAndEveryRowIsAccountedFor() throws IOException {
    Files.createSymbolicLink(folder.resolve("data"), Shared.path("data"));
    Files.copy(
        Shared.path("data/ghcn/by_year_2017_us_oct01-02.csv.gz"), folder.resolve("2017.csv.gz"));
    String ghcn = "--ghcn @/2017.csv.gz --stations @/data/ghcn/ghcnd-stations.txt ";
    assertThat(prepare(ghcn).succeeded().out())
        .contains("15,172 rows on 2 days", "21  failed a GHCN", "139  not in the station list");
    String once = Stations.text(table());
    assertThat(once).startsWith("station,date,lon,lat,elev_m,tmax_c,obs_time,morning\n");

    assertThat(prepare(ghcn + "--ghcn @/data/ghcn/by_year* --overwrite").succeeded().out())
        .contains("15,172  repeats");
    assertThat(table()).hasContent(once);

    prepare(
            ghcn
                + "--overwrite --from 2017-10-02 --boundary"
                + " @/data/boundaries/conus_mainland_50m.geojson")
        .succeeded();
    assertThat(Stations.column(table(), "date"))
        .hasSizeGreaterThan(7000)
        .containsOnly("2017-10-02");
    assertThat(Arrays.stream(Stations.numbers(table(), "lat")))
        .allMatch(lat -> lat > 24 && lat < 49.5);
    double dropped =
        Arrays.stream(Stations.numbers(folder.resolve("out/dropped.csv"), "rows")).sum();
    assertThat(dropped + Stations.read(table()).size())
        .isEqualTo(Shared.csv("data/ghcn/by_year_2017_us_oct01-02.csv.gz").rows().size() + 1);
  }

  @Test
  void tilesAndRastersOnOtherGridsAreSampledAndCloudIsCounted() {
    Landscape.write(folder, 2);
    Outcome outcome =
        prepare(
                "--input @/stations.csv --lonlat lon,lat --raster lst=@/lst --raster dem=@/dem.tif"
                    + " --kelvin lst")
            .succeeded();
    List<Map<String, String>> rows = Stations.read(table());
    for (Map<String, String> row : rows) {
      int day = row.get("date").endsWith("01") ? 0 : 1;
      assertThat(number(row, "lst"))
          .isCloseTo(Landscape.lst(number(row, "x"), number(row, "y"), day), within(1e-4));
      assertThat(number(row, "dem"))
          .isEqualTo(Landscape.dem(number(row, "lon"), number(row, "lat")));
    }
    assertThat(rows).hasSizeBetween(250, 299);
    assertThat(outcome.out()).contains(2 * Landscape.SITES - rows.size() + "  lst: cloud");
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("table.csv", "dropped.csv", "rasters.job", ".shaplm-prepare");
  }

  @Test
  void aMessyTableComesOutClean() throws IOException {
    Rasters.write(
        folder.resolve("v_20200613.tif"), Rasters.grid("4326", 0, 2, 1, 2, 2), (x, y) -> x);
    String text =
        "Readings\r\n\r\n"
            + "Code; Day ;LON;lat;T;Name\r\n"
            + "007;13.06.2020;0,5;1,5;21,5;=1+1\r\n"
            + "008;13.06.2020;1,5;1,5;-99;Čazma\r\n"
            + "009;13.06.2020;;1,5;3;a\r\n"
            + "010;NA;1,5;1,5;3;b\r\n"
            + "011;14.06.2020;1,5;1,5;3;c\r\n"
            + "012;13.06.2020;9,5;1,5;3;d\r\n";
    Files.writeString(folder.resolve("in.csv"), text, StandardCharsets.UTF_16);
    Outcome outcome =
        prepare(
                "--input @/in.csv --lonlat lon,lat --date day --missing=-99 --raster"
                    + " v=@/v_20200613.tif")
            .succeeded();
    assertThat(Stations.text(table()))
        .isEqualTo(
            "Code,Day,LON,lat,T,Name,v\n"
                + "007,2020-06-13,0.5,1.5,21.5,'=1+1,0.5\n"
                + "008,2020-06-13,1.5,1.5,,Čazma,1.5\n");
    assertThat(Stations.text(folder.resolve("out/dropped.csv")))
        .isEqualTo(
            "date,reason,rows\n"
                + ",no date,1\n"
                + "2020-06-13,no coordinates,1\n"
                + "2020-06-13,v: beyond the raster,1\n"
                + "2020-06-14,v: no raster for the date,1\n");
    assertThat(outcome.err()).contains("2020-06-14", "--valid-days");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--lonlat lat,lon | swapped",
        "--lonlat x,y | --coords",
        "--coords x,y | --crs",
        "--coords x,y --crs EPSG:1234 | EPSG:1234",
        "--lonlat lon,height | Its columns are",
        "--lonlat lon,lat --raster temp=@/dem.tif | another name",
        "--lonlat lon,lat --raster @/dem.tif | name and its files",
        "--lonlat lon,lat --raster a=@/dem.tif --scale b=2 | the rasters are: a",
        "--lonlat lon,lat --raster a=@/dem.tif --valid-days 0 | --valid-days",
        "--lonlat lon,lat --raster a=@/dem.tif --band 2 | no band 2",
        "--lonlat lon,lat --raster a=@/dem.tif --raster b=@/lst --scale 2 | which raster",
        "--lonlat lon,lat --raster a=@/lst --quality @/lst/*h0.tif | quality raster",
        "--lonlat lon,lat --raster a=@/stations.csv | not a TIFF",
        "--lonlat lon,lat --kelvin a | none is given",
        "--lonlat lon,lat --from 2021-01-01 | outside the dates=150",
        "--lonlat lon,lat --element TMIN | --ghcn",
      })
  void aMistakeIsNamedAndLeavesNothing(String options, String cause) {
    Landscape.write(folder, 1);
    prepare("--input @/stations.csv " + options).refused(cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void resultsAreNotOverwrittenUnaskedNorLostToABadRun() {
    Landscape.write(folder, 1);
    String options = "--input @/stations.csv --lonlat lon,lat ";
    prepare(options).succeeded();
    prepare(options).refused("--overwrite");
    prepare(options + "--overwrite --to 2000-01-01").refused("No row is left");
    assertThat(Stations.read(table())).hasSize(Landscape.SITES);
    prepare(options + "--overwrite --format parquet").succeeded();
    assertThat(table()).doesNotExist();
    assertThat(folder.resolve("out/table.parquet/2020-06-01.parquet")).isNotEmptyFile();
  }

  private Outcome prepare(String options) {
    return Landscape.run(folder, "prepare --output @/out " + options);
  }

  private Path table() {
    return folder.resolve("out/table.csv");
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
