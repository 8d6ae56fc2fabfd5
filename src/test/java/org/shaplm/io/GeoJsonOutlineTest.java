package org.shaplm.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.Shared;
import org.shaplm.geometry.Outline;

class GeoJsonOutlineTest {
  private static final Storage STORAGE = new Storage();
  private static final String RINGS = "[[[0,0],[9,0],[0,9.5],[0,0]],[[1,1],[2,1],[1,2],[1,1]]]";
  private static final String POLYGON = "{'type':'Polygon','coordinates':" + RINGS + "}";
  private static final Outline EXPECTED =
      Outline.polygon(
          new double[] {0, 0, 9, 0, 0, 9.5, 0, 0}, new double[] {1, 1, 2, 1, 1, 2, 1, 1});

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        POLYGON,
        "\uFEFF" + POLYGON,
        "{'coordinates':[" + RINGS + "],'bbox':[0,0,9,9],'type':'MultiPolygon'}",
        "{'type':'Feature','properties':{'geometry':" + POLYGON + "},'geometry':" + POLYGON + "}",
        "{'features':[{'geometry':null},{'geometry':" + POLYGON + "}],'type':'FeatureCollection'}",
        "{'type':'GeometryCollection','geometries':[{'type':'Point','coordinates':[1,2]},"
            + POLYGON
            + "]}",
        "{'type':'Polygon','coordinates':[[[0,0,5],[9,0,5],[0,95e-1,5],[0,0,5]],[[1,1],[2,1],[1,2],[1,1]]]}"
      })
  void everyWrappingGivesTheSamePolygon(String json) {
    assertThat(read(json)).isEqualTo(EXPECTED);
  }

  @Test
  void readsUtf16() {
    String path = folder + "/wide.json";
    STORAGE.write(path, out -> out.write(POLYGON.replace('\'', '"').getBytes(UTF_16)));
    assertThat(GeoJsonOutline.read(STORAGE, path)).isEqualTo(EXPECTED);
  }

  @Test
  void readsTheIslandsOfCroatia() {
    String path = Shared.path("data/boundaries/croatia_50m.geojson").toString();
    assertThat(GeoJsonOutline.read(STORAGE, path).polygons()).hasSize(13);
  }

  @Test
  void everyCutIsRefused() {
    for (int length = 0; length < POLYGON.length(); length++) {
      String start = POLYGON.substring(0, length);
      assertThatThrownBy(() -> read(start))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("outline.json");
    }
  }

  @Test
  void saysWhatIsWrong() {
    assertThatThrownBy(() -> read("{'type':'LineString','coordinates':[[0,0],[1,1]]}"))
        .hasMessageContaining("no Polygon");
    assertThatThrownBy(() -> read(POLYGON.replace("9.5", "null")))
        .hasMessageContaining("not a finite number");
    assertThatThrownBy(() -> read(POLYGON.replace("Polygon", "MultiPolygon")))
        .hasMessageContaining("array of rings");
  }

  @Test
  void limitsAreEnforced() {
    assertThatThrownBy(() -> read("{'properties':" + "[".repeat(100_000)))
        .hasMessageContaining("nested deeper");
    assertThatThrownBy(() -> read("{'" + "a".repeat(8_000_000)))
        .hasMessageContaining("longer than the limit");
    assertThatThrownBy(() -> read("{'coordinates':[[" + "[0,0],".repeat(5_000_001)))
        .hasMessageContaining("more vertices");
  }

  private Outline read(String json) {
    String path = folder + "/outline.json";
    STORAGE.write(path, out -> out.write(json.replace('\'', '"').getBytes(UTF_8)));
    return GeoJsonOutline.read(STORAGE, path);
  }
}
