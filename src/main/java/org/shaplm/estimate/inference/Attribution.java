package org.shaplm.estimate.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.field.Triangle;
import org.shaplm.linalg.Dense;

/**
 * Asks whether part of a slope's jump belongs to other slopes. Where correlated covariates jump at
 * one boundary, the search may give both jumps to one of them, and so may every repeat of it. Here
 * the others are free to jump along this slope's boundaries, as the intercept is.
 */
@Internal
public final class Attribution {
  /** A difference moves farther than so many of the move's own errors in one case of eight. */
  private static final double NOTABLE = 1.5;

  /** One over an effect's prior variance. It stands in for a cluster of reference. */
  private static final double RIDGE = 0.01;

  /** A standardised difference between two clusters. */
  record Difference(double estimate, double error) {}

  private final int clusters;
  private final double[][] factor;
  private final double[] effect;

  /**
   * Fits each cluster's slope, its offset and then the others' slopes, by generalised least
   * squares.
   *
   * @param merged the model without this slope's clusters
   * @param others the covariates whose slopes may jump too
   */
  public Attribution(
      NullModel merged, FittedSlope fitted, int[] siteOfRow, double[] x, List<double[]> others) {
    clusters = fitted.clusters().size();
    int[] label = Arrays.stream(siteOfRow).map(site -> fitted.label()[site]).toArray();
    double[] ones = new double[x.length];
    Arrays.fill(ones, 1);
    List<double[]> carriers = new ArrayList<>(List.of(x, ones));
    carriers.addAll(others);
    factor = new double[clusters * carriers.size()][];
    for (int a = 0; a < factor.length; a++) {
      double[] column = carriers.get(a / clusters).clone();
      for (int i = 0; i < column.length; i++) {
        column[i] *= label[i] == a % clusters ? 1 : 0;
      }
      double[] products = products(carriers, label, merged.scores(merged.innovations(column)));
      factor[a] = Arrays.copyOf(products, a + 1);
      factor[a][a] += RIDGE;
    }
    Triangle.factor(factor, factor.length);
    effect = products(carriers, label, merged.scores(merged.residual()));
    Triangle.forward(factor, effect.length, effect);
  }

  private double[] products(List<double[]> carriers, int[] label, double[] values) {
    double[] sums = new double[factor.length];
    for (int j = 0; j < carriers.size(); j++) {
      double[] carrier = carriers.get(j);
      for (int i = 0; i < values.length; i++) {
        sums[j * clusters + label[i]] += carrier[i] * values[i];
      }
    }
    return sums;
  }

  /** The pair's difference with the others free; null unless freeing them moves it notably. */
  @Nullable Difference of(Pair pair) {
    double[] contrast = new double[effect.length];
    contrast[pair.first()] = 1;
    contrast[pair.second()] = -1;
    Triangle.forward(factor, contrast.length, contrast);
    // The factor's first rows are those of the fit without the others, so the rest is the move.
    double move = Dense.dot(contrast, effect, 2 * clusters, effect.length);
    double variance = Dense.dot(contrast, contrast, 2 * clusters, effect.length);
    return move * move > NOTABLE * NOTABLE * variance
        ? new Difference(Dense.dot(contrast, effect), Math.sqrt(Dense.dot(contrast, contrast)))
        : null;
  }
}
