package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.io.FileNames;
import org.shaplm.io.Storage;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;

class BrowserTest {
  private static final String GROUP = "../x</title><script>throw 1</script>";
  private static final String COLUMN = "=1+1\"'<!--<script><img src=x onerror=fail()>";
  private static final String UNIT = "</script><u>$1%s\u2028";

  /** Hovers over each map and chart, zooms, steps on, and notes what the page showed. */
  private static final String USER =
      """
      <script>setTimeout(() => {
        const seen = [];
        for (const node of document.querySelectorAll('canvas, svg[role=img]')) {
          const box = node.getBoundingClientRect();
          for (let share = 0.3; share < 0.7; share += 0.02) {
            node.dispatchEvent(new PointerEvent('pointermove',
                {clientX: box.left + share * box.width, clientY: box.top + box.height / 2}));
            if (!tip.hidden) seen.push(tip.textContent);
          }
        }
        const first = document.querySelector('canvas');
        const pixels = first.getContext('2d').getImageData(0, 0, first.width, first.height).data;
        seen.push('colourful: ' + pixels.some((red, i) => i % 4 === 0 && red - pixels[i + 2] > 150));
        first.dispatchEvent(new MouseEvent('dblclick'));
        document.querySelectorAll('.stepper button')[1]?.click();
        document.body.append(seen.join('|'));
      }, 5000)</script>
      """;

  @TempDir static Path root;

  @BeforeAll
  static void writeReportsWithHostileNames() {
    Labels labels = new Labels("<u>t", Map.of(COLUMN, UNIT), null);
    List<String> fits = new ArrayList<>();
    for (Method method : List.of(Method.SHAPLM, Method.GWR, Method.PSCCM)) {
      fits.add(root.resolve(method.name()).toString());
      Reports reports = new Reports(new Storage(), root.resolve(method.name()).toString(), labels);
      Observations data = Samples.data(1, COLUMN, 0, true);
      List<String> ids = Collections.nCopies(data.size(), "<u>id");
      reports.writeDay(GROUP, FileNames.safe(GROUP), data, Samples.fit(data, method), ids);
      reports.writeIndex(
          List.of(
              new Reports.Day(GROUP, FileNames.safe(GROUP), null),
              new Reports.Day("<u>lost", "lost", "<u>too few rows"),
              Samples.write(reports, "later", Samples.data(2, COLUMN, 3, true), method)));
    }
    Figures.open(new Storage(), fits, GROUP)
        .writeComparison(
            root.resolve("comparison.html").toString(),
            new Figures.Choice(List.of(), Map.of(), 800),
            List.of());
  }

  @Test
  void aDayDrawsEveryMapAndKeepsNamesAsText() throws Exception {
    Browser.Visit visit = openCleanly(day(Method.SHAPLM));
    Scene scene = new ReportFolder(new Storage(), root.resolve("SHAPLM").toString()).scene(GROUP);
    assertThat(visit.mapsDrawn())
        .isEqualTo(scene.layers().stream().filter(layer -> !layer.spare()).count());
    assertThat(visit.dom())
        .contains("<h1>" + Page.escape(GROUP) + "</h1>", "Clusters of " + Page.escape(COLUMN))
        .contains("&lt;u&gt;t per &lt;/script&gt;", "conditional on the clusters found", "AICc");
  }

  @Test
  void gwrHasAPageWithoutClusters() throws Exception {
    assertThat(openCleanly(day(Method.GWR)).dom())
        .contains("Standard error for", "against bandwidth")
        .doesNotContain("Clusters of");
  }

  @Test
  void theIndexListsFailuresAndMapsBoundaries() throws Exception {
    assertThat(openCleanly(root.resolve("SHAPLM/report/index.html")).dom())
        .contains("&lt;u&gt;too few rows", "href=\"later.html\"", "Boundaries between clusters");
  }

  @Test
  void theComparisonHasAColumnPerMethod() throws Exception {
    assertThat(openCleanly(root.resolve("comparison.html")).dom())
        .contains("<figcaption>GWR<", "<figcaption>PSCCM<", "<figcaption>SHAPLM<", "None for GWR");
  }

  @Test
  void hoveringShowsValuesAndTheIndexSteps() throws Exception {
    Browser.Visit day = openCleanly(unguarded(day(Method.SHAPLM), USER));
    assertThat(day.dom())
        .contains("colourful: true", "&lt;u&gt;id", "class=\"zoomed\"")
        .containsPattern("Cluster \\d: −(1\\.0|0\\.9)")
        .containsPattern("Residuals: .*\n.*\n4[45]\\.\\d+°N \\d\\.\\d+°E");
    Browser.Visit index = openCleanly(unguarded(root.resolve("GWR/report/index.html"), USER));
    assertThat(index.dom()).contains("colourful: true").containsPattern("\">later</a></div>");
  }

  @Test
  void theChecksCatchAnErrorAndARequest() throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.start();
    try {
      String address = "http://127.0.0.1:" + server.getAddress().getPort() + "/tile.png";
      String image = "<img src=\"" + address + "\">";
      Path open = unguarded(day(Method.GWR), image + "<script>missing()</script>");
      Browser.Visit visit = Browser.open(open, root);
      assertThat(visit.requests()).contains(address);
      assertThat(visit.console()).anyMatch(line -> line.contains("ReferenceError"));

      Path guarded = root.resolve("guarded.html");
      Files.writeString(guarded, Files.readString(day(Method.GWR)) + image);
      Browser.Visit refused = Browser.open(guarded, root);
      assertThat(refused.requests()).isEmpty();
      assertThat(refused.console()).anyMatch(line -> line.contains("Content Security Policy"));
    } finally {
      server.stop(0);
    }
  }

  private static Path day(Method method) {
    return root.resolve(method + "/report/" + FileNames.safe(GROUP) + ".html");
  }

  /** A copy of a page without its security policy, so that what is added to it runs. */
  private static Path unguarded(Path page, String addition) throws IOException {
    String html = Files.readString(page).replaceFirst("<meta http-equiv[^>]*>", "");
    return Files.writeString(Files.createTempFile(root, "page", ".html"), html + addition);
  }

  private static Browser.Visit openCleanly(Path page) throws Exception {
    Browser.Visit visit = Browser.open(page, root);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.requests()).isEmpty();
    assertThat(visit.mapsDrawn()).isPositive();
    assertThat(visit.dom().replaceAll("=\"[^\"]*\"", ""))
        .doesNotContain("<u>", "<img")
        .doesNotContain("undefined", "[object", "null");
    assertThat(visit.dom()).doesNotContain("NaN", "Infinity");
    return visit;
  }
}
