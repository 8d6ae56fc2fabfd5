package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Programs;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.vector.VectorFiles;
import org.shaplm.spark.SparkRuntime;

/** Points and outlines in GIS formats go through the commands as their plain tables do. */
class VectorCommandsTest {
  private static final String FIT =
      "fit --response temp --covariates lst --id station --method psccm --no-report ";
  private static final String ESTIMATES = "/estimates/all.csv";

  @TempDir static Path folder;
  private static SparkRuntime spark;

  @BeforeAll
  static void fitThePlainTable() {
    Programs.require("ogr2ogr");
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    Landscape.write(folder, 1);
    Landscape.writeVectors(folder);
    run("prepare --input @/stations.csv --lonlat lon,lat --raster lst=@/lst --output @/plain");
    run(FIT + "--input @/plain/table.csv --lonlat lon,lat --output @/plain");
    Path table = folder.resolve("plain/table.csv");
    String columns = "-select station,temp,lst";
    VectorFiles.points(table, folder.resolve("t.geojson"), columns);
    VectorFiles.points(
        table, folder.resolve("t.shp"), columns + " -s_srs EPSG:4326 -t_srs " + Landscape.CRS);
  }

  @AfterAll
  static void stop() {
    if (spark != null) {
      spark.close();
    }
  }

  @Test
  void prepareSamplesAndSelectsThePoints() {
    String prepare = "prepare --raster lst=@/lst --input @/stations.";
    run(prepare + "csv --lonlat lon,lat --boundary @/outline.geojson --output @/p");
    assertThat(numbers("p/table.csv", "lst")).hasSizeBetween(100, Landscape.SITES - 1);
    assertThat(run(prepare + "shp.zip --boundary @/outline.gpkg --output @/p1").out())
        .contains("--lonlat lon,lat");
    assertThat(run(prepare + "gpkg --boundary @/outline.geojson --output @/p2").out())
        .contains("--crs EPSG:3035");
    assertThat(numbers("p1/table.csv", "lst")).isEqualTo(numbers("p/table.csv", "lst"));
    assertThat(numbers("p2/table.csv", "lst")).isEqualTo(numbers("p/table.csv", "lst"));
  }

  @Test
  void fitAndPredictNeedNoCoordinateColumns() {
    run(FIT + "--input @/t.geojson --output @/json");
    assertClose(numbers("json" + ESTIMATES, "fitted"), numbers("plain" + ESTIMATES, "fitted"));
    run("predict --model @/plain --input @/plain/table.csv --output @/plain");
    assertThat(run("predict --model @/plain --input @/t.shp --output @/back").err())
        .contains("reprojected from EPSG:32633");
    assertClose(
        numbers("back/predictions/all.csv", "prediction"),
        numbers("plain/predictions/all.csv", "prediction"));
  }

  @Test
  void projectedPointsAreFittedInTheirPlaneWithTheOutlineBroughtThere() {
    String outline = " --boundary @/outline.geojson --output @/";
    run(FIT + "--input @/t.shp" + outline + "shp");
    run(FIT + "--input @/plain/table.csv --coords x,y --crs EPSG:32633" + outline + "xy");
    assertClose(numbers("shp" + ESTIMATES, "x"), numbers("xy" + ESTIMATES, "x"));
    assertThat(folder.resolve("shp/settings.csv")).content().contains("crs,EPSG:32633");
    run("predict --model @/shp --input @/t.geojson --output @/shp");
    assertClose(
        numbers("shp/predictions/all.csv", "prediction"), numbers("shp" + ESTIMATES, "fitted"));
  }

  @Test
  void gdalOpensTheGeoPackageOfEstimatesAndClusters() {
    run(FIT + "--input @/plain/table.csv --lonlat lon,lat --format gpkg --output @/gis");
    Path file = folder.resolve("gis/estimates/all.gpkg");
    assertThat(Programs.run("ogrinfo", "-so", "-al", file))
        .contains("Geometry: Point", "Geometry: Multi Polygon", "ID[\"EPSG\",4326]")
        .doesNotContain("Warning", "ERROR");
    VectorFiles.convert(file, folder.resolve("e.csv"), "estimates -lco GEOMETRY=AS_XY");
    assertClose(numbers("e.csv", "beta_lst"), numbers("plain" + ESTIMATES, "beta_lst"));
    assertClose(numbers("e.csv", "Y"), numbers("plain" + ESTIMATES, "lat"));
    VectorFiles.convert(file, folder.resolve("c.csv"), "clusters");
    assertClose(numbers("c.csv", "coefficient"), numbers("plain/clusters.csv", "coefficient"));
    run("predict --model @/gis --input @/t.shp --format gpkg --output @/gis");
    VectorFiles.convert(
        folder.resolve("gis/predictions/all.gpkg"), folder.resolve("p.csv"), "-lco GEOMETRY=AS_XY");
    assertClose(numbers("p.csv", "X"), numbers("plain" + ESTIMATES, "lon"));
    assertClose(numbers("p.csv", "prediction"), numbers("plain" + ESTIMATES, "fitted"));
    // The layer of polygons serves as an outline, and that of points as a table.
    assertThat(run("prepare --input " + file + " --boundary " + file + " --output @/again").out())
        .contains("beta_lst");
  }

  @Test
  void predictKeepsToTheFitsColumnsBesideOtherGeometries() {
    for (String cell : List.of("POINT (1 2)", "POINT (1", "\"POLYGON ((0 0,1 0,0 1,0 0))\"")) {
      Stations.writeText(folder.resolve("g.csv"), "g,lon,lat,lst\n" + cell + ",16,45.5,280\n");
      run("predict --model @/plain --input @/g.csv --output @/beside --overwrite");
      assertThat(folder.resolve("beside/predictions/all.csv"))
          .content()
          .startsWith("g,lon,lat,lst,prediction")
          .contains(",16,45.5,280,");
    }
  }

  @Test
  void mistakesAreNamed() {
    Landscape.run(folder, FIT + "--input @/plain/table.csv --output @/no").refused("--lonlat");
    Landscape.run(folder, FIT + "--input @/outline.gpkg --output @/no").refused("--boundary");
    Landscape.run(folder, "prepare --input @/t.shp --format gpkg --output @/no").refused("fit");
    run(FIT + "--input @/plain/table.csv --coords x,y --output @/unnamed");
    Landscape.run(folder, "predict --model @/unnamed --input @/t.geojson --output @/no")
        .refused("t.geojson", "--crs");
  }

  private static Outcome run(String command) {
    return Landscape.run(folder, command).succeeded();
  }

  private static void assertClose(List<Double> found, List<Double> expected) {
    assertThat(found).isNotEmpty().hasSameSizeAs(expected);
    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i)).isCloseTo(expected.get(i), within(1e-3));
    }
  }

  private static List<Double> numbers(String file, String column) {
    List<Double> values = new ArrayList<>();
    String path = folder.resolve(file).toString();
    try (Table table = Table.open(new Storage(), path, TableDialect.DETECT, List.of())) {
      while (table.next()) {
        values.add(table.number(table.column(column)));
      }
    }
    return values;
  }
}
