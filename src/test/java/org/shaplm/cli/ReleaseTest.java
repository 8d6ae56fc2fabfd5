package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.spark.SparkRuntime;

/** The numbers and the output folders of release 1.0.0 still hold. */
class ReleaseTest {
  private static final Path RELEASE = Path.of("src/test/resources/org/shaplm/cli/release-1.0");
  private static SparkRuntime runtime;

  @TempDir Path output;

  @BeforeAll
  static void startSparkOnce() {
    runtime = new SparkRuntime("test", "local[2]");
    runtime.context();
  }

  @AfterAll
  static void stopSpark() {
    runtime.close();
  }

  static List<String> runs() throws IOException {
    return Files.readAllLines(RELEASE.resolve("runs.txt"));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void everyMethodAndPresetGivesTheReleasedNumbers(String run) throws IOException {
    String[] parts = run.split(" ", 2);
    shaplm("fit --response temp --covariates a,b --id id --no-report " + parts[1]).succeeded();
    shaplm("predict --model " + output + " --input @" + parts[0].split("-")[0] + ".csv")
        .succeeded();

    Path pinned = RELEASE.resolve("results").resolve(parts[0]);
    List<Path> files = files(pinned);
    assertThat(files).hasSizeGreaterThanOrEqualTo(3);
    for (Path file : files) {
      assertSameNumbers(output.resolve(file), pinned.resolve(file));
    }
  }

  @Test
  void theSameCommandFinishesAFolderThatTheReleaseBegan() throws IOException {
    copyHalfFinished();
    assertThat(resume("").succeeded().out()).contains("1 of 2 groups already fitted");

    assertThat(output.resolve("estimates/2020-01-01.csv"))
        .hasSameBinaryContentAs(RELEASE.resolve("half-finished/estimates/2020-01-01.csv"));
    assertSameNumbers(
        output.resolve("estimates/2020-01-02.csv"), RELEASE.resolve("results/days/2020-01-02.csv"));
    assertThat(Stations.column(output.resolve("summary.csv"), "status"))
        .containsExactly("ok", "ok");
    assertThat(Stations.text(output.resolve("report/index.html")))
        .contains("2020-01-01", "2020-01-02");
    assertThat(Stations.text(output.resolve("settings.csv"))).contains("preset,refined");
    assertThat(shaplm("predict --model " + output + " --input @days.csv").succeeded().out())
        .contains("Predicted 100 rows");
  }

  @Test
  void anotherPresetCannotFinishIt() throws IOException {
    copyHalfFinished();
    resume(" --preset paper").refused("preset was \"refined\" and is now \"paper\"");
    assertThat(output.resolve("estimates").toFile().list()).containsExactly("2020-01-01.csv");
  }

  private Outcome resume(String more) {
    return shaplm(
        "fit --input @days.csv --response temp --covariates a,b --coords x,y --id id --group day"
            + " --resume"
            + more);
  }

  private void copyHalfFinished() throws IOException {
    Path source = RELEASE.resolve("half-finished");
    for (Path file : files(source)) {
      Files.createDirectories(output.resolve(file).getParent());
      Files.copy(source.resolve(file), output.resolve(file));
    }
  }

  private Outcome shaplm(String line) {
    Stream<String> words = Stream.of(line.split(" ")).map(word -> word.replace("@", RELEASE + "/"));
    return Outcome.of(Stream.concat(words, Stream.of("--output", output)).toArray());
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).map(folder::relativize).toList();
    }
  }

  /** Later releases may add columns. */
  private static void assertSameNumbers(Path actual, Path pinned) {
    List<Map<String, String>> rows = Stations.read(actual);
    List<Map<String, String>> expected = Stations.read(pinned);
    assertThat(rows).as(pinned.toString()).hasSameSizeAs(expected);
    for (int i = 0; i < rows.size(); i++) {
      assertThat(rows.get(i).keySet()).containsSubsequence(expected.get(i).keySet());
      for (Map.Entry<String, String> cell : expected.get(i).entrySet()) {
        String place = pinned + ", row " + (i + 1) + ", " + cell.getKey();
        String now = rows.get(i).get(cell.getKey());
        if (cell.getValue().matches("-?[\\d.]+(e[+-]\\d+)?")) {
          double was = Double.parseDouble(cell.getValue());
          assertThat(Double.parseDouble(now))
              .as(place)
              .isCloseTo(was, within(1e-10 + 1e-8 * Math.abs(was)));
        } else {
          assertThat(now).as(place).isEqualTo(cell.getValue());
        }
      }
    }
  }
}
