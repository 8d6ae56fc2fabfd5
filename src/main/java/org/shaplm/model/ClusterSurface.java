package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.spline.Spline;

/**
 * A smooth intercept, with slopes from the nearest site that is not across a hole or a bay.
 * Immutable: arrays are copied on the way in and out, so fetch them before a loop.
 */
public sealed class ClusterSurface implements Surface permits FieldSurface {
  private static final long serialVersionUID = 1L;

  /**
   * One predictor's coefficients. The intercept is the spline plus the nearest site's offset.
   *
   * @param spline absent under PSCCM
   * @param offset per site: PSCCM's fused intercept, or what centring the covariates took away
   * @param beta per covariate, then site
   */
  public record Layer(@Nullable Spline spline, double[] offset, double[][] beta)
      implements Serializable {
    public Layer {
      offset = offset.clone();
      beta = copy(beta);
    }

    @Override
    public double[] offset() {
      return offset.clone();
    }

    @Override
    public double[][] beta() {
      return copy(beta);
    }

    private static double[][] copy(double[][] values) {
      return Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    }
  }

  private final Points sites;
  private final int[][] cluster;
  private final Layer clustered;
  private final @Nullable Layer blended;
  private final SiteIndex index;

  /**
   * Indexes the sites.
   *
   * @param sites the distinct sites in the working plane
   * @param cluster per covariate, then site, counted from 1
   * @param blended absent where the clusters also predict
   */
  public ClusterSurface(Points sites, int[][] cluster, Layer clustered, @Nullable Layer blended) {
    this.sites = sites.copy();
    this.cluster = copy(cluster);
    this.clustered = clustered;
    this.blended = blended;
    this.index = new SiteIndex(this.sites);
  }

  /** For a surface that overrides all that would read these. */
  ClusterSurface() {
    this(
        new Points(new double[1], new double[1]),
        new int[0][],
        new Layer(null, new double[1], new double[0][]),
        null);
  }

  @Override
  public LocalCoefficients at(double u, double v, Domain domain, Predictor predictor) {
    Layer layer = predictor == Predictor.BLENDED && blended != null ? blended : clustered;
    int site = index.nearest(u, v, domain);
    double[] beta = new double[cluster.length];
    int[] label = new int[cluster.length];
    for (int k = 0; k < beta.length; k++) {
      beta[k] = layer.beta[k][site];
      label[k] = cluster[k][site];
    }
    Spline spline = layer.spline();
    double smooth = spline == null ? 0 : spline.value(u, v);
    return new LocalCoefficients(smooth + layer.offset[site], beta, label);
  }

  public Points sites() {
    return sites.copy();
  }

  public int[][] cluster() {
    return copy(cluster);
  }

  public Layer clustered() {
    return clustered;
  }

  public @Nullable Layer blended() {
    return blended;
  }

  private static int[][] copy(int[][] values) {
    return Arrays.stream(values).map(int[]::clone).toArray(int[][]::new);
  }
}
