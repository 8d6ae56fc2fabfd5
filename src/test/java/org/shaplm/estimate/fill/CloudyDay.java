package org.shaplm.estimate.fill;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.shaplm.model.Observations;

/**
 * A simulated day on the unit square. LST has a smooth part, follows elevation and is noisy; a
 * smooth field puts about half of the sites under cloud.
 */
public final class CloudyDay {
  /** The slope of LST, or of its western half where it jumps. */
  public static final double SLOPE = 0.6;

  private static final int WAVES = 30;

  private CloudyDay() {}

  /**
   * Draws the sites, with {@code dem} and an optional {@code lst}.
   *
   * @param jump what the slope of LST gains in the east
   * @param chill how much colder the ground is under cloud, unseen
   */
  public static Observations draw(int sites, double jump, double chill, long seed) {
    Random random = new Random(seed);
    DoubleBinaryOperator warmth = field(random, 8);
    DoubleBinaryOperator air = field(random, 4);
    DoubleBinaryOperator cloud = field(random, 6);
    double[] x = random.doubles(sites).toArray();
    double[] y = random.doubles(sites).toArray();
    double[] dem = new double[sites];
    double[] lst = new double[sites];
    double[] response = new double[sites];
    Arrays.setAll(dem, i -> random.nextGaussian());
    for (int i = 0; i < sites; i++) {
      boolean hidden = cloud.applyAsDouble(x[i], y[i]) > 0;
      double ground =
          2 * warmth.applyAsDouble(x[i], y[i])
              - dem[i]
              + random.nextGaussian()
              - (hidden ? chill : 0);
      double slope = SLOPE + (x[i] > 0.5 ? jump : 0);
      response[i] =
          air.applyAsDouble(x[i], y[i])
              + slope * ground
              - 0.5 * dem[i]
              + 0.3 * random.nextGaussian();
      lst[i] = hidden ? Double.NaN : ground;
    }
    return Observations.planar(x, y, response)
        .withOptionalCovariate("lst", lst)
        .withCovariate("dem", dem);
  }

  private static DoubleBinaryOperator field(Random random, double frequency) {
    double[][] waves = new double[WAVES][];
    Arrays.setAll(
        waves,
        w ->
            new double[] {
              random.nextGaussian(0, frequency),
              random.nextGaussian(0, frequency),
              random.nextDouble(2 * Math.PI)
            });
    return (x, y) ->
        Math.sqrt(2.0 / WAVES)
            * Arrays.stream(waves)
                .mapToDouble(w -> StrictMath.cos(w[0] * x + w[1] * y + w[2]))
                .sum();
  }
}
