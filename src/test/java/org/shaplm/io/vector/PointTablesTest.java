package org.shaplm.io.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.io.vector.VectorFiles.convert;
import static org.shaplm.io.vector.VectorFiles.natural;
import static org.shaplm.io.vector.VectorFiles.points;
import static org.shaplm.io.vector.VectorFiles.rows;
import static org.shaplm.io.vector.VectorFiles.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.Programs;
import org.sqlite.SQLiteConfig;

class PointTablesTest {
  private static final String[] NAMES = {"name", "date", "count", "value", "lon", "lat"};
  private static final List<List<String>> ROWS =
      List.of(
          List.of("Križevci", "2006-07-05", "161", "21.8", "16.55", "46.03"),
          List.of("a \"b\", c", "2006-07-06", "", "-0.125", "15.5", "45.25"),
          List.of("nowhere", "", "-3", "", "", ""),
          List.of("", "2006-07-07", "0", "1000", "14", "44.123456789"));

  /** POINT (16 45). */
  private static final String WKB = "010100000000000000000030400000000000804640";

  @TempDir Path folder;
  private Path csv;

  @BeforeEach
  void writeTheSource() {
    csv =
        write(
            folder.resolve("source.csv"),
            """
            name,date,count,value,lon,lat
            Križevci,2006-07-05,161,21.8,16.55,46.03
            "a ""b"", c",2006-07-06,,-0.125,15.5,45.25
            nowhere,,-3,,,
            ,2006-07-07,0,1000,14,44.123456789
            """);
  }

  @ParameterizedTest
  @CsvSource({
    "p.shp, -lco ENCODING=UTF-8",
    "p.shp, -lco ENCODING=CP1250 -dim XYZM",
    "p.shp, -lco ENCODING=LDID/200 -nlt MULTIPOINT",
    "p.shp.zip, -lco ENCODING=UTF-8",
    "p.gpkg, -nln a\"b",
    "p.gpkg, -dim XYZM -nlt MULTIPOINT",
    "p.geojson, -dim XYZ",
    "p.geojson, -lco RFC7946=YES -lco COORDINATE_PRECISION=9",
    "p.geojsons, -lco COORDINATE_PRECISION=9",
    "p.csv, -lco GEOMETRY=AS_WKT -dim XYZM"
  })
  void gdalsFilesGiveTheRowsOfTheirSource(String name, String options) {
    List<List<String>> found = rows(points(csv, folder.resolve(name), options), NAMES);
    assertThat(found.stream().map(row -> row.stream().map(c -> c.replace('/', '-')).toList()))
        .isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.shp", "p.gpkg", "p.geojson"})
  void projectedPointsKeepTheirSystemOrAreReprojected(String name) {
    Path file = points(csv, folder.resolve(name), "-s_srs EPSG:4326 -t_srs EPSG:3765");
    assertThat(natural(file, List.of()).describe())
        .isEqualTo("The points give x and y in EPSG:3765.");
    Path web = points(csv, folder.resolve("web" + name), "-s_srs EPSG:4326 -t_srs EPSG:3857");
    List<String> first = rows(web, "lon", "lat").get(0);
    assertThat(Double.parseDouble(first.get(0))).isCloseTo(16.55, within(1e-9));
    assertThat(Double.parseDouble(first.get(1))).isCloseTo(46.03, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "POINT (16 45)",
        "point z(16 45 3)",
        "MULTIPOINT ((16 45))",
        "SRID=4326;POINTM(16 45 3)",
        WKB,
        "0101000020E610000000000000000030400000000000804640",
        "c(16, 45)",
        "\"{\"\"geodesic\"\":false,\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[16,45]}\""
      })
  void aColumnMaySpellItsPointsInManyWays(String cell) {
    Path file = write(folder.resolve("t.csv"), "id,shape,v\na,NA,1\nb," + cell + ",2\n");
    assertThat(rows(file, "lon", "lat", "v"))
        .containsExactly(List.of("", "", "1"), List.of("16", "45", "2"));
  }

  @Test
  void pointsWithoutASystemAreAnnounced() {
    List<String> warnings = new ArrayList<>();
    assertThat(natural(write(csv, "g,v\nPOINT (16 45),1\n"), warnings).geographic()).isTrue();
    assertThat(natural(write(csv, "g,v\nPOINT (5e5 5e6),1\n"), warnings).system()).isNull();
    assertThat(warnings).hasSize(2).allMatch(text -> text.contains("no coordinate system"));
  }

  @Test
  void aUsersColumnIsNeverTakenForACoordinate() {
    write(csv, "g,x,y\nPOINT (500000 5000000),1,2\n");
    assertThat(rows(csv, "y", "geometry_y")).containsExactly(List.of("2", "5000000"));
    write(csv, "g,x,y\nPOINT (500000 5000000),500000,5000000\n");
    assertThat(rows(csv).get(0)).hasSize(3);
  }

  /** Debian's GDAL has no Parquet driver, so only the system's text is GDAL's. */
  @Test
  void geoParquetBringsItsSystem() throws IOException {
    assertThat(rows(geoParquet("a", "'encoding':'WKB'"))).containsExactly(List.of("7", "16", "45"));
    String nad83 = Programs.run("gdalsrsinfo", "-o", "projjson", "EPSG:4269");
    assertThat(natural(geoParquet("b", "'encoding':'WKB','crs':" + nad83), List.of()).source())
        .isEqualTo("EPSG:4269");
    assertThat(natural(geoParquet("c", "'encoding':'WKB','crs':null"), new ArrayList<>()).stated())
        .isNull();
    Path arrow = geoParquet("d", "'encoding':'point'");
    assertThatThrownBy(() -> rows(arrow)).hasMessageContainingAll("d.parquet", "WKB");
  }

  @Test
  void oneOfSeveralLayersMustBeNamed() {
    for (String name : List.of("two.gpkg", "two.shp.zip")) {
      Path file = points(csv, folder.resolve(name), "-nln first");
      points(csv, file, "-update -nln second -where count=161");
      assertThatThrownBy(() -> rows(file))
          .hasMessageContainingAll("first, second", name + ":first");
      assertThat(rows(file + ":second", "count")).containsExactly(List.of("161"));
      assertThatThrownBy(() -> rows(file + ":third")).hasMessageContaining("no layer \"third\"");
    }
  }

  @Test
  void aFolderOfShapefilesInSeveralSystemsIsOneTable() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    points(csv, parts.resolve("a.shp"), "-lco ENCODING=UTF-8");
    points(csv, parts.resolve("b.shp"), "-s_srs EPSG:4326 -t_srs EPSG:32633 -lco ENCODING=UTF-8");
    List<List<String>> found = rows(parts, "lat");
    assertThat(found).hasSize(8);
    assertThat(Double.parseDouble(found.get(4).get(0))).isCloseTo(46.03, within(1e-8));
    Files.delete(parts.resolve("b.prj"));
    assertThatThrownBy(() -> rows(parts)).hasMessageContainingAll("b.shp", "coordinate system");
  }

