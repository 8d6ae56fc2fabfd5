package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.io.Storage;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.Inference;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;

/**
 * How a report shows what is in doubt. The fit has one border from south to north. Its sites are
 * made certain in the north alone, and their intervals to hold zero in the far west.
 */
class DoubtReportsTest {
  private static final Observations DATA = Samples.data(1, "z", 0, false);
  private static Fit fit;

  @TempDir Path root;

  @BeforeAll
  static void fit() {
    Fit found = Samples.fit(DATA, Method.SHAPLM);
    assertThat(found.clusters()).hasSize(2);
    double[] beta = found.estimates().beta()[0];
    // One site has neither, as under cloud.
    double[][] half = column(i -> i == 0 ? Double.NaN : DATA.points().x()[i] < 2.5 ? 2 : 0.25);
    Estimates estimates =
        found
            .estimates()
            .withIntervals(
                half, column(i -> beta[i] - half[0][i]), column(i -> beta[i] + half[0][i]));
    Arrays.setAll(
        estimates.certainty()[0], i -> i == 0 ? Double.NaN : DATA.points().y()[i] > 45 ? 1 : 0.6);
    fit = found.with(estimates, List.of());
  }

  private static double[][] column(IntToDoubleFunction value) {
    return new double[][] {IntStream.range(0, DATA.size()).mapToDouble(value).toArray()};
  }

  private static Fit tested(double varies, double jumps, double contrast, double stability) {
    return fit.with(
        new Inference(
            List.of(new Inference.SlopeTest("z", varies, jumps)),
            List.of(
                new Inference.ClusterInterval("z", 1, 0.75, 1.25, 0.9),
                new Inference.ClusterInterval("z", 2, Double.NaN, Double.NaN, 0.35)),
            List.of(new Inference.Contrast("z", 1, 2, 2, 1.5, 2.5, contrast, stability)),
            20,
            List.of("Few splits.")));
  }

  private Scene write(Fit shown) {
    Samples.reports(root).writeDay("day", "day", DATA, shown, null);
    return new ReportFolder(new Storage(), root.toString()).scene(null);
  }

  private static List<Double> northings(Scene scene, List<double[]> lines) {
    return lines.stream()
        .flatMap(
            line ->
                IntStream.range(0, line.length / 2)
                    .mapToObj(i -> scene.plane().inverse(line[2 * i], line[2 * i + 1])[1]))
        .toList();
  }

  @Test
  void aBorderIsFirmOnlyAmongCertainSites() {
    Scene scene = write(fit);
    Tiling tiling = scene.tilings().get(0);
    assertThat(northings(scene, tiling.borders().unpack())).isNotEmpty().allMatch(y -> y > 44);
    assertThat(northings(scene, tiling.doubtfulBorders())).isNotEmpty().allMatch(y -> y < 46.5);
    assertThat(northings(scene, scene.digest().bordersIn(0, scene.plane())))
        .anyMatch(y -> y < 41)
        .anyMatch(y -> y > 49);
  }

  @ParameterizedTest
  @CsvSource({
    "0.01, 0.01, 0.9, true",
    "0.2, 0.01, 0.9, false",
    "0.01, 0.2, 0.9, false",
    "0.01, 0.01, 0.3, false",
    "0.01, NaN, 0.9, false"
  })
  void aTestedBorderMustPassEveryCheck(
      double jumps, double contrast, double stability, boolean firm) {
    Tiling tiling = write(tested(0.001, jumps, contrast, stability)).tilings().get(0);
    assertThat(!tiling.borders().lengths().isEmpty()).isEqualTo(firm);
  }

  @Test
  void placesWhoseIntervalHoldsZeroAreHatched() throws IOException {
    Scene scene = write(fit);
    for (Scene each : List.of(scene, scene.digest())) {
      Layer.Grid zero = each.layer("beta_z").orElseThrow().zero();
      for (double x : new double[] {1, 4, 8}) {
        double[] at = scene.plane().forward(x, 45);
        assertThat(zero.lattice().interpolate(zero.values().values(), at[0], at[1]) > 0.5)
            .isEqualTo(x < 2.5);
      }
    }
    Path figure = root.resolve("figure.svg");
    Figures.open(new Storage(), List.of(root.toString()), null)
        .writeMaps(figure.toString(), new Figures.Choice(List.of("beta_z"), Map.of(), 300), 1);
    assertThat(figure)
        .content()
        .contains("<g opacity=", "hatched: 95% interval holds 0; faint borders are doubtful");
  }

