package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.cli.Stations.column;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Fixtures;
import org.shaplm.model.Inference;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.ml.ShaplmRegression;

/** {@code fit --test}, on a day with a jump, a day without, and a day that is too small. */
class FitTestsTest {
  private static final String FIT =
      "fit --input @/in.csv --response t --coords x,y --covariates a --group day --no-report ";
  private static final String TEST = FIT + "--test --splits 3 ";

  @TempDir static Path folder;
  private static SparkRuntime spark;
  private static Outcome tested;

  @BeforeAll
  static void fit() {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("day,x,y,a,t\n");
    for (int i = 0; i < 420; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      double[] z = Fixtures.normals(2, random);
      double t = x + (i < 200 && y < 0.4 ? -1 : 1) * z[0] + 0.2 * z[1];
      text.append(Stations.line("d" + i / 200, x, y, z[0], t)).append('\n');
    }
    Stations.writeText(folder.resolve("in.csv"), text.toString());
    tested =
        run(TEST.replace("--no-report ", "") + "--schedule groups --output @/groups").succeeded();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  private static Outcome run(String command) {
    return Outcome.of(
        Arrays.stream(command.split(" ")).map(word -> word.replace("@", folder + "")).toArray());
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  void theTablesAndTheConsoleGiveTheTests() {
    List<Map<String, String>> days = Stations.read(folder.resolve("groups/summary.csv"));
    assertThat(number(days.get(0), "p_jumps_a")).isLessThan(0.01);
    assertThat(number(days.get(0), "q_jumps_a")).isEqualTo(2 * number(days.get(0), "p_jumps_a"));
    assertThat(number(days.get(1), "p_varies_a")).isGreaterThan(0.05);
    assertThat(days.get(1)).containsEntry("p_jumps_a", "1").containsEntry("q_jumps_a", "1");
    assertThat(days.get(2)).containsEntry("status", "ok").containsEntry("q_varies_a", "");
    assertThat(days.get(2).get("warnings")).contains("Nothing was tested");

    List<Map<String, String>> clusters = Stations.read(folder.resolve("groups/clusters.csv"));
    assertThat(clusters).extracting(row -> row.get("stability")).containsExactly("1", "1", "1", "");
    assertThat(-1.0)
        .isBetween(number(clusters.get(1), "lower_95"), number(clusters.get(1), "upper_95"));
    List<Map<String, String>> contrasts = Stations.read(folder.resolve("groups/contrasts.csv"));
    assertThat(contrasts).hasSize(1);
    assertThat(number(contrasts.get(0), "difference"))
        .isEqualTo(number(clusters.get(0), "coefficient") - number(clusters.get(1), "coefficient"));
    assertThat(number(contrasts.get(0), "q")).isEqualTo(2 * number(contrasts.get(0), "p_adjusted"));
    assertThat(tested.out())
        .contains("a firm difference in 1 of 1", "no jump was found", "varies in 1 of 2 groups");
  }

  @Test
  void theReportGetsTheTestsAndTheirRates() {
    Map<String, String> day = Stations.read(folder.resolve("groups/summary.csv")).get(0);
    assertThat(folder.resolve("groups/report/index.html"))
        .content()
        .contains("\"q_jumps_a\":" + number(day, "q_jumps_a"));
    assertThat(folder.resolve("groups/report/d0.html"))
        .content()
        .contains("It jumps between regions");
    assertThat(folder.resolve("groups/report/d2.html")).content().contains("was not tested");
  }

  @Test
  void theOtherScheduleAndAResumedRunGiveTheSame() throws IOException {
    run(TEST + "--schedule trees --output @/trees").succeeded();
    Files.delete(folder.resolve("trees/_groups/d1.json"));
    run(FIT + "--resume --output @/trees").refused("test was \"3 splits\" and is now \"none\"");
    assertThat(run(TEST + "--resume --output @/trees").succeeded().out()).contains("2 of 3 groups");
    for (String table : List.of("clusters.csv", "contrasts.csv")) {
      assertThat(folder.resolve("trees/" + table))
          .hasSameTextualContentAs(folder.resolve("groups/" + table));
    }
    assertThat(column(folder.resolve("trees/summary.csv"), "q_varies_a"))
        .isEqualTo(column(folder.resolve("groups/summary.csv"), "q_varies_a"));

    run(FIT + "--overwrite --output @/trees").succeeded();
    assertThat(folder.resolve("trees/contrasts.csv")).doesNotExist();
    assertThat(folder.resolve("trees/clusters.csv")).content().doesNotContain("stability");
  }

  @Test
  void sparkMlGivesTheSame() {
    SparkSession session = SparkSession.builder().getOrCreate();
    Map<String, Inference> tests =
        new ShaplmRegression()
            .setLabelCol("t")
            .setCoords("x", "y")
            .setCovariateCols("a")
            .setGroupCol("day")
            .setTest(true)
            .setSplits(3)
            .fit(
                session
                    .read()
                    .option("header", true)
                    .schema("day string, x double, y double, a double, t double")
                    .csv(folder.resolve("in.csv").toString()))
            .inference();
    Map<String, String> row = Stations.read(folder.resolve("groups/contrasts.csv")).get(0);
    assertThat(tests).containsOnlyKeys("d0", "d1", "d2");
    assertThat(tests.get("d0").contrasts().get(0).lower())
        .isCloseTo(number(row, "lower_95"), within(1e-12));
  }

  @Test
  void whatCannotBeTestedIsRefusedBeforeTheFit() {
    run(FIT + "--test --preset refined --output @/no").refused("Only the preset auto");
    run(FIT + "--test --method gwr --output @/no").refused("Only the preset auto");
    run(FIT + "--test --splits 2 --output @/no").refused("from 3 to 1000 splits");
    run(FIT + "--splits 6 --output @/no").refused("--test");
    run(TEST.replace("--covariates a ", "") + "--output @/no").refused("--covariates");
    assertThat(folder.resolve("no")).doesNotExist();
  }
}
