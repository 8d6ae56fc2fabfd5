package org.shaplm.model;

/** The estimators that the paper compares. */
public enum Method {
  /** A spline intercept, and coefficients clustered by the forest lasso. */
  SHAPLM,
  /** The forest lasso with a fused intercept in place of the spline. */
  PSCCM,
  /** A spline intercept, and coefficients fused over the whole neighbour graph. */
  GRAPH_LASSO,
  /** Geographically weighted regression. */
  GWR
}
