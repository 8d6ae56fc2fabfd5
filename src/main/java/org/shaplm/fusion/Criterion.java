package org.shaplm.fusion;

/** An information criterion of the form {@code log(rss / n) + charge * df / n}; lower is better. */
public enum Criterion {
  /** The modified BIC of Wang, Li and Leng (2009). */
  MBIC,
  BIC,
  AIC;

  /** Below this share of a unit-variance response, a residual is rounding error. */
  private static final double NOISE_FLOOR = 1e-14;

  /** Scores a fit of a standardised response with {@code covariates} fused coefficients. */
  public double score(double rss, double df, int rows, int covariates) {
    double charge =
        switch (this) {
          case MBIC -> Math.log(Math.log((double) rows * covariates)) * Math.log(rows);
          case BIC -> Math.log(rows);
          case AIC -> 2;
        };
    return Math.log(Math.max(rss / rows, NOISE_FLOOR)) + charge * df / rows;
  }
}
