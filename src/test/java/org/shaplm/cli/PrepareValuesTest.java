package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Programs;
import org.shaplm.Shared;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Points;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.Rasters;
import org.shaplm.io.vector.Outlines;
import org.shaplm.spark.SparkRuntime;

/** Suspicious values are named, and places are kept or mapped where they belong. */
class PrepareValuesTest {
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

  @Test
  void anUntaggedZeroIsRefusedInKelvinAndNamedOtherwise() {
    writeRow(x -> x < 2 ? 0 : 15000 + 10 * Math.floor(x), i -> "1");
    String lst = "--raster v=@/v.tif --nodata none --scale 0.02 ";
    prepare(lst + "--kelvin v").refused("2 of 10", "v.tif stores 0 at (0.5", "--nodata 0");
    assertThat(prepare(lst).succeeded().err())
        .contains("stored as 0 in 2 row(s)", "(0.5, 0.5)", "--nodata 0");
    assertThat(prepare("--raster v=@/v.tif --scale 0.02 --kelvin v --nodata 0").succeeded().err())
        .doesNotContain("Warning");
    assertThat(Stations.numbers(table(), "v"))
        .hasSize(8)
        .startsWith(new double[] {27.25}, within(1e-9));
  }

  @Test
  void adviceOnAFillValueKeepsTheValuesThatAreMissingAlready() {
    writeRow(x -> x < 1 ? 0 : x < 2 ? 65535 : 300 + x, i -> "1");
    prepare("--raster v=@/v.tif --nodata 0 --kelvin v").refused("--nodata 0,65535");
    prepare("--raster v=@/v.tif --nodata 0,65535 --kelvin v").succeeded();
    assertThat(Stations.read(table())).hasSize(8);
  }

  @ParameterizedTest
  @CsvSource({"0, leave out --kelvin", "15000, --scale"})
  void aWrongUnitIsNotBlamedOnFill(double base, String remedy) {
    writeRow(x -> base + Math.floor(x), i -> "1");
    Outcome outcome = prepare("--raster v=@/v.tif --kelvin v");
    outcome.refused(remedy);
    assertThat(outcome.err()).doesNotContain("--nodata");
  }

  @Test
  void zerosAmongSmallValuesAreNoFill() {
    writeRow(x -> x < 3 ? 0 : x, i -> "1");
    assertThat(prepare("--raster v=@/v.tif").succeeded().err()).doesNotContain("Warning");
  }

  @ParameterizedTest
  @CsvSource({
    "tmean_c, 99.9, --missing tmean_c=99.9",
    "tmean_c, 288.4, no possible temperature",
    "wind, 999.9, --missing wind=999.9",
    "wind, -99, --missing wind=-99",
  })
  void aSuspiciousCellIsNamedWithItsLine(String column, String value, String advice) {
    writeRow(x -> 1, i -> i == 4 ? value : String.valueOf(10 + i));
    Stations.writeText(
        folder.resolve("in.csv"), Stations.text(folder.resolve("in.csv")).replace("value", column));
    assertThat(prepare("").succeeded().err())
        .contains("line 6: " + column + " is " + value, advice);
    assertThat(prepare("--missing=" + column + "=" + value).succeeded().err())
        .doesNotContain("Warning");
  }

  @ParameterizedTest
  @CsvSource({
    "-130, 60, 20, 70, chicago paris",
    "170, -170, -25, -10, suva apia",
    "-179, 179, -60, 80, chicago paris tokyo suva apia",
    "170, 190, -25, -10, suva apia",
    "100, -100, -25, -10, suva apia",
  })
  void aBoxKeepsTheSameStationsAsItGivesFit(int west, int east, int south, int north, String kept) {
    Stations.writeText(
        folder.resolve("in.csv"),
        "id,lon,lat\nchicago,-88,42\nparis,2,49\ntokyo,140,36\nsuva,178,-18\napia,-172,-14\n");
    Stations.writeText(
        folder.resolve("box.json"),
        "{\"type\":\"Polygon\",\"coordinates\":[[[%1$d,%3$d],[%2$d,%3$d],[%2$d,%4$d],[%1$d,%4$d]]]}"
            .formatted(west, east, south, north));
    prepare("--boundary @/box.json").succeeded();
    assertThat(Stations.column(table(), "id")).containsExactly(kept.split(" "));
    Points sites =
        new Points(
            Stations.numbers(folder.resolve("in.csv"), "lon"),
            Stations.numbers(folder.resolve("in.csv"), "lat"));
    Extent ofFit =
        Extent.of(sites, true, Outlines.read(new Storage(), folder.resolve("box.json").toString()));
    Points working = ofFit.plane().project(sites);
    List<String> ids = Stations.column(folder.resolve("in.csv"), "id");
    assertThat(
            IntStream.range(0, ids.size())
                .filter(i -> ofFit.domain().contains(working.x()[i], working.y()[i]))
                .mapToObj(ids::get))
        .containsExactly(kept.split(" "));
  }

  @Test
  void noaasFilesByStationNeedNoListAndMayLackTheElement() {
    String header = "STATION,DATE,LATITUDE,LONGITUDE,ELEVATION,NAME,PRCP,PRCP_ATTRIBUTES";
    String row = ",2017-10-01,40.155,-103.1417,1384.1,\"AKRON, CO US\",\"    0\",\",,7,0700\"";
    new Storage().writeText(folder + "/access/a.csv", header + "\nUSC00000001" + row + "\n");
    new Storage()
        .writeText(
            folder + "/access/b.csv",
            header + ",TMAX,TMAX_ATTRIBUTES\nUSC00000002" + row + ",\"  217\",\",,7\"\n");
    Landscape.run(folder, "prepare --ghcn @/access --output @/out").succeeded();
    assertThat(folder.resolve("out/table.csv"))
        .hasContent(
            "station,date,lon,lat,elev_m,tmax_c,obs_time,morning\n"
                + "USC00000002,2017-10-01,-103.1417,40.155,1384.1,21.7,0700,1\n");

    Outcome asTable =
        Landscape.run(folder, "prepare --input @/access --lonlat longitude,latitude --output @/in");
    assertThat(asTable.succeeded().err()).contains("a.csv", "count as missing");
    assertThat(folder.resolve("in/table.csv")).content().contains("0700\",,\n", "0700\",217,");
  }

