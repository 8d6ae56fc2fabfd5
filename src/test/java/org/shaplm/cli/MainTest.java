package org.shaplm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"--help", "fit --help", "predict --modle x"})
  void helpAndTyposLoadNeitherSparkNorHadoop(String arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(arguments.split(" ")));
    Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> lines = new String(java.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(lines)
        .anyMatch(line -> line.contains("picocli.CommandLine"))
        .anyMatch(line -> line.contains("--help"));
    assertThat(lines.stream().filter(line -> line.matches(".*org\\.apache\\.(spark|hadoop)\\..*")))
        .isEmpty();
  }

  @Test
  void mistakesGetOneMessage() {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", 30, 1));
    Path output = folder.resolve("out");
    Outcome.of("fitt").refused("fitt", "Did you mean");
    Outcome.of("fit", "--inptu", input).refused("--inptu", "Did you mean --input");
    Outcome.of("fit", "--input", input).refused("--response", "--output");
    Stations.fit(input, output, "--method", "magic").refused("magic", "graph-lasso");
    Stations.fit(input, output, "--trees", "many").refused("--trees", "many");
    Stations.fit(input, output, "--lonlat", "x,y").refused("not both");
    Stations.fit(input, output, "--group", "date").refused("\"date\"", "id, day, x, y, temp, a, b");
    Stations.fit(input, output, "--boundary", input).refused("in.csv", "not GeoJSON");
    Stations.fit(folder.resolve("absent.csv"), output).refused("absent.csv", "no such file");
    Stations.fit(input, input).refused("is a file");
    Outcome.of("predict", "--model", folder, "--input", input, "--output", output)
        .refused("no model");
    assertThat(output).doesNotExist();
  }

  @Test
  void anOptionThatTheMethodIgnoresIsPointedOut() {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", 30, 1));
    Outcome outcome =
        Stations.fit(input, folder, "--method", "gwr", "--rho", 1, "--bandwidth", 20).succeeded();
    assertThat(outcome.err()).contains("--rho has no effect").doesNotContain("--bandwidth");
    assertThat(
            Stations.fit(input, folder, "--trial-criterion", "bic", "--overwrite")
                .succeeded()
                .err())
        .contains("--trial-criterion has no effect");
    Stations.fit(input, folder, "--cv-by", "row").refused("--cv 10");
  }

  @Test
  void aTypedOptionSetsAsideItsRivalInTheJobFile() {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", 30, 1));
    Path job = Stations.writeText(folder.resolve("a.job"), "method = gwr\nlonlat = x,y\nresume\n");
    Stations.fit(input, folder, "--job", job, "--overwrite").succeeded();
    assertThat(Stations.text(folder.resolve("settings.csv"))).contains("planar x,y", "gwr");
  }

  @Test
  void aJobFileHoldsAnyOptionAndTheCommandLineWins() {
    Path job =
        Stations.writeText(
            folder.resolve("a.job"),
            "\uFEFF# two days\r\n"
                + "command = simulate\r\n"
                + "sites = 7\r\n"
                + "days: 2\r\n"
                + "--layout hole\r\n"
                + "overwrite\r\n"
                + "output = \""
                + folder
                + "/a b\"\r\n");
    Outcome.of("--job", job).succeeded();
    assertThat(Stations.read(folder.resolve("a b/data.csv"))).hasSize(14);
    Outcome.of("simulate", "--days=3", "--job", job).succeeded();
    assertThat(Stations.read(folder.resolve("a b/truth.csv"))).hasSize(21);
    Outcome.of("simulate", "--job", Stations.writeText(job, "\n= 3\n")).refused("a.job, line 2");
  }

  @Test
  void theDemoFindsItsSlopesAndCanRunAgain() {
    Path output = folder.resolve("demo");
    assertThat(Outcome.of("demo", "--output", output).succeeded().out())
        .contains("Results are in " + output);
    double[] estimate = Stations.numbers(output.resolve("estimates/2020-01-01.csv"), "beta_x1");
    double[] truth = Stations.numbers(output.resolve("input/truth.csv"), "beta_x1");
    double error = 0;
    for (int i = 0; i < estimate.length; i++) {
      error += Math.abs(estimate[i] - truth[i]) / estimate.length;
    }
    assertThat(error).isLessThan(0.1);
    Outcome.of("demo", "--output", output).succeeded();
  }

  @Test
  void theDemoLeavesAnotherFitAlone() {
    Path output = folder.resolve("out");
    Stations.fit(
            Stations.write(folder.resolve("in.csv"), Stations.day("d", 30, 1)),
            output,
            "--trees",
            0)
        .succeeded();
    Outcome.of("demo", "--output", output).refused("another fit");
    assertThat(output.resolve("estimates/all.csv")).exists();
  }
}
