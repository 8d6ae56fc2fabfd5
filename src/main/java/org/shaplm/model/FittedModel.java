package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;

/**
 * All that prediction needs. Immutable and safe to share between threads. Coordinates are the
 * user's, of the kind that was fitted.
 *
 * @param options the settings and seed, as {@link FitOptions#describe} gives them
 */
public record FittedModel(
    Map<String, String> options,
    List<String> covariates,
    Plane plane,
    Domain domain,
    Surface surface)
    implements Serializable {

  /** Predicts with the {@link Predictor#BLENDED} coefficients. */
  public double predict(double x, double y, double... values) {
    return at(x, y, Predictor.BLENDED).predict(values);
  }

  public LocalCoefficients at(double x, double y, Predictor predictor) {
    double[] point = plane.forward(x, y);
    return surface.at(point[0], point[1], domain, predictor);
  }

  /** Whether the place lies beyond the domain, so that a prediction there extrapolates. */
  public boolean isOutside(double x, double y) {
    double[] point = plane.forward(x, y);
    return !domain.contains(point[0], point[1]);
  }
}