  /** The files come from other programs than the tests' own writer. */
  @ParameterizedTest
  @CsvSource({
    "epsg-methods, e5880, 0, 100100",
    "epsg-methods, e3994, 1, 100100",
    "epsg-methods, e5513, 2, 100100",
    "epsg-methods, e29873, 3, 100100",
    "ignored-keys, towgs, 0, 100100",
    "ignored-keys, paris, 1, 100100",
    "ignored-keys, aea0, 2, 100100",
    "ignored-keys, lcc0, 3, 100100",
    "sinusoidal-wgs84, sinu, 0, 100100",
    "utm-user-defined, a, 0, 100100",
    "float64-planes, f64, 0, 100100",
  })
  void aStationFindsItsPixel(String kind, String raster, int row, String value) throws IOException {
    Files.createSymbolicLink(folder.resolve("case"), Shared.path("cases/" + kind));
    Files.copy(folder.resolve("case/p.csv"), folder.resolve("in.csv"));
    prepare("--keep-missing --raster v=@/case/" + raster + ".tif").succeeded();
    assertThat(Stations.column(table(), "v").get(row)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({"albers, 100100", "nad83, -89.5", "sphere360, 270.5"})
  void bothSpellingsOfALongitudeFindOnePixel(String raster, String value) throws IOException {
    Files.createSymbolicLink(folder.resolve("case"), Shared.path("cases/lon-0-360"));
    Files.copy(folder.resolve("case/p.csv"), folder.resolve("in.csv"));
    prepare("--keep-missing --raster v=@/case/" + raster + ".tif").succeeded();
    assertThat(Stations.column(table(), "v")).containsExactly(value, value);
  }

  @ParameterizedTest
  @CsvSource({
    "band-stack, lst_stack_2006.tif, ''",
    "band-stack, lst_2006-01-10_2006-07-05.tif, ''",
    "undated-cropped, r, ''",
    "modistsp-names, r, --valid-days 8",
    "hourly, lst_2006-07-05.tif, ''",
    "untagged-zero, lst.tif, ''",
  })
  void aStationGetsJulysTemperatureInJuly(String kind, String raster, String options)
      throws IOException {
    Files.createSymbolicLink(folder.resolve("case"), Shared.path("cases/" + kind));
    Files.copy(folder.resolve("case/in.csv"), folder.resolve("in.csv"));
    prepare(
            "--from 2006-07-05 --scale 0.02 --nodata 0 --kelvin v --raster v=@/case/"
                + raster
                + " "
                + options)
        .succeeded();
    assertThat(Stations.read(table()).get(0))
        .containsEntry("station", "GL001")
        .containsEntry("v", "26.99");
  }

  @Test
  void anEarthEngineExportOfModisGivesTheGranulesValues() throws IOException {
    Files.createSymbolicLink(folder.resolve("case"), Shared.path("cases/gee-sinusoidal"));
    Files.copy(folder.resolve("case/in.csv"), folder.resolve("in.csv"));
    assertThat(prepare("--raster v=@/case/gee.tif").succeeded().err()).contains("MODIS sphere");
    assertThat(Stations.numbers(table(), "v"))
        .hasSize(200)
        .containsExactly(Stations.numbers(table(), "truth"), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"albers-sphere/x.tif", "lon-0-360/sphere360.tif"})
  void aMapOfLatitudeLiesAtItsLatitude(String raster) throws IOException {
    Files.createSymbolicLink(folder.resolve("cases"), Shared.path("cases"));
    Landscape.run(
            folder,
            "fit --input @/cases/lon-0-360/fit.csv --lonlat lon,lat --response y --covariates x"
                + " --no-report --output @/fit")
        .succeeded();
    Landscape.run(
            folder,
            "predict --model @/fit --raster x=@/cases/" + raster + " --scale 0 --output @/maps")
        .succeeded();
    String map = folder.resolve("maps/predictions/all.tif").toString();
    for (double lat : new double[] {36.5, 40.5}) {
      assertThat(
              Double.parseDouble(
                  Programs.run(
                      "gdallocationinfo",
                      "-valonly",
                      "-wgs84",
                      map,
                      raster.contains("360") ? 265.5 : -94.5,
                      lat)))
          .isCloseTo(lat, within(0.15));
    }
  }

  /** Ten stations in a row of ten pixels. */
  private void writeRow(DoubleUnaryOperator stored, IntFunction<String> cell) {
    Rasters.write(
        folder.resolve("v.tif"),
        Rasters.grid("4326", 0, 1, 1, 10, 1),
        (x, y) -> stored.applyAsDouble(x));
    StringBuilder table = new StringBuilder("lon,lat,value\n");
    for (int i = 0; i < 10; i++) {
      table.append(i + ".5,0.5," + cell.apply(i) + "\n");
    }
    Stations.writeText(folder.resolve("in.csv"), table.toString());
  }

  private Outcome prepare(String options) {
    return Landscape.run(
        folder, "prepare --input @/in.csv --lonlat lon,lat --overwrite --output @/out " + options);
  }

  private Path table() {
    return folder.resolve("out/table.csv");
  }
}
