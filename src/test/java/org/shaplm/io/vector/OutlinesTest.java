package org.shaplm.io.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.shaplm.io.vector.VectorFiles.STORAGE;
import static org.shaplm.io.vector.VectorFiles.convert;
import static org.shaplm.io.vector.VectorFiles.write;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.domain.Polygons;

class OutlinesTest {
  /** A lake with an island that has a pond, and a second piece of land. */
  private static final String LAND =
      "MULTIPOLYGON (((12 43,18 43,18 47,12 47,12 43),(13 44,16 44,16 46,13 46,13 44)),"
          + "((14 44.5,15 44.5,15 45.5,14 45.5,14 44.5),(14.2 45,14.4 45,14.4 45.2,14.2 45)),"
          + "((19 43,20 43,20 44,19 43)))";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "o.shp, -dim XY",
    "o.shp, -dim XYZM",
    "o.shp.zip, -dim XY",
    "o.gpkg, -dim XYZ",
    "o.geojson, -dim XY",
    "o.csv, -lco GEOMETRY=AS_WKT"
  })
  void gdalsFilesGiveTheSameArea(String name, String options) throws ParseException {
    Path file = outline(LAND, name, "-a_srs EPSG:4326 " + options);
    assertThat(area(read(file, "EPSG:4326")).equalsTopo(new WKTReader().read(LAND))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "o.shp, EPSG:32633, EPSG:4326",
    "o.geojson, EPSG:3035, EPSG:32633",
    "o.gpkg, EPSG:4326, EPSG:32633",
    "o.gpkg, ESRI:54009, EPSG:4326"
  })
  void sidesKeepTheirCourseWhenReprojected(String name, String own, String target) {
    Path file = outline(LAND, name, "-s_srs EPSG:4326 -t_srs " + own);
    String step = own.equals("EPSG:4326") ? "0.02" : "2000";
    Path byGdal =
        convert(file, folder.resolve("gdal.gpkg"), "-segmentize " + step + " -t_srs " + target);
    Geometry truth = area(Outlines.read(STORAGE, byGdal.toString()));
    assertThat(area(read(file, target)).symDifference(truth).getArea())
        .isLessThan(1e-4 * truth.getArea());
    assertThat(warnings).isEmpty();
  }

  @Test
  void geoJsonThatNamesNoSystemIsInDegreesIfItCanBe() {
    Path file = outline(LAND, "o.geojson", "-a_srs EPSG:4326 -lco RFC7946=YES");
    assertThat(area(read(file, "EPSG:32633")).getArea()).isBetween(1e11, 3e11);
    assertThat(Outlines.read(STORAGE, "" + file, "EPSG:32633", () -> true, warnings::add))
        .isEqualTo(Outlines.read(STORAGE, "" + file));
  }

  @Test
  void areasAcrossTheAntimeridianAndAroundThePoleHoldTheirInsides() {
    String square = "POLYGON ((-1e6 -1e6,1e6 -1e6,1e6 1e6,-1e6 1e6,-1e6 -1e6))";
    Outline cap = read(outline(square, "cap.shp", "-a_srs EPSG:3413"), "EPSG:4326");
    assertThat(List.of(holds(cap, 0, 89), holds(cap, 180, 85), holds(cap, 0, 70)))
        .containsExactly(true, true, false);
    String box = "POLYGON ((6e5 -2e6,1e6 -2e6,1e6 -1.7e6,6e5 -1.7e6,6e5 -2e6))";
    Outline fiji = read(outline(box, "fiji.shp", "-a_srs EPSG:32660"), "EPSG:4326");
    assertThat(List.of(holds(fiji, 179, -17), holds(fiji, -179, -17), holds(fiji, 170, -17)))
        .containsExactly(true, true, false);
  }

  @Test
  void whatCannotBePlacedSurelyIsSaid() {
    Path odd = outline(LAND, "odd.shp", "-s_srs EPSG:4326 -t_srs ESRI:54024");
    assertThatThrownBy(() -> read(odd, "EPSG:4326")).hasMessageContainingAll("odd.shp", "Bonne");
    Path wrong = outline(LAND, "wrong.shp", "-a_srs EPSG:32633");
    assertThatThrownBy(() -> read(wrong, "EPSG:4326")).hasMessageContaining("like degrees");
    Path old = outline(LAND, "old.shp", "-a_srs EPSG:4230");
    assertThatThrownBy(() -> read(old, null)).hasMessageContainingAll("old.shp", "--crs");
    read(old, "EPSG:4326");
    assertThat(warnings).singleElement().asString().contains("old.shp", "datum shift");
  }

  @Test
  void theLimitsHold() throws IOException {
    Path file = outline(LAND, "o.shp", "");
    try (RandomAccessFile shp = new RandomAccessFile(file.toFile(), "rw")) {
      shp.setLength(200_000_000);
      shp.seek(24);
      shp.writeInt(100_000_000);
      shp.seek(104);
      shp.writeInt(90_000_000);
    }
    assertThatThrownBy(() -> read(file, null)).hasMessageContaining("more vertices than the limit");
    Path deep =
        write(folder.resolve("d.csv"), "g,v\n" + "GEOMETRYCOLLECTION (".repeat(9999) + ",1");
    assertThatThrownBy(() -> read(deep, null)).hasMessageContaining("nested deeper");
    write(deep, "g,v\n" + "010700000001000000".repeat(200_000) + ",1");
    assertThatThrownBy(() -> read(deep, null)).hasMessageContainingAll("line 2", "damaged");
  }

  private Path outline(String wkt, String name, String options) {
    Path source = write(folder.resolve("source.csv"), "WKT,n\n\"" + wkt + "\",1\n");
    return convert(source, folder.resolve(name), ("-select n " + options).strip());
  }

  private Outline read(Path file, @Nullable String target) {
    return Outlines.read(STORAGE, file.toString(), target, () -> false, warnings::add);
  }

  private static Geometry area(Outline outline) {
    return Polygons.geometry(outline);
  }

  private static boolean holds(Outline outline, double lon, double lat) {
    Extent extent = Extent.ofOutline(outline, true, unused -> true);
    double[] point = extent.plane().forward(lon, lat);
    return extent.domain().contains(point[0], point[1]);
  }
}
