package org.shaplm.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Predictor;
import org.shaplm.spline.Spline;

/**
 * The auto preset's coefficients over a lattice, from the model that predicts. Their jumps are kept
 * apart as steps, so that interpolation does not blur them.
 */
final class FieldGrids {
  private final Lattice lattice;
  private final boolean[] inside;
  private final FittedModel model;
  private final FieldParts parts;
  private final Map<List<Double>, LocalCoefficients> known = new HashMap<>();

  FieldGrids(FittedModel model, FieldParts parts, Lattice lattice, boolean[] inside) {
    this.model = model;
    this.parts = parts;
    this.lattice = lattice;
    this.inside = inside;
  }

  Spline spline() {
    return parts.spline();
  }

  Layer.Grid slope(int covariate) {
    double[] level = parts.terms().get(covariate).level();
    return grid(
        at -> at.beta()[covariate] - fromFirst(level, at.cluster()[covariate]),
        step(covariate, level).toList());
  }

  /** It jumps along the slopes' borders as well as its own. */
  Layer.Grid intercept() {
    List<FieldParts.Term> terms = parts.terms();
    return grid(
        at -> {
          double value = at.intercept();
          for (int k = 0; k < terms.size(); k++) {
            int id = k < at.cluster().length ? at.cluster()[k] : at.interceptCluster();
            value -= fromFirst(terms.get(k).offset(), id);
          }
          return value;
        },
        IntStream.range(0, terms.size())
            .boxed()
            .flatMap(k -> step(k, terms.get(k).offset()))
            .toList());
  }

  private Layer.Grid grid(ToDoubleFunction<LocalCoefficients> part, List<Layer.Step> steps) {
    double[] values = lattice.evaluate(inside, (x, y) -> part.applyAsDouble(at(x, y)));
    return new Layer.Grid(lattice, Packed.of(values, 3), steps);
  }

  /** All the layers ask for the same places. */
  private LocalCoefficients at(double x, double y) {
    return known.computeIfAbsent(
        List.of(x, y), place -> model.surface().at(x, y, model.domain(), Predictor.CLUSTERED));
  }

  private static Stream<Layer.Step> step(int tiling, double[] byCluster) {
    List<Double> rises =
        IntStream.rangeClosed(1, byCluster.length)
            .mapToObj(id -> fromFirst(byCluster, id))
            .toList();
    return rises.size() > 1 ? Stream.of(new Layer.Step(tiling, rises)) : Stream.empty();
  }

  private static double fromFirst(double[] byCluster, int id) {
    return byCluster[id - 1] - byCluster[0];
  }
}
