package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Shared;

class StudyCommandTest {
  private final StringWriter text = new StringWriter();

  @Test
  void theSummaryFollowsFromTheReplicatesOnAnyNumberOfCores(@TempDir Path folder)
      throws IOException {
    assertThat(study(folder, "--master", "local[2]")).isZero();
    assertThat(text.toString()).contains("| refined", "| GWR");
    assertThat(folder.resolve("default.svg"))
        .content()
        .contains("<svg", "refined")
        .doesNotContain("NaN");
    Shared.Csv replicates = read(folder.resolve("default-replicates.csv"));
    double[] own = replicates.where("method", "refined").numbers("mse_beta");
    double[] gwr = replicates.where("method", "GWR").numbers("mse_beta");
    Shared.Csv summary = read(folder.resolve("default.csv")).where("method", "refined");
    assertThat(own).hasSize(2).doesNotHaveDuplicates();
    assertThat(summary.numbers("mse_beta")[0]).isCloseTo((own[0] + own[1]) / 2, within(1e-12));
    assertThat(summary.numbers("mse_beta_se")[0])
        .isCloseTo(Math.abs(own[0] - own[1]) / 2, within(1e-12));
    assertThat(summary.numbers("mse_beta_over_gwr")[0])
        .isCloseTo((own[0] + own[1]) / (gwr[0] + gwr[1]), within(1e-12));

    assertThat(study(folder)).isEqualTo(Main.MISTAKE);
    assertThat(text.toString()).contains("--overwrite");
    assertThat(study(folder, "--master", "local[1]", "--overwrite")).isZero();
    assertThat(read(folder.resolve("default-replicates.csv")).text("mse_beta"))
        .isEqualTo(replicates.text("mse_beta"));
  }

  @Test
  void theIntervalsAreScoredOnEveryLayoutUnderBothNoises(@TempDir Path folder) throws IOException {
    String[] args = {
      "study",
      "--output=" + folder,
      "--parts=intervals",
      "--replicates=2",
      "--sites=60",
      "--ranges=10"
    };
    assertThat(Main.run(new PrintWriter(text), new PrintWriter(text), args)).isZero();
    assertThat(text.toString()).contains("| nested layout, student noise, r = 10", "about 0.99");
    double[] each = read(folder.resolve("intervals-replicates.csv")).numbers("gwr_width");
    double[] means = read(folder.resolve("intervals.csv")).numbers("gwr_width");
    assertThat(means).hasSize(10);
    assertThat(means[9]).isCloseTo((each[18] + each[19]) / 2, within(1e-12));
    double[] counts = read(folder.resolve("intervals-certainty.csv")).numbers("count");
    assertThat(Arrays.stream(counts).sum()).isEqualTo(10 * 2 * 60 * 2);
  }

  @Test
  void theTestsAreScoredOnTheirNullsAndOnSmallerJumps(@TempDir Path folder) throws IOException {
    String[] args = {
      "study", "--output=" + folder, "--parts=tests", "--replicates=2", "--sites=60"
    };
    assertThat(Main.run(new PrintWriter(text), new PrintWriter(text), args)).isZero();
    assertThat(text.toString()).contains("| paper times 0.25 under gaussian noise | 1 |");
    String truth = "smooth under student noise";
    double[] each =
        read(folder.resolve("tests-replicates.csv"))
            .where("truth", truth)
            .numbers("varies_rejected");
    assertThat(each).hasSize(4);
    assertThat(read(folder.resolve("tests.csv")).where("truth", truth).numbers("varies_rejected"))
        .containsExactly(Arrays.stream(each).sum() / 4);
  }

  private int study(Path folder, String... more) {
    List<String> args = new ArrayList<>(List.of("study", "--output", folder.toString()));
    args.addAll(List.of("--parts=default", "--replicates=2", "--sites=200", "--ranges=10"));
    args.addAll(List.of(more));
    return Main.run(new PrintWriter(text), new PrintWriter(text), args.toArray(String[]::new));
  }

  private static Shared.Csv read(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    return new Shared.Csv(List.of(lines.get(0)), lines.subList(1, lines.size()));
  }
}
