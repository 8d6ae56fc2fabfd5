package org.shaplm.model;

import java.io.Serializable;
import org.shaplm.geometry.Domain;

/** An intercept and coefficients as functions of place, in the user's units. */
public interface Surface extends Serializable {
  /** The coefficients at a point of the working plane. */
  LocalCoefficients at(double u, double v, Domain domain, Predictor predictor);

  /**
   * The prediction at a point of the working plane.
   *
   * @since 1.1
   */
  default Prediction predict(
      double u, double v, Domain domain, Predictor predictor, double[] covariates) {
    LocalCoefficients local = at(u, v, domain, predictor);
    return new Prediction(local.predict(covariates), Double.NaN, Double.NaN, Double.NaN, local);
  }

  /**
   * The same for a reading at a named station, whose lasting effect a pooled fit may know.
   *
   * @since 1.1
   */
  default Prediction predictAtStation(
      String id, double u, double v, Domain domain, Predictor predictor, double[] covariates) {
    return predict(u, v, domain, predictor, covariates);
  }
}
