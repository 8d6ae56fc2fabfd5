package org.shaplm.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;

/**
 * All that prediction needs. Immutable and safe to share between threads. Coordinates are the
 * user's, of the kind that was fitted.
 *
 * @param options the settings and seed, as {@link FitOptions#describe} gives them
 * @param provenance absent from models that release 1.0 saved
 * @param formula how the covariates and the response are made from columns; absent if they are
 *     plain columns
 * @param fallback absent unless a covariate may be missing
 */
public record FittedModel(
    Map<String, String> options,
    List<String> covariates,
    Plane plane,
    Domain domain,
    Surface surface,
    @Nullable Provenance provenance,
    @Nullable Formula formula,
    @Nullable Fallback fallback)
    implements Serializable {

  public FittedModel {
    options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    covariates = List.copyOf(covariates);
    if (provenance != null && provenance.ranges().size() != covariates.size()) {
      throw new IllegalArgumentException("its ranges do not match its covariates.");
    }
    List<String> given = fallback == null ? covariates : fallback.given();
    if (!given.containsAll(covariates)) {
      throw new IllegalArgumentException("its fallback does not match its covariates.");
    }
    if (formula != null && !new Encoding(formula).names().equals(given)) {
      throw new IllegalArgumentException("its formula does not match its covariates.");
    }
  }

  /** A model of plain columns. */
  public FittedModel(
      Map<String, String> options,
      List<String> covariates,
      Plane plane,
      Domain domain,
      Surface surface,
      @Nullable Provenance provenance) {
    this(options, covariates, plane, domain, surface, provenance, null, null);
  }

  /** A model of unknown provenance. */
  public FittedModel(
      Map<String, String> options,
      List<String> covariates,
      Plane plane,
      Domain domain,
      Surface surface) {
    this(options, covariates, plane, domain, surface, null);
  }

  /**
   * The same model, with the system of its coordinates named.
   *
   * @throws IllegalStateException if it has no provenance
   * @since 1.1
   */
  public FittedModel withCrs(String crs) {
    if (provenance == null) {
      throw new IllegalStateException("The model has no provenance to add a system to.");
    }
    Provenance named = new Provenance(provenance.version(), crs, provenance.ranges());
    return new FittedModel(options, covariates, plane, domain, surface, named, formula, fallback);
  }

  /**
   * The same model with another formula. With none, it takes the terms' own values and predicts on
   * the scale that was fitted.
   *
   * @since 1.1
   */
  public FittedModel withFormula(@Nullable Formula other) {
    return new FittedModel(
        options, covariates, plane, domain, surface, provenance, other, fallback);
  }

  /**
   * The covariates whose values a prediction takes, in order. They are the {@link #covariates}, and
   * any optional one that too few rows had for a slope.
   *
   * @since 1.1
   */
  public List<String> given() {
    return fallback == null ? covariates : fallback.given();
  }

  /**
   * The formula, or else the one that takes the covariates as they are.
   *
   * @since 1.1
   */
  public Formula terms() {
    return formula != null
        ? formula
        : Formula.plain(given()).withOptional(fallback == null ? List.of() : fallback.optional());
  }

  /** This model, unless its fallback was fitted over a larger domain. */
  FittedModel widest() {
    FittedModel other = fallback == null ? null : fallback.model();
    return other != null && other.area() > area() ? other : this;
  }

  private double area() {
    return domain.area() * plane.scale() * plane.scale();
  }

  /**
   * Predicts with the {@link Predictor#BLENDED} coefficients.
   *
   * @throws InputException if the model has a formula, and so needs its inputs by name
   */
  public double predict(double x, double y, double... values) {
    requirePlain();
    return fallback == null
        ? at(x, y, Predictor.BLENDED).predict(values)
        : prediction(x, y, Predictor.BLENDED, values).value();
  }

  /**
   * A prediction with its error and 95% interval, and the coefficients behind it. Where an optional
   * covariate is NaN, all but the coefficients come from the {@link Fallback}.
   *
   * @throws InputException if the model has a formula, and so needs its inputs by name
   * @since 1.1
   */
  public Prediction prediction(double x, double y, Predictor predictor, double... values) {
    requirePlain();
    if (fallback != null) {
      if (values.length != given().size()) {
        throw new IllegalArgumentException(
            "The model takes " + given() + ", not " + values.length + " values");
      }
      return new Forecaster(this, predictor, covariates).at(x, y, values);
    }
    double[] point = plane.forward(x, y);
    return surface.predict(point[0], point[1], domain, predictor, values);
  }

  /**
   * A prediction from the columns as a table has them, on the response's own scale. Any formula is
   * applied.
   *
   * @param inputs by column: a number, or a class as text, a code or a boolean
   * @throws InputException if one is absent, or is a class that the fit did not see
   * @since 1.1
   */
  public Prediction prediction(double x, double y, Map<String, ? extends @Nullable Object> inputs) {
    Forecaster forecaster = new Forecaster(this, Predictor.BLENDED, covariates);
    return forecaster.at(x, y, forecaster.encoding().values(inputs));
  }

  /**
   * The same for a reading at a named station. If a pooled fit saw that station at this place, its
   * lasting effect is in the intercept and its own noise in the error.
   *
   * @since 1.1
   */
  public Prediction predictionAtStation(
      String id, double x, double y, Map<String, ? extends @Nullable Object> inputs) {
    Forecaster forecaster = new Forecaster(this, Predictor.BLENDED, covariates);
    return forecaster.at(id, x, y, forecaster.encoding().values(inputs));
  }

  /** Bare numbers could be the columns or the terms, and the wrong guess would go unnoticed. */
  private void requirePlain() {
    if (formula != null && !formula.isPlain()) {
      throw new InputException(
          "This model has classes, terms or a transformed response. Give the columns "
              + formula.inputs().stream().map(Input::name).toList()
              + " by name, to prediction(x, y, Map).");
    }
  }

  /** The coefficients of {@link #covariates}, on the scale that was fitted. */
  public LocalCoefficients at(double x, double y, Predictor predictor) {
    double[] point = plane.forward(x, y);
    return surface.at(point[0], point[1], domain, predictor);
  }

  /**
   * How each covariate's slope changes from place to place; empty unless the auto preset was
   * fitted.
   *
   * @since 1.1
   */
  public List<CoefficientKind> kinds() {
    return surface instanceof FieldSurface fields ? fields.kinds() : List.of();
  }

  /** Whether the place lies beyond the domain, so that a prediction there extrapolates. */
  public boolean isOutside(double x, double y) {
    FittedModel widest = widest();
    double[] point = widest.plane.forward(x, y);
    return !widest.domain.contains(point[0], point[1]);
  }

  /**
   * The range over which a covariate was fitted, if the model records it.
   *
   * @since 1.1
   */
  public @Nullable Range range(int covariate) {
    return provenance == null ? null : provenance.ranges().get(covariate);
  }

  /**
   * Whether a covariate's value is {@linkplain Range#isFar far} outside its fitted range, so that a
   * prediction from it is not to be trusted. Never, if the model records no range.
   *
   * @since 1.1
   */
  public boolean isFar(int covariate, double value) {
    Range range = range(covariate);
    return range != null && range.isFar(value);
  }
}
