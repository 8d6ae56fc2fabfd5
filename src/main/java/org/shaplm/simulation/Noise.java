package org.shaplm.simulation;

import java.util.SplittableRandom;
import org.shaplm.Internal;

/**
 * The errors of a simulation. Their variance, averaged over the unit square, is the paper's 0.1.
 */
@Internal
public enum Noise {
  GAUSSIAN,
  /** Student's t with 3 degrees of freedom, whose scale doubles from west to east. */
  STUDENT,
  /** Gaussian with the deviation 0.1 of Li and Sang, a tenth of the others in variance. */
  SLIGHT;

  private static final double VARIANCE = 0.1;

  double draw(double x, SplittableRandom random) {
    double error = Math.sqrt(VARIANCE) * normal(random);
    if (this != STUDENT) {
      return this == GAUSSIAN ? error : error * Math.sqrt(0.1);
    }
    double chiSquared = 0;
    for (int i = 0; i < 3; i++) {
      double z = normal(random);
      chiSquared += z * z;
    }
    // A normal over the root of this chi-squared has variance 1, and (1 + x)^2 has mean 7/3.
    return error * (1 + x) / Math.sqrt(chiSquared * 7 / 3);
  }

  /** Box and Muller's method, since the JDK's own generator differs between releases. */
  static double normal(SplittableRandom random) {
    return Math.sqrt(-2 * StrictMath.log(1 - random.nextDouble()))
        * StrictMath.cos(2 * Math.PI * random.nextDouble());
  }
}
