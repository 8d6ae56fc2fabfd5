package org.shaplm.io.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.Programs;

class SystemTextTest {
  private static final String UTM =
      "PROJCS[\"WGS_1984_UTM_Zone_33N\",GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID["
          + "\"WGS_1984\",6378137.0,298.257223563]],PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\","
          + "0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\","
          + "500000.0],PARAMETER[\"False_Northing\",0.0],PARAMETER[\"Central_Meridian\",15.0],"
          + "PARAMETER[\"Scale_Factor\",0.9996],PARAMETER[\"Latitude_Of_Origin\",0.0],"
          + "UNIT[\"Meter\",1.0]]";

  /** Another release of PROJ may prefer another of the small shifts between modern datums. */
  private static final double METRES_SPARE = 3;

  @Test
  void everySpellingOfASeededSampleIsPlacedAsByProjOrRefused() {
    Programs.require("gdalinfo");
    List<ProjPoints> sample =
        Programs.run("env", "scripts/epsg/proj-points.py", 23, 60)
            .lines()
            .map(ProjPoints::parse)
            .filter(truth -> SystemText.isUsable("EPSG:" + truth.code()))
            .toList();
    String codes = sample.stream().map(p -> "" + p.code()).collect(Collectors.joining("\n"));
    List<String> lines =
        Programs.feed(codes, "env", "scripts/epsg/definitions.py").lines().toList();
    int accepted = 0;
    for (int i = 0; i < sample.size(); i++) {
      double recorded = CoordinateSystem.of("EPSG:" + sample.get(i).code()).disagreement();
      for (String text : lines.get(i).split("\t")) {
        if (SystemText.isUsable(text)) {
          String found = SystemText.definition(text);
          assertThat(sample.get(i).worstMiss(found))
              .as(text)
              .isLessThan(recorded + CoordinateSystem.of(found).disagreement() + METRES_SPARE);
          accepted++;
        }
      }
    }
    assertThat(accepted).isGreaterThan(200);
  }

  @Test
  void esrisTextsOfCommonSystemsGetTheirCodes() {
    Programs.require("gdalinfo");
    String codes = "4326 4269 4258 32633 32719 3857 27700 2263 3035 3413 3031 2056 2154 5070 28992";
    for (String line : Programs.feed(codes, "env", "scripts/epsg/definitions.py").split("\n")) {
      String[] cells = line.split("\t");
      for (int i = 1; i < cells.length; i++) {
        assertThat(SystemText.definition(cells[i])).as(cells[i]).isEqualTo("EPSG:" + cells[0]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ESRI:102003",
        "ESRI:54009",
        "+proj=sinu +R=6371007.181",
        "+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +datum=WGS84 +units=km",
        "+proj=laea +lat_0=45 +lon_0=-100 +R=6370997",
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-105 +R=6371200"
      })
  void aSystemWithoutACodeIsSpelledOut(String system) {
    String[] place =
        Programs.feed("-100 40", "gdaltransform", "-s_srs", "OGC:CRS84", "-t_srs", system)
            .split(" ");
    for (String form : List.of("wkt_esri", "wkt1", "wkt2", "projjson")) {
      String found = SystemText.definition(Programs.run("gdalsrsinfo", "-o", form, system));
      double[] ours = new Reprojection(SystemText.WGS84, found).apply(-100, 40).orElseThrow();
      assertThat(
              Math.hypot(
                  ours[0] - Double.parseDouble(place[0]), ours[1] - Double.parseDouble(place[1])))
          .as(form)
          .isLessThan(METRES_SPARE / CoordinateSystem.of(found).metresPerUnit());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "urn:ogc:def:crs:EPSG::32633, 32633",
    "urn:ogc:def:crs:EPSG:6.6:3035, 3035",
    "http://www.opengis.net/def/crs/EPSG/0/25832, 25832",
    "+init=epsg:4269, 4269",
    "WGS 84, 4326",
    "urn:ogc:def:crs:OGC:1.3:CRS84, 4326"
  })
  void codesGoByManyNames(String name, int code) {
    assertThat(SystemText.definition(name)).isEqualTo("EPSG:" + code);
  }

  @Test
  void whatIsSpelledOutPrevailsOverAStaleCode() {
    String stale = UTM.replaceFirst("]$", ",AUTHORITY[\"EPSG\",\"32633\"]]");
    assertThat(SystemText.definition(stale.replace("15.0", "21.0"))).isEqualTo("EPSG:32634");
    assertThat(SystemText.definition(stale.replace("15.0", "16.0"))).contains("+lon_0=16 ");
  }

  @Test
  void whatCannotBeMatchedIsRefusedByName() {
    String bessel =
        UTM.replace("_WGS_1984", "_Atlantis").replace("6378137.0,298.257223563", "6377397,299.15");
    assertThatThrownBy(() -> SystemText.definition(bessel))
        .hasMessageContainingAll("UTM_Zone_33N", "D_Atlantis");
    assertThatThrownBy(() -> SystemText.definition(UTM.replace("Transverse_Mercator", "Bonne")))
        .hasMessageContainingAll("UTM_Zone_33N", "Bonne");
    assertThatThrownBy(() -> SystemText.definition(UTM.replace("Scale_Factor", "Height")))
        .hasMessageContaining("Height");
    assertThatThrownBy(() -> SystemText.definition("A[".repeat(40_000)))
        .hasMessageContaining("malformed");
    assertThatThrownBy(() -> SystemText.definition(UTM + " x".repeat(SystemText.MAX_CHARS)))
        .hasMessageContaining("limit");
  }

  @Test
  void everyCutIsRefused() {
    for (int length = 0; length < UTM.length(); length++) {
      assertThat(SystemText.isUsable(UTM.substring(0, length))).isFalse();
    }
  }

  @Property(tries = 200, seed = "1")
  void aTreeReadsBackHoweverItIsSpaced(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    WktNode tree = write(random, text, 3);
    assertThat(WktNode.parse(text.toString())).isEqualTo(tree);
  }

  @Property(tries = 150, seed = "2")
  void aDamagedTextIsUsableOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    char[] text = UTM.toCharArray();
    String marks = "[]\",.-e09 ";
    for (int i = 0; i < 2; i++) {
      text[random.nextInt(text.length)] = marks.charAt(random.nextInt(marks.length()));
    }
    try {
      assertThat(SystemText.definition(new String(text))).matches("EPSG:\\d+|\\+proj=tmerc .*");
    } catch (InputException refused) {
      assertThat(refused).hasMessageStartingWith("the coordinate system");
    }
  }

  private static WktNode write(Random random, StringBuilder text, int depth) {
    String gap = List.of("", " ", "\r\n\t").get(random.nextInt(3));
    String brackets = random.nextBoolean() ? "[]" : "()";
    String name = List.of("", "a, b", "NTF (Paris)", "12\" [x]").get(random.nextInt(4));
    String number = Double.toString(random.nextGaussian());
    text.append(gap + "node" + gap + brackets.charAt(0) + gap);
    text.append('"' + name.replace("\"", "\"\"") + '"' + gap + "," + gap + number + gap);
    List<WktNode> children = new ArrayList<>();
    while (children.size() < depth && random.nextBoolean()) {
      children.add(write(random, text.append(','), depth - 1));
    }
    text.append(brackets.charAt(1) + gap);
    return new WktNode("NODE", List.of(name, number), children);
  }
}