  @Test
  void withoutATestTheStatementGivesNoPValue() {
    Statement statement = write(fit).facts().statements().get(0);
    double[] x = Arrays.stream(DATA.points().x()).skip(1).toArray();
    assertThat(statement.text())
        .contains("slope of t on z at 200 sites", "form 2 regions", "°C per m", "not tested")
        .contains(
            "holds zero at " + Arrays.stream(x).filter(east -> east < 2.5).count() + " sites.")
        .doesNotContain("p =", "p <", "signific", "differ");
    assertThat(statement.advice()).contains("--test");
  }

  @Test
  void theStatementClaimsOnlyWhatItsTestsShow() {
    Statement strong = write(tested(1e-9, 0.0123, 0.05, 1)).facts().statements().get(0);
    assertThat(strong.text())
        .contains("The slope varies from place to place (p < 0.001 against a constant slope)")
        .contains(
            "It jumps between regions (p = 0.013 ",
            "2 °C per m (95% interval 1.5 to 2.5; p = 0.05)");
    assertThat(strong.advice()).isEmpty();
    assertThat(write(tested(0.0501, 0.4, 0.3, 1)).facts().statements().get(0).text())
        .contains("is not significant (p = 0.051 ", "A gradual change could account")
        .doesNotContain("It jumps");
  }

  @Test
  void theIndexCountsDiscoveriesByTheirRatesAndNotTheirPValues() throws Exception {
    Reports reports = Samples.reports(root);
    reports.writeDay("a", "a", DATA, tested(0.0001, 0.03, 0.01, 1), null);
    reports.writeDay("b", "b", DATA, tested(0.04, 0.9, 0.01, 1), null);
    reports.writeIndex(
        List.of(
            new Reports.Day("a", "a", null, Map.of("q_varies_z", 0.0002, "q_jumps_z", 0.06)),
            new Reports.Day("b", "b", null, Map.of("q_varies_z", 0.04, "q_jumps_z", 0.9)),
            new Reports.Day("c", "c", "Too few rows.")));
    Browser.Visit visit = Browser.open(root.resolve(Reports.INDEX), root);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.dom())
        .contains("slope of z varies in 2 of 2 groups", "slope of z jumps in 0 of 2 groups")
        .contains("<td><strong>&lt; 0.001</strong></td><td>0.03</td><td><span>0.06</span></td>")
        .contains("hatched: 95% interval holds 0; faint borders are doubtful");
  }

  @Test
  void thePageListsTheTestsAndHoveringShowsTheInterval() throws Exception {
    write(tested(0.001, 0.01, 0.0201, 0.85));
    String hover =
        """
        <script>setTimeout(() => {
          const panel = panels.find(each => each.layer.key === 'beta_z');
          document.body.append(panel.describe(panel.px(0.8), panel.py(0.5)).join('|'));
        }, 5000)</script>
        """;
    Path page = root.resolve("report/day.html");
    Files.writeString(
        page, Files.readString(page).replaceFirst("<meta http-equiv[^>]*>", "") + hover);
    Browser.Visit visit = Browser.open(page, root);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.dom())
        .contains("<td>0.7500 to 1.250</td><td>90%</td>", "<td>not determined</td><td>35%</td>")
        .contains(
            "<td>1 less 2</td><td>2.000</td><td>1.500 to 2.500</td><td>0.021</td><td>85%</td>")
        .contains("Few splits.", "<blockquote>SHAPLM estimated", "hatched: 95% interval holds 0")
        .containsPattern("Nearest site’s 95% interval: −1\\.2\\d* to −0\\.7")
        .doesNotContain("undefined", "NaN");
  }
}
