package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

/**
 * The kernel-weighted fits of GWR. Immutable, and safe to share between threads.
 *
 * <p>Each fit is of what the global slopes leave, so a slope that the nearby rows do not determine
 * stays at its global value. The adaptive kernel counts distinct sites, so that stacked rows cannot
 * shrink it to a point.
 */
@Internal
public final class LocalRegression implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The adaptive radius is just beyond the last neighbour, as in PySAL's mgwr. */
  private static final double WIDENING = 1.0000001;

  /** At this many bandwidths a Gaussian weight is below 1e-9, and is left out. */
  private static final double GAUSSIAN_REACH = 6.5;

  private final GwrSurface.Rows rows;
  private final SiteIndex index;
  private final int[] firstRow;
  private final int terms;
  private final double[] spread;

  /** Row by row: the covariates over their spreads, then what the global slopes leave. */
  private final double[] values;

  private final double[] globalSlope;
  private final double[][] globalCovariance;

  /**
   * A fit at one of the sites.
   *
   * @param variance of each slope, per unit of error variance
   * @param interceptVariance the same of the intercept
   * @param trace the leverages of the site's rows, summed
   * @param borrowed whether each slope is mostly the global one
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record SiteFit(
      LocalCoefficients coefficients,
      double[] variance,
      double interceptVariance,
      double trace,
      boolean[] borrowed) {
    /** Without the intercept's variance, as in release 1.0. */
    public SiteFit(
        LocalCoefficients coefficients, double[] variance, double trace, boolean[] borrowed) {
      this(coefficients, variance, Double.NaN, trace, borrowed);
    }
  }

  public LocalRegression(GwrSurface.Rows rows) {
    this.rows = rows;
    this.index = new SiteIndex(rows.sites());
    this.terms = rows.covariates().length + 1;
    this.spread = Arrays.stream(rows.covariates()).mapToDouble(LocalRegression::spread).toArray();
    int n = rows.response().length;
    this.firstRow = new int[rows.sites().size() + 1];
    this.values = new double[n * terms];
    NormalEquations global = new NormalEquations(terms);
    double[] row = new double[terms + 1];
    for (int i = 0; i < n; i++) {
      firstRow[rows.siteOfRow()[i] + 1] = i + 1;
      for (int k = 0; k < spread.length; k++) {
        values[i * terms + k] = rows.covariates()[k][i] / spread[k];
      }
      values[i * terms + terms - 1] = rows.response()[i];
      global.add(load(i, 0, row), rows.weights()[i]);
    }
    global.factorise();
    this.globalSlope = Arrays.copyOfRange(global.coefficients(), 1, terms);
    this.globalCovariance = new double[terms][];
    Arrays.setAll(globalCovariance, global::inverse);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < spread.length; k++) {
        values[i * terms + terms - 1] -= globalSlope[k] * values[i * terms + k];
      }
    }
  }

  public GwrSurface.Rows rows() {
    return rows;
  }

  LocalCoefficients coefficients(double u, double v, Kernel kernel, double bandwidth) {
    Window window = window(u, v, kernel, bandwidth);
    return coefficients(equations(window, false), window.centre());
  }

  public SiteFit fit(int site, Kernel kernel, double bandwidth) {
    Window window = window(rows.sites().x()[site], rows.sites().y()[site], kernel, bandwidth);
    NormalEquations local = equations(window, false);
    NormalEquations squared = equations(window, true);
    double[] variance = new double[spread.length];
    boolean[] borrowed = new boolean[spread.length];
    for (int k = 0; k < variance.length; k++) {
      double[] column = local.inverse(k + 1);
      variance[k] = variance(column, local, squared) / (spread[k] * spread[k]);
      borrowed[k] = column[k + 1] * local.ridge(k + 1) > 0.25;
    }
    // The fit is centred on a row, and the intercept lies where every covariate is zero.
    double[] origin = new double[terms];
    Arrays.setAll(origin, j -> j == 0 ? 1 : -values[window.centre() * terms + j - 1]);
    double[] score = new double[2];
    addScore(local, site, score);
    return new SiteFit(
        coefficients(local, window.centre()),
        variance,
        variance(local.solve(origin), local, squared),
        score[1],
        borrowed);
  }

  /** Of a combination of the coefficients, given solved by the local equations. */
  private double variance(double[] solved, NormalEquations local, NormalEquations squared) {
    double variance = squared.quadraticForm(solved);
    // Through the ridge, it takes this share of each global slope, and of its error.
    double[] share = new double[terms];
    Arrays.setAll(share, j -> solved[j] * local.ridge(j));
    for (int a = 1; a < terms; a++) {
      for (int b = 1; b < terms; b++) {
        variance += share[a] * globalCovariance[a][b] * share[b];
      }
    }
    return variance;
  }

  /**
   * The share of the response's variance about a site that a fit explains, with both sums weighted
   * by the kernel; NaN where the response does not vary.
   *
   * @param residual of each row, from the fit at its own site
   */
  public double rSquared(int site, Kernel kernel, double bandwidth, double[] residual) {
    Window window = window(rows.sites().x()[site], rows.sites().y()[site], kernel, bandwidth);
    double total = 0;
    double sum = 0;
    double squares = 0;
    double unexplained = 0;
    for (int k = 0; k < window.sites().length; k++) {
      for (int i = firstRow[window.sites()[k]]; i < firstRow[window.sites()[k] + 1]; i++) {
        double weight = window.weight()[k] * rows.weights()[i];
        double value = rows.response()[i] - rows.response()[window.centre()];
        total += weight;
        sum += weight * value;
        squares += weight * value * value;
        unexplained += weight * residual[i] * residual[i];
      }
    }
    double variation = squares - sum * sum / total;
    return variation > 0 ? 1 - unexplained / variation : Double.NaN;
  }

  /** For each of some rising bandwidths, the RSS and the trace over a range of sites. */
  public double[][] scores(int from, int to, Kernel kernel, double[] bandwidths) {
    double[][] scores = new double[bandwidths.length][2];
    for (int site = from; site < to; site++) {
      if (kernel == Kernel.BISQUARE) {
        addBisquareScores(site, bandwidths, scores);
      } else {
        for (int b = 0; b < bandwidths.length; b++) {
          Window window =
              window(rows.sites().x()[site], rows.sites().y()[site], kernel, bandwidths[b]);
          addScore(equations(window, false), site, scores[b]);
        }
      }
    }
    return scores;
  }

  /**
   * The bisquare weight is a quadratic in the squared distance, so three running sums over the
   * sorted neighbours give the fit at every bandwidth.
   */
  private void addBisquareScores(int site, double[] bandwidths, double[][] scores) {
    double u = rows.sites().x()[site];
    double v = rows.sites().y()[site];
    int[] near = index.nearest(u, v, (int) bandwidths[bandwidths.length - 1]);
    NormalEquations plain = new NormalEquations(terms);
    NormalEquations second = new NormalEquations(terms);
    NormalEquations fourth = new NormalEquations(terms);
    NormalEquations local = new NormalEquations(terms);
    double[] row = new double[terms + 1];
    int next = 0;
    for (int count = 1; count <= near.length; count++) {
      int other = near[count - 1];
      double squared = squaredDistance(other, u, v);
      for (int i = firstRow[other]; i < firstRow[other + 1]; i++) {
        load(i, firstRow[site], row);
        plain.add(row, rows.weights()[i]);
        second.add(row, rows.weights()[i] * squared);
        fourth.add(row, rows.weights()[i] * squared * squared);
      }
      if (count == (int) bandwidths[next]) {
        double inverse = 1 / (squared * WIDENING * WIDENING);
        local.combine(plain, -2 * inverse, second, inverse * inverse, fourth);
        local.factorise();
        addScore(local, site, scores[next++]);
      }
    }
  }

  private void addScore(NormalEquations local, int site, double[] score) {
    double[] row = new double[terms + 1];
    for (int i = firstRow[site]; i < firstRow[site + 1]; i++) {
      local.whiten(load(i, firstRow[site], row));
      score[0] += rows.weights()[i] * row[terms] * row[terms];
      for (int k = 0; k < terms; k++) {
        score[1] += rows.weights()[i] * row[k] * row[k];
      }
    }
  }

  private Window window(double u, double v, Kernel kernel, double bandwidth) {
    if (kernel == Kernel.BISQUARE) {
      int[] near = index.nearest(u, v, (int) bandwidth);
      double limit = squaredDistance(near[near.length - 1], u, v) * WIDENING * WIDENING;
      double[] weight = new double[near.length];
      for (int k = 0; k < near.length; k++) {
        double inside = 1 - squaredDistance(near[k], u, v) / limit;
        weight[k] = inside * inside;
      }
      return new Window(near, weight, firstRow[near[0]]);
    }
    // Weights are relative to the nearest site's, so that they do not vanish far from all sites.
    int nearest = index.nearest(u, v);
    double least = squaredDistance(nearest, u, v);
    double reach = GAUSSIAN_REACH * bandwidth;
    int[] near = index.within(u, v, Math.sqrt(least * WIDENING + reach * reach));
    double[] weight = new double[near.length];
    for (int k = 0; k < near.length; k++) {
      double beyond = (squaredDistance(near[k], u, v) - least) / bandwidth / bandwidth;
      weight[k] = StrictMath.exp(-beyond / 2);
    }
    return new Window(near, weight, firstRow[nearest]);
  }

  private NormalEquations equations(Window window, boolean squared) {
    NormalEquations equations = new NormalEquations(terms);
    double[] row = new double[terms + 1];
    for (int k = 0; k < window.sites().length; k++) {
      int site = window.sites()[k];
      double weight = window.weight()[k] * (squared ? window.weight()[k] : 1);
      for (int i = firstRow[site]; i < firstRow[site + 1]; i++) {
        equations.add(load(i, window.centre(), row), weight * rows.weights()[i]);
      }
    }
    equations.factorise();
    return equations;
  }

  private LocalCoefficients coefficients(NormalEquations local, int centre) {
    double[] solved = local.coefficients();
    double intercept = rows.response()[centre] + solved[0];
    double[] beta = new double[spread.length];
    for (int k = 0; k < beta.length; k++) {
      beta[k] = (globalSlope[k] + solved[k + 1]) / spread[k];
      intercept -= beta[k] * rows.covariates()[k][centre];
    }
    return new LocalCoefficients(intercept, beta, new int[0]);
  }

  /** Differences from a nearby row make a locally constant covariate exactly zero. */
  private double[] load(int i, int centre, double[] row) {
    row[0] = 1;
    for (int k = 0; k < terms; k++) {
      row[k + 1] = values[i * terms + k] - values[centre * terms + k];
    }
    return row;
  }

  private double squaredDistance(int site, double u, double v) {
    Points sites = rows.sites();
    double du = sites.x()[site] - u;
    double dv = sites.y()[site] - v;
    return du * du + dv * dv;
  }

  /** The mean absolute deviation, which one wild value sways less than it does the variance. */
  private static double spread(double[] column) {
    double mean = Arrays.stream(column).average().orElse(0);
    double spread = Arrays.stream(column).map(x -> Math.abs(x - mean)).average().orElse(0);
    return spread > 0 ? spread : 1;
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Window(int[] sites, double[] weight, int centre) {}
}
