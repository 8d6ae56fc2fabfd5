package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.shaplm.cli.Stations.contents;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.io.Storage;

class OverwriteTest {
  @TempDir Path folder;
  private Path input;
  private Path output;

  @BeforeEach
  void fitTwoDays() {
    List<String> lines = new ArrayList<>(Stations.day("d1", 40, 1));
    lines.addAll(Stations.day("d2", 40, 2));
    input = Stations.write(folder.resolve("in.csv"), lines);
    output = folder.resolve("out");
    fit(output, 20).succeeded();
  }

  @Test
  void predictionsGoWithTheModelsThatMadeThemAndNoOthers() throws IOException {
    predict(Files.createSymbolicLink(folder.resolve("latest"), output)).succeeded();
    Files.writeString(output.resolve("predictions/notes.txt"), "mine");
    assertThat(fit(output, 25, "--overwrite").succeeded().out())
        .contains("Removed the predictions");
    assertThat(output.resolve("predictions").toFile().list()).containsExactly("notes.txt");

    fit(folder.resolve("other"), 30).succeeded();
    predict(folder.resolve("other")).succeeded();
    assertThat(fit(output, 20, "--overwrite").succeeded().out()).doesNotContain("Removed");
    assertThat(contents(output.resolve("predictions"))).containsKeys("d1.csv", "d2.csv");
  }

  @Test
  void anOverwriteThatFitsNothingCostsNothing() {
    Map<String, String> old = contents(output.resolve("estimates"));
    String[] names = output.toFile().list();
    List<String> few = new ArrayList<>(Stations.day("d1", 3, 1));
    Stations.write(input, few);
    fit(output, 20, "--overwrite").refused("Too few rows");
    few.addAll(Stations.day("d2", 3, 1));
    Stations.write(input, few);
    Outcome outcome = fit(output, 20, "--overwrite");

    assertThat(outcome.code()).isEqualTo(Main.INCOMPLETE);
    assertThat(outcome.err()).contains("Too few rows", "earlier results");
    assertThat(contents(output.resolve("estimates"))).isEqualTo(old);
    assertThat(output.toFile().list()).containsExactlyInAnyOrder(names);
  }

  @Test
  void theOldResultsOfAGroupThatFailsAreSetAside() {
    predict(output).succeeded();
    Map<String, String> old = contents(output.resolve("estimates"));
    Map<String, String> predicted = contents(output.resolve("predictions"));
    String summary = Stations.text(output.resolve("summary.csv"));
    List<String> lines = new ArrayList<>(Stations.day("d1", 40, 1));
    lines.addAll(Stations.day("d2", 3, 2));
    Stations.write(input, lines);
    Outcome outcome = fit(output, 25, "--overwrite", "--format", "parquet");

    Path aside = output.resolve("_superseded/1");
    assertThat(outcome.code()).isEqualTo(Main.INCOMPLETE);
    assertThat(outcome.err()).contains("moved to " + aside);
    assertThat(output.resolve("models").toFile().list()).containsExactly("d1.json.gz");
    assertThat(output.resolve("estimates").toFile().list()).containsExactly("d1.parquet");
    assertThat(output.resolve("predictions")).doesNotExist();
    assertThat(aside.resolve("models").toFile().list()).containsExactly("d2.json.gz");
    assertThat(contents(aside.resolve("predictions"))).isEqualTo(predicted);
    assertThat(Stations.text(aside.resolve("summary.csv"))).isEqualTo(summary);

    assertThat(fit(output, 20, "--overwrite").err()).doesNotContain("moved");
    assertThat(output.resolve("_superseded").toFile().list()).containsExactly("1");
    assertThat(contents(aside.resolve("estimates"))).containsOnlyKeys("d2.csv");
    assertThat(Stations.text(aside.resolve("estimates/d2.csv"))).isEqualTo(old.get("d2.csv"));
  }

  @Test
  void predictionsOfUnknownModelsAreSetAsideEachTime() throws IOException {
    for (int time = 1; time <= 2; time++) {
      predict(output).succeeded();
      Map<String, String> predicted = contents(output.resolve("predictions"));
      // The list as release 1.0 wrote it.
      Files.writeString(
          output.resolve(".shaplm-predict"), "predictions/d1.csv\npredictions/d2.csv\n");
      Path aside = output.resolve("_superseded/" + time);
      assertThat(fit(output, 20 + time, "--overwrite").succeeded().out())
          .contains("Moved the predictions", aside.toString());
      assertThat(output.resolve("predictions")).doesNotExist();
      assertThat(contents(aside.resolve("predictions"))).isEqualTo(predicted);
    }
  }

  @Test
  void resumeFinishesAKilledOverwrite() throws IOException {
    Path stage = output.resolve(".shaplm-next-fit");
    fit(stage, 30).succeeded();
    Map<String, String> fresh = contents(stage.resolve("estimates"));
    Files.delete(stage.resolve("_groups/d2.json"));
    assertThat(contents(output.resolve("estimates"))).isNotEqualTo(fresh);

    assertThat(fit(output, 30, "--resume").succeeded().out()).contains("1 of 2 groups already");
    assertThat(contents(output.resolve("estimates"))).isEqualTo(fresh);
    assertThat(stage).doesNotExist();
  }

  @Test
  void whatALateTwinTaskLeavesInTheStageIsNotResumed() {
    new Storage().writeText(output + "/.shaplm-next-fit/estimates/d1.csv", "late");
    assertThat(fit(output, 20, "--resume").succeeded().out()).contains("2 of 2 groups already");
    assertThat(output.resolve("estimates/d1.csv")).content().hasLineCount(41);
  }

  @Test
  void halfReplacedModelsPredictNothingUntilTheFitIsResumed() throws IOException {
    Path stage = output.resolve(".shaplm-next-fit");
    fit(stage, 30).succeeded();
    Map<String, String> fresh = contents(stage.resolve("estimates"));
    try (Stream<Path> all = Files.walk(stage)) {
      Files.write(
          stage.resolve(".ready"),
          all.filter(Files::isRegularFile)
              .map(file -> stage.relativize(file).toString())
              .filter(name -> !name.startsWith("."))
              .toList());
    }
    Files.move(
        stage.resolve("models/d1.json.gz"),
        output.resolve("models/d1.json.gz"),
        StandardCopyOption.REPLACE_EXISTING);

    predict(output).refused("--resume");
    assertThat(fit(output, 30, "--resume").succeeded().out()).contains("2 of 2 groups already");
    assertThat(contents(output.resolve("estimates"))).isEqualTo(fresh);
    predict(output).succeeded();
  }

  private Outcome fit(Path target, int bandwidth, Object... more) {
    Stream<Object> usual =
        Stream.of("--group", "day", "--method", "gwr", "--no-report", "--bandwidth", bandwidth);
    return Stations.fit(input, target, Stream.concat(usual, Stream.of(more)).toArray());
  }

  private Outcome predict(Path model) {
    return Outcome.of("predict", "--model", model, "--input", input, "--output", output);
  }
}
