package org.shaplm.model;

import java.util.Locale;

/**
 * How a coefficient changes from place to place.
 *
 * @since 1.1
 */
public enum CoefficientKind {
  /** One value everywhere. */
  CONSTANT,
  /** It drifts, and has no jump. */
  SMOOTH,
  /** It is constant on each of several clusters. */
  CLUSTERED,
  /** It drifts, and jumps between clusters. */
  BOTH;

  public static CoefficientKind of(boolean drifts, boolean jumps) {
    if (jumps) {
      return drifts ? BOTH : CLUSTERED;
    }
    return drifts ? SMOOTH : CONSTANT;
  }

  /** As outputs spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean drifts() {
    return this == SMOOTH || this == BOTH;
  }

  public boolean jumps() {
    return this == CLUSTERED || this == BOTH;
  }
}