  @Test
  void aDeletedFeatureStaysDeleted() {
    Path file = points(csv, folder.resolve("p.shp"), "-lco ENCODING=UTF-8");
    String delete = "DELETE FROM p WHERE count = 161";
    Programs.run("ogrinfo", "-oo", "AUTO_REPACK=NO", "-dialect", "sqlite", "-sql", delete, file);
    assertThat(rows(file, NAMES)).isEqualTo(ROWS.subList(1, 4));
  }

  @Test
  void editsThatAreStillInTheLogAreRead() throws SQLException {
    Path file = points(csv, folder.resolve("p.gpkg"), "-nln p -lco SPATIAL_INDEX=NO");
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    try (Connection editor = config.createConnection("jdbc:sqlite:" + file)) {
      editor.createStatement().execute("UPDATE p SET count = 7");
      assertThat(rows(file, "count")).containsOnly(List.of("7"));
      editor.createStatement().execute("UPDATE p SET count = 'many' WHERE fid = 2");
      assertThatThrownBy(() -> rows(file)).hasMessageContainingAll("feature 2", "count", "many");
      editor.createStatement().execute("UPDATE p SET name = hex(zeroblob(2000001))");
      assertThatThrownBy(() -> rows(file)).hasMessageContaining("limit of 4000000");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "p.shp, p.shp",
    "p.shp, p.shx",
    "p.shp, p.dbf",
    "p.shp, p.prj",
    "p.shp.zip, p.shp.zip",
    "p.gpkg, p.gpkg",
    "p.geojson, p.geojson"
  })
  void aCutOffFileIsRefusedByName(String name, String part) throws IOException {
    Path file = points(csv, folder.resolve(name), "");
    byte[] whole = Files.readAllBytes(folder.resolve(part));
    // A .dbf and GeoJSON end in a byte that means nothing.
    for (int length = whole.length - 2; length > 0; length -= 1 + whole.length / 40) {
      Files.write(folder.resolve(part), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> rows(file))
          .as("%d bytes", length)
          .isInstanceOf(InputException.class)
          .hasMessageContaining(part.equals("p.prj") ? name : part);
    }
  }

  @Test
  void aMislabelledOrIncompleteFileIsRefusedByName() throws IOException {
    for (String name : List.of("page.shp", "page.gpkg", "page.zip")) {
      assertThatThrownBy(() -> rows(write(folder.resolve(name), "<html>Not found</html>")))
          .hasMessageContainingAll(name, "not what its ending says");
    }
    Path database = points(csv, folder.resolve("p.sqlite"), "");
    assertThatThrownBy(() -> rows(database)).hasMessageContainingAll("p.sqlite", "no GeoPackage");
    Path wrong = points(csv, folder.resolve("wrong.shp"), "-a_srs EPSG:32633");
    assertThatThrownBy(() -> rows(wrong)).hasMessageContainingAll("wrong.shp", "like degrees");
    Path file = points(csv, folder.resolve("p.shp"), "-where count=0");
    Files.copy(
        folder.resolve("wrong.dbf"), folder.resolve("p.dbf"), StandardCopyOption.REPLACE_EXISTING);
    assertThatThrownBy(() -> rows(file)).hasMessageContaining("do not belong together");
    Files.delete(folder.resolve("p.dbf"));
    assertThatThrownBy(() -> rows(file)).hasMessageContainingAll("p.dbf", "missing");
    write(csv, "WKT,v\n\"LINESTRING (0 0,1 1)\",1\n");
    Path lines = convert(csv, folder.resolve("lines.gpkg"), "");
    assertThatThrownBy(() -> rows(lines)).hasMessageContainingAll("feature 1", "LineString");
  }

  private Path geoParquet(String name, String members) throws IOException {
    Path file = folder.resolve(name + ".parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType("message t { required binary g; required int32 v; }");
    String geo = "{'version':'1.0.0','primary_column':'g','columns':{'g':{" + members + "}}}";
    try (var writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withConf(new Configuration())
            .withType(schema)
            .withExtraMetaData(Map.of("geo", geo.replace('\'', '"')))
            .build()) {
      Binary point = Binary.fromConstantByteArray(HexFormat.of().parseHex(WKB));
      writer.write(new SimpleGroup(schema).append("g", point).append("v", 7));
    }
    return file;
  }
}
