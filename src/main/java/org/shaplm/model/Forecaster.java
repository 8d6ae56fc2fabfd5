package org.shaplm.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * Predicts from a row's inputs, through a model's formula and fallback if it has them. Points of
 * the working plane are those of the {@link #frame}.
 */
@Internal
public final class Forecaster {
  private final Predictor predictor;
  private final Encoding encoding;
  private final Part main;
  private final @Nullable Part fallback;
  private final FittedModel frame;

  /** For each slope that is reported, its index in the model, or -1. */
  private final int[] source;

  private final boolean rearranges;
  private final boolean lacksSome;

  /** A model, and the index of each of its covariates among those that are given. */
  private record Part(FittedModel model, int[] index) {
    static Part of(FittedModel model, List<String> given) {
      return new Part(model, model.covariates().stream().mapToInt(given::indexOf).toArray());
    }

    double[] pick(double[] covariates) {
      double[] own = new double[index.length];
      Arrays.setAll(own, k -> covariates[index[k]]);
      return own;
    }
  }

  /** The slopes are reported under these names, of which the model may lack some. */
  public Forecaster(FittedModel model, Predictor predictor, List<String> slopes) {
    this.predictor = predictor;
    encoding = new Encoding(model.terms());
    main = Part.of(model, model.given());
    FittedModel other = model.fallback() == null ? null : model.fallback().model();
    fallback = other == null ? null : Part.of(other, model.given());
    frame = model.widest();
    source = slopes.stream().mapToInt(model.covariates()::indexOf).toArray();
    rearranges = !slopes.equals(model.covariates());
    lacksSome = model.given().size() > model.covariates().size();
  }

  public Encoding encoding() {
    return encoding;
  }

  /** The main model or its fallback, whichever covers all the rows that were fitted. */
  public FittedModel frame() {
    return frame;
  }

  /** The first input that stands in the way of a prediction, or -1. */
  public int obstacle(double[] inputs) {
    for (int k = 0; k < inputs.length; k++) {
      if (Double.isNaN(inputs[k])
          ? !encoding.formula().inputs().get(k).optional()
          : encoding.isFaulty(k, inputs[k])) {
        return k;
      }
    }
    return -1;
  }

  /** Whether a prediction does without an optional input, for want of its value or its slope. */
  public boolean isFilled(double[] inputs) {
    return lacksSome || hasNaN(inputs);
  }

  /** Whether these covariates leave the prediction to the fallback. */
  public boolean fallsBack(double[] covariates) {
    return fallback != null && hasNaN(main.pick(covariates));
  }

  /** The main model's own among the covariates. */
  public double[] own(double[] covariates) {
    return main.pick(covariates);
  }

  /** At the user's coordinates and on the response's own scale; NaN if there is an obstacle. */
  public Prediction at(double x, double y, double[] inputs) {
    return at(null, x, y, inputs);
  }

  /** The same for a reading at a station, whose effect a pooled fit may know. */
  public Prediction at(@Nullable String station, double x, double y, double[] inputs) {
    double[] point = frame.plane().forward(x, y);
    double[] covariates = encoding.encode(inputs);
    Prediction fitted =
        fallsBack(covariates)
            ? filled(station, point[0], point[1], covariates, 0, true)
            : predict(main, station, point[0], point[1], covariates);
    // A class of which the fit saw only one level has no covariate to carry a NaN.
    double none = Double.NaN;
    return reported(
        obstacle(inputs) < 0
            ? fitted
            : new Prediction(none, none, none, none, fitted.coefficients()));
  }

  /** The main model's prediction at a point of the working plane, on the scale of the fit. */
  public Prediction asFitted(double u, double v, double[] covariates) {
    return predict(main, null, u, v, covariates);
  }

  /**
   * Likewise the fallback's, moved by a shift.
   *
   * @param withCoefficients whether the coefficients, which are the main model's, are needed
   */
  public Prediction filled(
      double u, double v, double[] covariates, double shift, boolean withCoefficients) {
    return filled(null, u, v, covariates, shift, withCoefficients);
  }

  private Prediction filled(
      @Nullable String station,
      double u,
      double v,
      double[] covariates,
      double shift,
      boolean withCoefficients) {
    Prediction own = predict(fallback == null ? main : fallback, station, u, v, covariates);
    double[] unknown = new double[main.index().length];
    Arrays.fill(unknown, Double.NaN);
    double[] point = within(main.model(), u, v);
    return new Prediction(
        own.value() + shift,
        own.standardError(),
        own.lower() + shift,
        own.upper() + shift,
        withCoefficients
            ? main.model().surface().at(point[0], point[1], main.model().domain(), predictor)
            : new LocalCoefficients(Double.NaN, unknown, new int[0]));
  }

  private Prediction predict(
      Part part, @Nullable String station, double u, double v, double[] covariates) {
    FittedModel model = part.model();
    double[] point = within(model, u, v);
    double[] own = part.pick(covariates);
    return station == null
        ? model.surface().predict(point[0], point[1], model.domain(), predictor, own)
        : model
            .surface()
            .predictAtStation(station, point[0], point[1], model.domain(), predictor, own);
  }

  private double[] within(FittedModel model, double u, double v) {
    if (model.plane().equals(frame.plane())) {
      return new double[] {u, v};
    }
    double[] user = frame.plane().inverse(u, v);
    return model.plane().forward(user[0], user[1]);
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

  private static boolean hasNaN(double[] values) {
    for (double value : values) {
      if (Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }
}
