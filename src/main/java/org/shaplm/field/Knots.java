package org.shaplm.field;

import java.util.Arrays;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

/**
 * A few sites that stand for all, each for the cell of sites nearest to it. A field is its values
 * at the knots, and the detail that is finer than a cell.
 */
@Internal
public final class Knots {
  /** Keeps a long range's covariance positive definite. */
  private static final double NUGGET = 1e-6;

  /** The spectrum is summed over so many steps, each this factor in the squared frequency. */
  private static final int STEPS = 60;

  private static final double STEP = 1.4;

  private final SiteSpace space;
  private final int[] knot;
  private final int[] cellOfSite;
  private final double[] area;

  /** Evenly spread over the sites, and no more than there are sites. */
  public Knots(SiteSpace space, int count) {
    this.space = space;
    Points sites = space.sites();
    knot = new int[count];
    Arrays.setAll(knot, b -> (int) ((b + 0.5) * sites.size() / count));
    Points places =
        new Points(
            Arrays.stream(knot).mapToDouble(site -> sites.x()[site]).toArray(),
            Arrays.stream(knot).mapToDouble(site -> sites.y()[site]).toArray());
    SiteIndex index = new SiteIndex(places);
    cellOfSite = new int[sites.size()];
    area = new double[count];
    int[] members = new int[count];
    for (int site = 0; site < cellOfSite.length; site++) {
      int cell = index.nearest(sites.x()[site], sites.y()[site]);
      cellOfSite[site] = cell;
      double dx = sites.x()[site] - places.x()[cell];
      double dy = sites.y()[site] - places.y()[cell];
      area[cell] += dx * dx + dy * dy;
      members[cell]++;
    }
    // A disc's area is 2 pi times the mean squared distance from its centre.
    Arrays.setAll(area, b -> 2 * Math.PI * area[b] / Math.max(1, members[b]));
  }

  public int count() {
    return knot.length;
  }

  public int cell(int site) {
    return cellOfSite[site];
  }

  /** The inverse of a field's covariance at the knots. */
  public double[][] precision(Field field) {
    double[][] covariance = Triangle.of(knot.length);
    for (int a = 0; a < knot.length; a++) {
      double[] point = space.point(knot[a]);
      double[] distance = new double[a + 1];
      Arrays.setAll(distance, b -> space.distance(point, knot[b]));
      field.shape().correlations(distance, a + 1, field.range(), new double[a + 1], covariance[a]);
      covariance[a][a] += NUGGET;
      for (int b = 0; b <= a; b++) {
        covariance[a][b] *= field.variance();
      }
    }
    Triangle.factor(covariance, knot.length);
    double[][] precision = new double[knot.length][];
    Arrays.setAll(precision, a -> Triangle.inverseColumn(covariance, a));
    return precision;
  }

  /**
   * The variance of the error in a field's detail within a cell. A wave of spectral density S keeps
   * the error {@code S / (1 + S I)} under the information I per area.
   *
   * @param information one over the variance with which the cell's rows tell a constant field
   */
  public double detail(Field field, int cell, double information) {
    if (!(area[cell] > 0)) {
      return 0;
    }
    double cells = Math.PI * field.range() * field.range() / area[cell];
    double smoothness = field.shape() == Matern.SMOOTH ? 1.5 : 0.5;
    double told = 4 * smoothness * cells * field.variance() * information;
    double sum = 0;
    // In t, which is 1 plus the squared frequency times the squared range.
    double t = 1 + 4 * cells;
    for (int step = 0; step < STEPS; step++) {
      double middle = t * Math.sqrt(STEP);
      double power = middle * Math.sqrt(middle) * (field.shape() == Matern.SMOOTH ? middle : 1);
      sum += (STEP - 1) * t / (power + told);
      t *= STEP;
    }
    return smoothness * field.variance() * sum;
  }
}
