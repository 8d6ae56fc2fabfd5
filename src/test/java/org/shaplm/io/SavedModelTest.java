package org.shaplm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Method;
import org.shaplm.model.Predictor;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

class SavedModelTest {
  /**
   * Models of format 1, with what they predicted when they were written. Never write them again.
   */
  private static final String FIXTURES = "src/test/resources/org/shaplm/io/format-1/";

  private static final Storage STORAGE = new Storage();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvFileSource(files = FIXTURES + "predictions.csv", numLinesToSkip = 1)
  void oldFilesPredictAsTheyDid(
      String name,
      Predictor predictor,
      double x,
      double y,
      double x1,
      double x2,
      double expected,
      boolean outside) {
    FittedModel model = SavedModel.read(STORAGE, FIXTURES + name + SavedModel.EXTENSION).model();
    assertThat(model.at(x, y, predictor).predict(new double[] {x1, x2}))
        .isCloseTo(expected, within(1e-9));
    assertThat(model.isOutside(x, y)).isEqualTo(outside);
    assertThat(model.provenance()).isNull();
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void everyMethodReadsBackToTheLastBit(Method method) {
    Simulation drawn = new Scenario(Layout.HORSESHOE, 120, 2, 10, Noise.GAUSSIAN).draw(3);
    FitOptions options = FitOptions.builder().method(method).trees(2).seed(Long.MAX_VALUE).build();
    FittedModel model =
        Estimators.fit(drawn.observations(), drawn.outline(), options, TrialRunner.sequential())
            .model();
    FitColumns columns =
        new FitColumns("s1", "s2", false, "y", List.of("x1", "x2"), null, "id", "day");
    new SavedModel("a \"day\"", columns, model).write(STORAGE, folder + "/m.json.gz");

    SavedModel saved = SavedModel.read(STORAGE, folder + "/m.json.gz");
    assertThat(saved.group()).isEqualTo("a \"day\"");
    assertThat(saved.columns()).isEqualTo(columns);
    assertThat(saved.model().options()).containsExactlyEntriesOf(options.describe());
    assertThat(saved.model().provenance()).isNotNull().isEqualTo(model.provenance());
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      double x = 1.2 * random.nextDouble() - 0.1;
      double y = 1.2 * random.nextDouble() - 0.1;
      assertThat(saved.model().predict(x, y, 0.3, -2)).isEqualTo(model.predict(x, y, 0.3, -2));
      assertThat((Double) saved.model().prediction(x, y, Predictor.BLENDED, 0.3, -2).upper())
          .isEqualTo((Double) model.prediction(x, y, Predictor.BLENDED, 0.3, -2).upper());
      assertThat(saved.model().isOutside(x, y)).isEqualTo(model.isOutside(x, y));
    }
  }

  @Test
  void aCutOffFileIsRefusedByName() throws IOException {
    byte[] whole = Files.readAllBytes(Path.of(FIXTURES, "psccm.json.gz"));
    for (int missing = 1; missing <= whole.length; missing += missing < 20 ? 1 : 97) {
      Path file =
          Files.write(folder.resolve("cut.json.gz"), Arrays.copyOf(whole, whole.length - missing));
      assertThatThrownBy(() -> SavedModel.read(STORAGE, file.toString()))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("cut.json.gz", "cut off");
    }
  }

  @Test
  void aNewerOrAlteredFileIsRefusedByName() {
    assertThatThrownBy(() -> readEdited("\"version\":1", "\"version\":3"))
        .hasMessageContainingAll("edited.json.gz", "format 3", "Upgrade");
    assertThatThrownBy(() -> readEdited("shaplm-model", "other"))
        .hasMessageContainingAll("edited.json.gz", "not a SHAPLM model");
    assertThatThrownBy(() -> readEdited("\"offset\":[", "\"offset\":[1,"))
        .hasMessageContainingAll("edited.json.gz", "offset");
  }

  private void readEdited(String from, String to) throws IOException {
    Path file = folder.resolve("edited.json.gz");
    try (InputStream in =
            new GZIPInputStream(Files.newInputStream(Path.of(FIXTURES, "psccm.json.gz")));
        OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(new String(in.readAllBytes(), UTF_8).replace(from, to).getBytes(UTF_8));
    }
    SavedModel.read(STORAGE, file.toString());
  }
}
