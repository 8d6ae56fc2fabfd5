package org.shaplm.model;

import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;

/** Predicts from a row's inputs, through a model's formula if it has one. */
@Internal
public final class Forecaster {
  private final FittedModel model;
  private final Predictor predictor;
  private final Encoding encoding;

  /** For each slope that is reported, its index in the model, or -1. */
  private final int[] source;

  private final boolean rearranges;

  /** The slopes are reported under these names, of which the model may lack some. */
  public Forecaster(FittedModel model, Predictor predictor, List<String> slopes) {
    this.model = model;
    this.predictor = predictor;
    Formula formula = model.formula();
    encoding = new Encoding(formula == null ? Formula.plain(model.covariates()) : formula);
    source = slopes.stream().mapToInt(model.covariates()::indexOf).toArray();
    rearranges = !slopes.equals(model.covariates());
  }

  public Encoding encoding() {
    return encoding;
  }

  /** The first input that stands in the way of a prediction, or -1. */
  public int obstacle(double[] inputs) {
    for (int k = 0; k < inputs.length; k++) {
      if (Double.isNaN(inputs[k]) || encoding.isFaulty(k, inputs[k])) {
        return k;
      }
    }
    return -1;
  }

  /** At the user's coordinates and on the response's own scale; NaN if there is an obstacle. */
  public Prediction at(double x, double y, double[] inputs) {
    double[] point = model.plane().forward(x, y);
    Prediction fitted = asFitted(point[0], point[1], encoding.encode(inputs));
    // A class of which the fit saw only one level has no covariate to carry a NaN.
    double none = Double.NaN;
    return reported(
        obstacle(inputs) < 0
            ? fitted
            : new Prediction(none, none, none, none, fitted.coefficients()));
  }

  /** At a point of the working plane, from the covariates and on the scale of the fit. */
  public Prediction asFitted(double u, double v, double[] covariates) {
    return model.surface().predict(u, v, model.domain(), predictor, covariates);
  }

  /** On the response's own scale. A slope that the model lacks is NaN, and its cluster 0. */
  public Prediction reported(Prediction fitted) {
    Prediction own = encoding.formula().response().restore(fitted);
    if (!rearranges) {
      return own;
    }
    LocalCoefficients at = own.coefficients();
    boolean parts = at.interceptCluster() > 0;
    return new Prediction(
        own.value(),
        own.standardError(),
        own.lower(),
        own.upper(),
        new LocalCoefficients(
            at.intercept(),
            arranged(at.beta()),
            Arrays.stream(source)
                .map(k -> k < 0 || at.cluster().length == 0 ? 0 : at.cluster()[k])
                .toArray(),
            parts ? arranged(at.drift()) : at.drift(),
            at.interceptCluster()));
  }

  private double[] arranged(double[] values) {
    return Arrays.stream(source).mapToDouble(k -> k < 0 ? Double.NaN : values[k]).toArray();
  }
}
