package org.shaplm.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.model.Observations;

/**
 * The paper's generator: uniform sites, an intercept with covariance exp(-h / range), and
 * covariates named x1, x2 and so on, each with range 0.1 and correlation 0.75 with the one before.
 *
 * @param white whether the covariates are instead independent, of each other and from site to site
 */
@Internal
public record Scenario(
    Layout layout, int sites, int covariates, double range, Noise noise, boolean white)
    implements Serializable {
  private static final int MAX_COVARIATES = 10;
  private static final double COVARIATE_RANGE = 0.1;
  private static final double CORRELATION = 0.75;

  public Scenario {
    if (sites < 1) {
      throw new InputException("A simulation needs at least one site, not " + sites + ".");
    }
    if (covariates < 1 || covariates > MAX_COVARIATES) {
      throw new InputException(
          "A simulation has 1 to " + MAX_COVARIATES + " covariates, not " + covariates + ".");
    }
    if (!(range >= 1e-6 && range <= 1e6)) {
      throw new InputException("The range must be from 1e-6 to 1e6, not " + range + ".");
    }
  }

  /** With the paper's covariates. */
  public Scenario(Layout layout, int sites, int covariates, double range, Noise noise) {
    this(layout, sites, covariates, range, noise, false);
  }

  /** The design of the paper's Table 1, whose ranges are 1 and 10. */
  public static Scenario paper(double range) {
    return new Scenario(Layout.PAPER, 1000, 2, range, Noise.GAUSSIAN);
  }

  public Simulation draw(long seed) {
    return draw(seed, seed);
  }

  /** Draws with one {@code siteSeed} share their sites, like days at fixed stations. */
  public Simulation draw(long siteSeed, long seed) {
    Points where = places(new SplittableRandom(siteSeed).split());
    SplittableRandom random = new SplittableRandom(seed);
    double[] intercept = new GaussianField(range, random).at(where);
    double[] response = new double[sites];
    for (int i = 0; i < sites; i++) {
      intercept[i] += layout.trend(where.x()[i], where.y()[i]);
      response[i] = intercept[i] + noise.draw(where.x()[i], random);
    }
    double[][] x = covariates(where, random);
    double[][] beta = new double[covariates][sites];
    int[][] labels = new int[covariates][sites];
    for (int k = 0; k < covariates; k++) {
      for (int i = 0; i < sites; i++) {
        labels[k][i] = layout.cluster(k, where.x()[i], where.y()[i]);
        beta[k][i] = layout.slope(k, labels[k][i]) + layout.drift(k, where.x()[i], where.y()[i]);
        response[i] += x[k][i] * beta[k][i];
      }
    }
    Observations data = Observations.planar(where.x(), where.y(), response);
    for (int k = 0; k < covariates; k++) {
      data = data.withCovariate("x" + (k + 1), x[k]);
    }
    return new Simulation(data, layout.outline(), intercept, beta, labels);
  }

  private Points places(SplittableRandom random) {
    Domain domain = Domain.of(layout.outline());
    double[] x = new double[sites];
    double[] y = new double[sites];
    for (int i = 0; i < sites; i++) {
      do {
        x[i] = random.nextDouble();
        y[i] = random.nextDouble();
      } while (!domain.contains(x[i], y[i]));
    }
    return new Points(x, y);
  }

  private double[][] covariates(Points where, SplittableRandom random) {
    double[][] x = new double[covariates][];
    if (white) {
      Arrays.setAll(
          x, k -> DoubleStream.generate(() -> Noise.normal(random)).limit(sites).toArray());
      return x;
    }
    double own = Math.sqrt(1 - CORRELATION * CORRELATION);
    for (int k = 0; k < covariates; k++) {
      double[] field = new GaussianField(COVARIATE_RANGE, random).at(where);
      if (k > 0) {
        double[] before = x[k - 1];
        Arrays.setAll(field, i -> CORRELATION * before[i] + own * field[i]);
      }
      x[k] = field;
    }
    return x;
  }
}
