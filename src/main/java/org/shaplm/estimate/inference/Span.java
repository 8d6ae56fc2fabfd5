package org.shaplm.estimate.inference;

import org.apache.commons.math3.distribution.TDistribution;
import org.shaplm.model.Inference;

/** The values from one to another. */
record Span(double lower, double upper) {
  static Span at(double value) {
    return new Span(value, value);
  }

  Span with(Span other) {
    return new Span(Math.min(lower, other.lower), Math.max(upper, other.upper));
  }

  /** The 95% interval of estimates in this span that have this error. */
  Span widened(double error, TDistribution student) {
    double margin = student.inverseCumulativeProbability(1 - Inference.LEVEL / 2) * error;
    return new Span(lower - margin, upper + margin);
  }

  /** The level at which that interval would just reach 0, from the given estimate's side. */
  double p(double estimate, double error, TDistribution student) {
    double gap = estimate > 0 ? lower : -upper;
    return gap > 0 ? 2 * student.cumulativeProbability(-gap / error) : 1;
  }
}
