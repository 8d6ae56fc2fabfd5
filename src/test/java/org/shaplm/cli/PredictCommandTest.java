package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.cli.Stations.column;
import static org.shaplm.cli.Stations.numbers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredictCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"shaplm", "psccm", "graph-lasso", "gwr"})
  void aSavedModelReproducesItsFittedValues(String method) {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", 100, 1));
    Stations.fit(input, folder, "--method", method, "--trees", 2, "--center").succeeded();
    Outcome.of(
            "predict",
            "--model",
            folder,
            "--input",
            input,
            "--output",
            folder,
            "--predictor",
            "clustered",
            "--coefficients")
        .succeeded();

    Path estimates = folder.resolve("estimates/all.csv");
    Path predictions = folder.resolve("predictions/all.csv");
    assertThat(Stations.text(predictions)).startsWith(Stations.HEADER + ",prediction,outside,");
    assertThat(numbers(predictions, "prediction"))
        .containsExactly(numbers(estimates, "fitted"), within(1e-8));
    assertThat(numbers(predictions, "beta_a"))
        .containsExactly(numbers(estimates, "beta_a"), within(1e-8));
    assertThat(Stations.text(estimates)).contains(method.equals("gwr") ? "se_a" : "cluster_a");
  }

  @Test
  void aTableWhollyOutsideTheDomainGetsAWarning() {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", 30, 1));
    Stations.fit(input, folder, "--method", "gwr").succeeded();
    Path places = folder.resolve("new.csv");
    Object[] predict = {
      "predict", "--model", folder, "--input", places, "--output", folder, "--overwrite"
    };
    Stations.writeText(places, "x,y,a,b\n40,7,1,0\n");
    assertThat(Outcome.of(predict).succeeded().err()).contains("x and y are swapped");
    Stations.writeText(places, "x,y,a,b\n40,7,1,0\n0.5,0.5,1,0\n");
    assertThat(Outcome.of(predict).succeeded().err()).isEmpty();
  }

  @Test
  void everyRowIsKeptAndThoseWithoutAPredictionSayWhy() {
    List<String> lines = new ArrayList<>(Stations.day("2017-10-13", 100, 1));
    lines.addAll(Stations.day("2017-10-14", 100, 2));
    Stations.fit(
            Stations.write(folder.resolve("in.csv"), lines), folder, "--group", "day", "--trees", 2)
        .succeeded();
    Path places =
        Stations.writeText(
            folder.resolve("new.csv"),
            "b,a,y,x,day,prediction\n"
                + "0,1,0.5,0.1,13/10/2017,old\n"
                + "0,,0.5,0.1,13/10/2017,\n"
                + "0,1,0.5,3,13/10/2017,\n"
                + "0,1,0.5,0.9,14/10/2017,\n"
                + "0,1,0.5,0.1,15/10/2017,\n");

    Outcome outcome =
        Outcome.of("predict", "--model", folder, "--input", places, "--output", folder);
    assertThat(outcome.code()).isEqualTo(Main.INCOMPLETE);
    assertThat(outcome.err())
        .contains("no model for 1 group: 2017-10-15", "2 rows could not be predicted");
    Path first = folder.resolve("predictions/2017-10-13.csv");
    assertThat(column(first, "note")).containsExactly("", "no a", "");
    assertThat(column(first, "outside")).containsExactly("false", "false", "true");
    assertThat(column(first, "input_prediction")).containsExactly("old", "", "");
    assertThat(Double.parseDouble(column(first, "prediction").get(0))).isCloseTo(2.5, within(0.3));
    assertThat(numbers(folder.resolve("predictions/2017-10-14.csv"), "prediction")[0])
        .isCloseTo(-0.5, within(0.3));
    assertThat(column(folder.resolve("predictions/2017-10-15.csv"), "note"))
        .containsExactly("no model for 2017-10-15");

    Outcome.of("predict", "--model", folder, "--input", places, "--output", folder)
        .refused("--overwrite");
    Stations.writeText(places, "x,y,a,b\n0.1,0.5,1,0\n");
    Outcome.of("predict", "--model", folder, "--input", places, "--output", folder, "--overwrite")
        .refused("--use");
    Outcome.of(
            "predict",
            "--model",
            folder,
            "--input",
            places,
            "--output",
            folder,
            "--overwrite",
            "--use",
            "2017-10-14")
        .succeeded();
    assertThat(folder.resolve("predictions").toFile().list()).containsExactly("2017-10-14.csv");
    assertThat(folder.resolve("estimates").toFile().list()).hasSize(2);
  }
}
