package org.shaplm.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

class FittedModelTest {
  private static final Simulation DRAWN =
      new Scenario(Layout.HORSESHOE, 80, 2, 10, Noise.GAUSSIAN).draw(3);

  @ParameterizedTest
  @EnumSource(Method.class)
  void nothingThatAModelHandsOutCanChangeItOrALaterFit(Method method)
      throws ReflectiveOperationException {
    FitOptions options = FitOptions.builder().method(method).trees(1).build();
    FittedModel model = fit(options);
    List<Object> before = answers(model);

    assertThat(scribble(model)).isGreaterThan(5);

    assertThat(answers(model)).isEqualTo(before);
    assertThat(answers(fit(options))).isEqualTo(before);
  }

  @Test
  void anOutlineAndAModelKeepNothingOfTheirCallers() {
    double[] ring = {0, 0, 1, 0, 1, 1};
    Outline outline = Outline.polygon(ring);
    ring[2] = 5;
    assertThat(outline).isEqualTo(Outline.polygon(new double[] {0, 0, 1, 0, 1, 1}));

    double[] x = {0, 1};
    double[][] beta = {{2, 3}};
    ClusterSurface.Layer layer = new ClusterSurface.Layer(null, new double[2], beta);
    Surface surface =
        new ClusterSurface(new Points(x, new double[2]), new int[][] {{1, 2}}, layer, null);
    List<String> names = new ArrayList<>(List.of("a"));
    FittedModel model =
        new FittedModel(
            Map.of(), names, new Plane(false, 0, 0, 0, 0, 1), Domain.of(outline), surface);
    x[0] = 9;
    beta[0][0] = 9;
    names.clear();
    assertThat(model.predict(0.1, 0, 10)).isEqualTo(20);
    assertThat(model.covariates()).containsExactly("a");
    assertThat(model.isFar(0, 1e9)).isFalse();
  }

  @Test
  void recordsItsVersionAndEachCovariatesRange() throws IOException {
    FittedModel model = fit(FitOptions.builder().method(Method.GWR).build());
    double[] sorted = Arrays.stream(DRAWN.observations().covariate(1)).sorted().toArray();
    double width = sorted[79] - sorted[0];

    assertThat(model.range(1)).isEqualTo(new Range(sorted[0], sorted[79]));
    assertThat(model.isFar(1, sorted[79] + 0.4 * width)).isFalse();
    assertThat(model.isFar(1, sorted[79] + 0.6 * width)).isTrue();
    assertThat(model.isFar(1, sorted[0] - 0.6 * width)).isTrue();
    assertThat(model.isFar(1, Double.NaN)).isFalse();
    assertThat(Files.readString(Path.of("pom.xml")))
        .containsPattern("shaplm</artifactId>\\s*<version>" + model.provenance().version() + "<");
  }

  private static FittedModel fit(FitOptions options) {
    return Estimators.fit(DRAWN.observations(), DRAWN.outline(), options, TrialRunner.sequential())
        .model();
  }

  private static List<Object> answers(FittedModel model) {
    List<Object> answers =
        new ArrayList<>(List.of(model.domain().area(), model.domain().outline().hashCode()));
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      for (Predictor predictor : Predictor.values()) {
        LocalCoefficients local = model.at(x, y, predictor);
        answers.addAll(
            List.of(local.predict(new double[] {1, 2}), Arrays.toString(local.cluster())));
      }
      answers.add(model.isOutside(x, y));
    }
    return answers;
  }

  /** Overwrites and counts every array and geometry that public accessors lead to. */
  private static int scribble(Object value) throws ReflectiveOperationException {
    List<Object> parts = new ArrayList<>();
    if (value instanceof double[] numbers) {
      Arrays.fill(numbers, 7);
    } else if (value instanceof int[] numbers) {
      Arrays.fill(numbers, 0);
    } else if (value instanceof Geometry geometry) {
      geometry.apply(AffineTransformation.scaleInstance(3, 3));
    } else if (value instanceof Object[] array) {
      parts.addAll(Arrays.asList(array));
    } else if (value instanceof List<?> list) {
      parts.addAll(list);
    } else if (value == null
        || value instanceof Enum<?>
        || !value.getClass().getName().startsWith("org.shaplm")) {
      return 0;
    } else {
      for (var accessor : value.getClass().getDeclaredMethods()) {
        boolean open =
            Modifier.isPublic(accessor.getModifiers())
                && !Modifier.isStatic(accessor.getModifiers());
        if (open
            && accessor.getParameterCount() == 0
            && accessor.getReturnType() != value.getClass()) {
          accessor.setAccessible(true);
          parts.add(accessor.invoke(value));
        }
      }
    }
    int count = parts.isEmpty() ? 1 : 0;
    for (Object part : parts) {
      count += scribble(part);
    }
    return count;
  }
}
