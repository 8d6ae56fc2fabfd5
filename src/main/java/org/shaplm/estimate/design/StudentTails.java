package org.shaplm.estimate.design;

import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.Internal;

/** A Student-t distribution about zero, fitted by maximum likelihood to squared errors. */
@Internal
public record StudentTails(double variance, double dof) {
  /**
   * Tries the degrees of freedom in rising order, until the likelihood falls.
   *
   * @param least a floor for the squared scale
   */
  public static StudentTails of(double[] squares, List<Double> choices, double least) {
    StudentTails best = given(squares, choices.get(0), least);
    double highest = best.logLikelihood(squares);
    for (double dof : choices.subList(1, choices.size())) {
      StudentTails next = given(squares, dof, least);
      double likelihood = next.logLikelihood(squares);
      if (likelihood <= highest) {
        break;
      }
      best = next;
      highest = likelihood;
    }
    return best;
  }

  /** Finds the scale by its fixed point. */
  private static StudentTails given(double[] squares, double dof, double least) {
    double variance = Math.max(least, Scale.mean(squares));
    for (int iteration = 0; iteration < 100; iteration++) {
      double sum = 0;
      for (double square : squares) {
        sum += square / (dof + square / variance);
      }
      double before = variance;
      variance = Math.max(least, (dof + 1) * sum / squares.length);
      if (variance > 0.998 * before) {
        break;
      }
    }
    return new StudentTails(variance, dof);
  }

  private double logLikelihood(double[] squares) {
    double constant =
        Gamma.logGamma((dof + 1) / 2)
            - Gamma.logGamma(dof / 2)
            - StrictMath.log(dof * variance) / 2;
    double sum = squares.length * constant;
    for (double square : squares) {
      sum -= (dof + 1) / 2 * FastMath.log(1 + square / (dof * variance));
    }
    return sum;
  }
}
