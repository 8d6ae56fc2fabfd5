package org.shaplm.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;

/**
 * All that prediction needs. Immutable and safe to share between threads. Coordinates are the
 * user's, of the kind that was fitted.
 *
 * @param options the settings and seed, as {@link FitOptions#describe} gives them
 * @param provenance absent from models that release 1.0 saved
 */
public record FittedModel(
    Map<String, String> options,
    List<String> covariates,
    Plane plane,
    Domain domain,
    Surface surface,
    @Nullable Provenance provenance)
    implements Serializable {

  public FittedModel {
    options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    covariates = List.copyOf(covariates);
    if (provenance != null && provenance.ranges().size() != covariates.size()) {
      throw new IllegalArgumentException("its ranges do not match its covariates.");
    }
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
    return new FittedModel(options, covariates, plane, domain, surface, named);
  }

  /** Predicts with the {@link Predictor#BLENDED} coefficients. */
  public double predict(double x, double y, double... values) {
    return at(x, y, Predictor.BLENDED).predict(values);
  }

  /**
   * A prediction with its error and 95% interval, and the coefficients behind it.
   *
   * @since 1.1
   */
  public Prediction prediction(double x, double y, Predictor predictor, double... values) {
    double[] point = plane.forward(x, y);
    return surface.predict(point[0], point[1], domain, predictor, values);
  }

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
    double[] point = plane.forward(x, y);
    return !domain.contains(point[0], point[1]);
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
