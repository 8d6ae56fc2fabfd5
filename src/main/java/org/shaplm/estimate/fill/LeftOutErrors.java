package org.shaplm.estimate.fill;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.shaplm.Internal;
import org.shaplm.field.Conditioning;
import org.shaplm.field.FieldData;
import org.shaplm.field.SiteSpace;
import org.shaplm.field.Vecchia;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.FittedModel;

/** How well a model of the auto preset predicts each of its rows from the others. */
@Internal
public final class LeftOutErrors {
  private static final int NEIGHBOURS = 16;
  private static final double COVERAGE = 0.95;

  private final Plane plane;
  private final FieldParts parts;
  private final int[] siteOfRow;
  private final Vecchia factor;
  private final double[] size;

  /** The mean was fitted with each row in, and this is one less its average leverage. */
  private final double free;

  LeftOutErrors(FittedModel model) {
    this(model.plane(), model.domain(), ((FieldSurface) model.surface()).parts(), row -> 0);
  }

  /**
   * With something put back that was taken from each row before the fit, on the standardised scale.
   */
  public LeftOutErrors(Plane plane, Domain domain, FieldParts parts, IntToDoubleFunction taken) {
    this.plane = plane;
    this.parts = parts;
    FieldData data = parts.data();
    siteOfRow = data.rows().siteOfRow();
    Conditioning sets =
        Conditioning.of(new SiteSpace(plane, parts.sites(), data.stretch()), siteOfRow, NEIGHBOURS);
    factor =
        new Vecchia(
            parts.barrier() ? sets.behind(domain, siteOfRow) : sets, data.rows(), data.fields());
    free = parts.errors().degreesOfFreedom() / siteOfRow.length;
    double[] residual = data.residual().clone();
    Arrays.setAll(residual, row -> residual[row] + taken.applyAsDouble(row));
    double[] innovations = factor.whiten(residual);
    size = new double[siteOfRow.length];
    Arrays.setAll(size, row -> Math.abs(factor.pull(row, innovations)) / factor.precision(row));
  }

  /** The mean absolute error of the rows at these places, in the user's units. */
  double meanAt(Points places) {
    boolean[] wanted = new boolean[parts.sites().size()];
    SiteIndex index = new SiteIndex(parts.sites());
    Points working = plane.project(places);
    for (int i = 0; i < working.size(); i++) {
      wanted[index.nearest(working.x()[i], working.y()[i])] = true;
    }
    return parts.responseUnit()
        / free
        * IntStream.range(0, size.length)
            .filter(row -> wanted[siteOfRow[row]])
            .mapToDouble(row -> size[row])
            .average()
            .orElseThrow();
  }

  /**
   * The factor, at least 1, on the variance of predictions with which the intervals would hold 95%
   * of new readings, judged by the errors' ranks as in conformal prediction.
   */
  double shortfall() {
    double[] spread = parts.errors().spread();
    double[] squares = new double[size.length];
    Arrays.setAll(
        squares,
        row -> size[row] * size[row] * factor.precision(row) / spread[siteOfRow[row]] / free);
    return Math.max(1, covering(squares) / squaredMultiplier());
  }

  /**
   * The standardised variance that would have to be added to the same end, where a new reading has
   * this noise.
   */
  public double missingVariance(double noise) {
    double[] spread = parts.errors().spread();
    double[] own = parts.data().rows().noise();
    double square = free * squaredMultiplier();
    double[] missing = new double[size.length];
    for (int row = 0; row < size.length; row++) {
      double fields = Math.max(0, 1 / factor.precision(row) - own[row]);
      missing[row] = size[row] * size[row] / square - spread[siteOfRow[row]] * (fields + noise);
    }
    return covering(missing);
  }

  private static double covering(double[] values) {
    Arrays.sort(values);
    return values[(int) Math.min(values.length, Math.ceil(COVERAGE * (values.length + 1))) - 1];
  }

  private double squaredMultiplier() {
    double t =
        new TDistribution(null, parts.errors().degreesOfFreedom())
            .inverseCumulativeProbability((1 + COVERAGE) / 2);
    return t * t;
  }
}
