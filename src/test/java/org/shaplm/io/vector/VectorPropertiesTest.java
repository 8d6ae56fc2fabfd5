package org.shaplm.io.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shaplm.io.vector.VectorFiles.STORAGE;
import static org.shaplm.io.vector.VectorFiles.rows;
import static org.shaplm.io.vector.VectorFiles.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.shaplm.InputException;
import org.shaplm.geometry.domain.Polygons;
import org.shaplm.io.CsvWriter;

class VectorPropertiesTest {
  private final Path folder = Files.createTempDirectory("shaplm-vectors");

  VectorPropertiesTest() throws IOException {}

  @AfterProperty
  void clean() {
    STORAGE.delete(folder.toString());
  }

  @Property(tries = 4, seed = "1")
  void randomTablesSurviveGdalsShapefiles(@ForAll long seed) {
    Random random = new Random(seed);
    List<List<String>> table = new ArrayList<>();
    StringBuilder text = new StringBuilder("name,whole,real,lon,lat\n");
    for (int row = random.nextInt(1, 1500); row > 0; row--) {
      List<String> cells =
          List.of(
              "n" + "é日*".repeat(random.nextInt(20)),
              random.nextInt(9) == 0 ? "" : "" + (random.nextLong() >> random.nextInt(12, 64)),
              random.nextInt(9) == 0 ? "" : CsvWriter.format(random.nextInt(-99999, 99999) / 64.0),
              CsvWriter.format(random.nextDouble(-180, 180)),
              CsvWriter.format(random.nextDouble(-90, 90)));
      table.add(cells);
      text.append(String.join(",", cells)).append('\n');
    }
    Path source = write(folder.resolve("s.csv"), text.toString());
    Path file = VectorFiles.points(source, folder.resolve(seed + ".shp"), "-lco ENCODING=UTF-8");
    assertThat(rows(file)).isEqualTo(table);
  }

  @Property(tries = 400, seed = "2")
  void aDamagedFileIsReadOrRefusedByName(@ForAll long seed) throws IOException {
    if (!Files.exists(folder.resolve("s.csv"))) {
      Path source = write(folder.resolve("s.csv"), "n,v,lon,lat\na,1.5,16,45\nb,2,17,46\n");
      for (String name : List.of("p.shp", "p.shp.zip", "p.gpkg", "p.geojson")) {
        VectorFiles.points(source, folder.resolve(name), "");
      }
      write(source, "WKT,n\n\"POLYGON ((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1))\",1\n");
      VectorFiles.convert(source, folder.resolve("o.shp"), "");
    }
    Random random = new Random(seed);
    List<String> parts = List.of("p.shp p.shx p.dbf p.shp.zip p.gpkg p.geojson o.shp".split(" "));
    Path part = folder.resolve(parts.get(random.nextInt(parts.size())));
    String file = part.toString().replaceFirst("(shx|dbf)$", "shp");
    byte[] whole = Files.readAllBytes(part);
    byte[] damaged = whole.clone();
    for (int i = 0; i <= whole.length / 500; i++) {
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
    }
    Files.write(part, damaged);
    try {
      assertThat(file.endsWith("o.shp") ? Outlines.read(STORAGE, file).polygons() : rows(file))
          .hasSizeLessThan(4);
    } catch (InputException refused) {
      assertThat(refused).hasMessageContaining(folder.toString());
    } finally {
      Files.write(part, whole);
    }
  }

  @Property(tries = 100, seed = "3")
  void ringsNestWhateverTheirOrderAndDirection(@ForAll long seed) {
    Random random = new Random(seed);
    List<double[]> rings = new ArrayList<>();
    double area = 0;
    for (int nest = random.nextInt(1, 5); nest > 0; nest--) {
      for (int depth = 0, most = random.nextInt(1, 6); depth < most; depth++) {
        double low = 20 * nest + depth;
        double high = 20 * nest + 12 - depth;
        rings.add(
            random.nextBoolean()
                ? new double[] {low, low, high, low, high, high, low, high}
                : new double[] {low, low, low, high, high, high, high, low});
        area += (depth % 2 == 0 ? 1 : -1) * (high - low) * (high - low);
      }
    }
    Collections.shuffle(rings, random);
    assertThat(Rings.nested(rings).stream().map(Polygons::polygon))
        .allMatch(polygon -> polygon.isValid());
    assertThat(Rings.nested(rings).stream().mapToDouble(p -> Polygons.polygon(p).getArea()).sum())
        .isEqualTo(area);
  }

  @Property(tries = 100, seed = "4")
  void geoJsonsMembersMayComeInAnyOrder(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> features = new ArrayList<>();
    List<List<String>> table = new ArrayList<>();
    for (int row = 0, count = random.nextInt(1, 6); row < count; row++) {
      boolean has = row == count - 1 || random.nextBoolean();
      String x = "" + random.nextInt(400_000, 600_000);
      String cells = object(random, "'a':" + row, "'list':[{'a':9}]", has ? "'b':'t'" : "'c':null");
      String point = object(random, "'type':'Point'", "'coordinates':[" + x + ",5e6]");
      features.add(
          object(random, "'type':'Feature'", "'properties':" + cells, "'geometry':" + point));
      table.add(List.of("" + row, has ? "t" : "", x));
    }
    String crs = "'crs':" + object(random, "'type':'name'", "'properties':{'name':'EPSG:32633'}");
    String all = object(random, "'type':'FeatureCollection'", crs, "'features':" + features);
    Path file = write(folder.resolve("table"), all.replace('\'', '"'));
    assertThat(rows(file, "a", "b", "x")).isEqualTo(table);
    assertThat(VectorFiles.natural(file, List.of()).system()).isEqualTo("EPSG:32633");
  }

  private static String object(Random random, String... members) {
    List<String> shuffled = new ArrayList<>(List.of(members));
    Collections.shuffle(shuffled, random);
    return "{" + String.join(",", shuffled) + "}";
  }
}
