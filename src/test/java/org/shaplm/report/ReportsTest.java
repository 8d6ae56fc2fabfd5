package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.estimate.Estimators;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.io.Storage;
import org.shaplm.model.Cluster;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;

class ReportsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path root;

  @Test
  void everyMethodWritesTheFilesThatItDeclaresWhateverTheRowOrder() throws IOException {
    Observations data = Samples.data(1, "z", 0, false);
    Observations reversed = data.select(IntStream.range(0, 200).map(i -> 199 - i).toArray());
    for (Method method : Method.values()) {
      Path first = root.resolve(method.name());
      Path second = root.resolve(method + "-reversed");
      Samples.write(Samples.reports(first), "day", data, method);
      Samples.write(Samples.reports(second), "day", reversed, method);
      List<String> names = Reports.files("day", method);
      assertThat(new Storage().files(first.toString())).hasSameSizeAs(names);
      for (String name : names) {
        assertThat(first.resolve(name)).hasSameBinaryContentAs(second.resolve(name));
        assertThat(Files.readString(first.resolve(name))).doesNotContain("NaN", "Infinity", "://");
      }
    }
  }

  @Test
  void thePageHoldsTheFitsNumbers() {
    Observations data = Samples.data(2, "z", 0, true);
    Fit fit = Estimators.fit(data, FitOptions.builder().preset(Preset.REFINED).trees(4).build());
    Samples.reports(root).writeDay("day", "day", data, fit, null);
    Scene scene = folder().scene(null);
    assertThat(scene.layer("beta_z").orElseThrow().unit()).isEqualTo("°C per m");
    Points sites = scene.plane().project(data.points());
    int[] site = Sites.of(sites).siteOfRow();
    Packed residual = scene.layer("residual").orElseThrow().values();
    Layer.Grid grid = scene.layer("intercept").orElseThrow().grid();
    double[] surface = grid.values().values();
    for (int row = 0; row < data.size(); row++) {
      assertThat(scene.sites().value(2 * site[row])).isCloseTo(sites.x()[row], within(1e-6));
      assertThat(residual.value(site[row]))
          .isCloseTo(fit.estimates().residual()[row], within(1e-7));
      assertThat(grid.lattice().interpolate(surface, sites.x()[row], sites.y()[row]))
          .isCloseTo(fit.estimates().intercept()[row], within(0.01));
    }
  }

  @Test
  void theGeoJsonHasEachClusterInTheUsersCoordinates() throws IOException {
    Observations data = Samples.data(3, "z", 5e6, false);
    Fit fit = Samples.fit(data, Method.SHAPLM);
    new Reports(new Storage(), root.toString(), new Labels("t", Map.of(), "EPSG:32633"))
        .writeDay("=1+1", "day", data, fit, null);
    JsonNode collection = JSON.readTree(root.resolve("polygons/day.geojson").toFile());
    assertThat(collection.at("/crs/properties/name").asText()).isEqualTo("EPSG:32633");
    assertThat(collection.get("features")).hasSameSizeAs(fit.clusters()).hasSizeGreaterThan(1);
    for (Cluster cluster : fit.clusters()) {
      JsonNode feature = collection.get("features").get(cluster.id() - 1);
      assertThat(feature.at("/properties/group").asText()).isEqualTo("=1+1");
      assertThat(feature.at("/properties/coefficient").asDouble()).isEqualTo(cluster.coefficient());
      double area = 0;
      for (JsonNode part : feature.at("/geometry/coordinates")) {
        for (JsonNode ring : part) {
          area += signedArea(ring);
          assertThat(ring.at("/0/0").asDouble()).isBetween(5e6, 5e6 + 10);
        }
      }
      // The fit measures areas another way, and the sign checks the direction of the rings.
      assertThat(area).isCloseTo(cluster.area(), within(0.1));
    }
  }

  @Test
  void theIndexFindsTheBoundaryOfDaysWithDifferentHulls() throws IOException {
    List<Reports.Day> days = new ArrayList<>();
    for (int day = 0; day < 4; day++) {
      // The border is at x = 5 on three days, and at x = 9 on the last.
      Observations data = Samples.data(day, "z", day < 3 ? 0 : 4, false);
      String name = "day" + day;
      Samples.reports(root)
          .writeDay(name, name, data, Samples.splitAt(data, day < 3 ? 5 : 9), null);
      days.add(new Reports.Day(name, name, null));
    }
    days.add(new Reports.Day("unreported", "unreported", null));
    assertThat(Samples.reports(root).writeIndex(days)).isEqualTo(Reports.INDEX);
    String html = Files.readString(root.resolve(Reports.INDEX));
    Scene scene = Json.scene(Page.block(html, "boundaries"), "index");
    Layer.Grid grid = scene.layers().get(0).grid();
    double[] byColumn = new double[15];
    for (int cell = 0; cell < grid.lattice().size(); cell++) {
      double x = scene.plane().inverse(grid.lattice().centreX(cell), 0)[0];
      byColumn[(int) Math.round(x)] += grid.values().value(cell);
    }
    assertThat(byColumn[5] / byColumn[9]).isBetween(2.0, 4.0);
    assertThat(byColumn[0] + byColumn[2] + byColumn[7] + byColumn[12] + byColumn[14]).isZero();
    assertThat(grid.values().high()).isBetween(75.0, 100.0);
    assertThat(Files.readString(root.resolve("polygons/day0.geojson")))
        .contains("\"conditional_se\":null");
  }

  @Test
  void aLargeSceneIsBoundedAndKeepsItsShape() {
    Samples.write(Samples.reports(root), "day", Samples.data(4, "z", 0, false), Method.SHAPLM);
    Scene scene = folder().scene("day");
    Scene small = scene.redrawn(scene.plane(), scene.view(), new Detail(50, 10, 1e-4, 20, 2, 3));
    assertThat(small.sites().size()).isEqualTo(100);
    assertThat(small.facts().sites()).isEqualTo(200);
    assertThat(small.bordersIn(0, small.plane()).stream().mapToInt(line -> line.length / 2).sum())
        .isBetween(2, 20);
    long west = IntStream.range(0, 50).filter(site -> small.sites().value(2 * site) < 0.5).count();
    assertThat(west).isBetween(20L, 30L);
  }

  @Test
  void aDamagedOrNewerPageIsRefusedByName() throws IOException {
    Samples.write(Samples.reports(root), "day", Samples.data(5, "z", 0, false), Method.GWR);
    Path page = root.resolve("report/day.html");
    String html = Files.readString(page);
    Files.writeString(page, html.replace("\"format\":3", "\"format\":4"));
    assertThatThrownBy(() -> folder().scene("day"))
        .hasMessageContaining("day.html is from a newer");
    Files.writeString(page, html.substring(0, 6000));
    assertThatThrownBy(() -> folder().scene("day")).hasMessageContaining("day.html is cut off");
  }

  private ReportFolder folder() {
    return new ReportFolder(new Storage(), root.toString());
  }

  private static double signedArea(JsonNode ring) {
    double twice = 0;
    for (int i = 1; i < ring.size(); i++) {
      JsonNode from = ring.get(i - 1);
      JsonNode to = ring.get(i);
      twice +=
          (from.get(0).asDouble() - to.get(0).asDouble())
              * (from.get(1).asDouble() + to.get(1).asDouble());
    }
    return twice / 2;
  }
}
