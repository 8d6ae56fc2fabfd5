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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Points;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** A saved model of the auto preset goes on predicting what it did. */
class FormatTwoTest {
  private static final Path FIXTURES = Path.of("src/test/resources/org/shaplm/io/format-2");
  private static final Path MODEL = FIXTURES.resolve("auto.json.gz");
  private static final Path PREDICTIONS = FIXTURES.resolve("predictions.csv");
  private static final Storage STORAGE = new Storage();

  @TempDir Path folder;

  /** {@code -Dshaplm.rewriteFormat2=true} is only for as long as no release has this format. */
  @BeforeAll
  static void rewriteIfAsked() throws IOException {
    if (!Boolean.getBoolean("shaplm.rewriteFormat2")) {
      return;
    }
    Simulation drawn = new Scenario(Layout.HORSESHOE, 400, 2, 10, Noise.GAUSSIAN).draw(1);
    Observations plain = drawn.observations();
    Points at = plain.points();
    double[] y = plain.response().clone();
    Arrays.setAll(y, i -> y[i] + 2 * Math.sin(4 * at.x()[i]) * plain.covariate(1)[i]);
    Observations data =
        Observations.planar(at.x(), at.y(), y)
            .withCovariate("x1", plain.covariate(0))
            .withCovariate("x2", plain.covariate(1));
    FitOptions options = FitOptions.builder().barrier(true).build();
    FittedModel model =
        Estimators.fit(data, drawn.outline(), options, TrialRunner.sequential()).model();
    FitColumns columns =
        new FitColumns("s1", "s2", false, "y", model.covariates(), null, null, null);
    new SavedModel("all", columns, model).write(STORAGE, MODEL.toString());
    List<String> lines =
        new ArrayList<>(List.of("x,y,x1,x2,prediction,se,upper,beta_x2,drift_x2,cluster_x1"));
    Random random = new Random(1);
    for (int i = 0; i < 40; i++) {
      double[] input = random.doubles(4).map(value -> Math.rint(1000 * value) / 1000).toArray();
      lines.add(
          DoubleStream.concat(Arrays.stream(input), Arrays.stream(answers(model, input)))
              .mapToObj(Double::toString)
              .collect(Collectors.joining(",")));
    }
    Files.write(PREDICTIONS, lines);
  }

  private static double[] answers(FittedModel model, double[] input) {
    Prediction p = model.prediction(input[0], input[1], Predictor.BLENDED, input[2], input[3]);
    LocalCoefficients at = p.coefficients();
    return new double[] {
      p.value(), p.standardError(), p.upper(), at.beta()[1], at.drift()[1], at.cluster()[0]
    };
  }

  @Test
  void theFilePredictsAsItDid() throws IOException {
    FittedModel model = SavedModel.read(STORAGE, MODEL.toString()).model();
    assertThat(model.kinds()).anyMatch(CoefficientKind::drifts).anyMatch(CoefficientKind::jumps);
    List<String> lines = Files.readAllLines(PREDICTIONS);
    assertThat(lines).hasSize(41);
    for (String line : lines.subList(1, lines.size())) {
      double[] cells = Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      assertThat(answers(model, cells))
          .containsExactly(Arrays.copyOfRange(cells, 4, cells.length), within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "residual | :\\[ | :[1,",
        "carriers | :\\[\\[ | :[[1,",
        "offset | :\\[ | :[1,",
        "cluster | :\\[\\d+ | :[99",
        "site | :\\[0 | :[7",
        "spread | :\\[ | :[-",
        "carrier | :\\d+ | :9",
        "range | : | :-",
        "shape | :\"matern | :\"cubic"
      })
  void aDamagedMemberIsRefusedByName(String member, String from, String to) throws IOException {
    Path file = folder.resolve("edited.json.gz");
    String name = '"' + member + '"';
    try (InputStream in = new GZIPInputStream(Files.newInputStream(MODEL));
        OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(
          new String(in.readAllBytes(), UTF_8)
              .replaceFirst(name + from, name + to)
              .getBytes(UTF_8));
    }
    assertThatThrownBy(() -> SavedModel.read(STORAGE, file.toString()))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("edited.json.gz is a damaged model", member);
  }
}
