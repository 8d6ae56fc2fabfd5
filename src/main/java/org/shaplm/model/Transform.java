package org.shaplm.model;

import java.util.Locale;

/**
 * A function that a {@link Formula} applies to a covariate or to the response.
 *
 * @since 1.1
 */
public enum Transform {
  NONE,
  /** The natural logarithm. */
  LOG,
  /** The natural logarithm of one more than the value. */
  LOG1P,
  SQRT;

  /** As terms spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The term of this function of a column, such as {@code log(x)}. */
  public String of(String column) {
    return this == NONE ? column : word() + "(" + column + ")";
  }

  /** NaN where the function has no finite value. */
  public double apply(double value) {
    double result =
        switch (this) {
          case NONE -> value;
          case LOG -> StrictMath.log(value);
          case LOG1P -> StrictMath.log1p(value);
          case SQRT -> Math.sqrt(value);
        };
    return Double.isFinite(result) ? result : Double.NaN;
  }

  /**
   * Takes a prediction of the transformed response back to the response's own scale. The value is
   * then a median and the interval is lopsided. The error is still the root mean square of a new
   * reading's difference from the value.
   */
  public Prediction restore(Prediction fitted) {
    double value = fitted.value();
    double variance = fitted.standardError() * fitted.standardError();
    double error =
        switch (this) {
          case NONE -> fitted.standardError();
          case LOG, LOG1P ->
              StrictMath.exp(value)
                  * Math.sqrt(StrictMath.expm1(2 * variance) - 2 * StrictMath.expm1(variance / 2));
          case SQRT -> Math.sqrt(variance * (4 * invert(value) + 3 * variance));
        };
    return new Prediction(
        invert(value),
        error,
        invert(fitted.lower()),
        invert(fitted.upper()),
        fitted.coefficients());
  }

  private double invert(double value) {
    return switch (this) {
      case NONE -> value;
      case LOG -> StrictMath.exp(value);
      case LOG1P -> StrictMath.expm1(value);
      case SQRT -> Math.max(0, value) * Math.max(0, value);
    };
  }
}
