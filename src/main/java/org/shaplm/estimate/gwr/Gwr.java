package org.shaplm.estimate.gwr;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.GwrSurface;
import org.shaplm.model.Kernel;
import org.shaplm.model.LocalRegression;
import org.shaplm.model.Method;

/** Geographically weighted regression, with the bandwidth chosen by AICc unless it is given. */
@Internal
public final class Gwr implements Estimator {
  @Override
  public boolean serves(FitOptions options) {
    return options.method() == Method.GWR;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of();
  }

  @Override
  public Set<String> ignoredSettings() {
    return Set.of(
        "rho",
        "degree",
        "smoothness",
        "mesh",
        "trees",
        "preset",
        "trial-criterion",
        "criterion",
        "barrier",
        "clustered-covariates",
        "lambda");
  }

  @Override
  public @Nullable SplineChoice spline(FitOptions options) {
    return null;
  }

  @Override
  public Fit fit(Design design, TrialRunner runner) {
    double[][] covariates = new double[design.data().covariateCount()][];
    Arrays.setAll(covariates, design.data()::covariate);
    GwrSurface.Rows rows =
        new GwrSurface.Rows(
            design.sites(),
            design.problem().siteOfRow(),
            design.data().response(),
            covariates,
            design.problem().weight());
    LocalRegression regression = new LocalRegression(rows);
    Double given = design.options().bandwidth();
    double bandwidth =
        given == null ? GwrBandwidth.search(design, regression, runner) : checked(design, given);
    design.journal().tune("bandwidth", bandwidth * unit(design));
    design.journal().lap("bandwidth");
    Kernel kernel = design.options().kernel();
    LocalRegression.SiteFit[] fits = new LocalRegression.SiteFit[design.sites().size()];
    Arrays.setAll(fits, site -> regression.fit(site, kernel, bandwidth));
    double trace = Arrays.stream(fits).mapToDouble(LocalRegression.SiteFit::trace).sum();
    if (trace > design.data().size() - 1) {
      throw new InputException("The bandwidth is so small that GWR repeats the data; widen it.");
    }
    warnOfBorrowing(design, fits);
    Estimates estimates =
        estimates(
            design,
            fits,
            trace,
            residual ->
                IntStream.range(0, fits.length)
                    .mapToDouble(site -> regression.rSquared(site, kernel, bandwidth, residual))
                    .toArray());
    design.journal().lap("final fit");
    return FitAssembler.finish(
        design, new GwrSurface(rows, kernel, bandwidth), estimates, List.of(), trace);
  }

  /** The user's units of bandwidth per internal unit. */
  static double unit(Design design) {
    return design.options().kernel() == Kernel.GAUSSIAN ? design.extent().plane().scale() : 1;
  }

  private static double checked(Design design, double given) {
    int sites = design.sites().size();
    if (design.options().kernel() == Kernel.GAUSSIAN) {
      return given / unit(design);
    }
    if (given < 3 || given != Math.rint(given)) {
      throw new InputException(
          "The bisquare kernel's bandwidth is a whole number of sites, 3 or more, not "
              + given
              + ". For a distance, use the Gaussian kernel.");
    }
    if (given > sites) {
      design.journal().warn("The bandwidth was cut to the " + sites + " sites there are.");
    }
    return Math.min(given, sites);
  }

  private static void warnOfBorrowing(Design design, LocalRegression.SiteFit[] fits) {
    for (int k = 0; k < design.data().covariateCount(); k++) {
      int count = 0;
      for (LocalRegression.SiteFit fit : fits) {
        count += fit.borrowed()[k] ? 1 : 0;
      }
      if (count > 0) {
        design
            .journal()
            .warn(
                ("The covariate '"
                        + design.data().covariateNames().get(k)
                        + "' is constant or collinear")
                    + (" around " + count + " sites, which take its global slope."));
      }
    }
  }

  /** {@code rSquared} takes the residuals in the design's order to a value for each site. */
  private static Estimates estimates(
      Design design,
      LocalRegression.SiteFit[] fits,
      double trace,
      UnaryOperator<double[]> rSquared) {
    int n = design.data().size();
    int p = design.data().covariateCount();
    double[] fitted = new double[n];
    double[] residual = new double[n];
    double[] intercept = new double[n];
    double[][] beta = new double[p][n];
    double[][] error = new double[p][n];
    double rss = 0;
    for (int i = 0; i < n; i++) {
      int row = design.order()[i];
      LocalRegression.SiteFit fit = fits[design.problem().siteOfRow()[i]];
      intercept[row] = fit.coefficients().intercept();
      fitted[row] = intercept[row];
      for (int k = 0; k < p; k++) {
        beta[k][row] = fit.coefficients().beta()[k];
        error[k][row] = fit.variance()[k];
        fitted[row] += beta[k][row] * design.data().covariate(k)[i];
      }
      residual[row] = design.data().response()[i] - fitted[row];
      rss += design.problem().weight()[i] * residual[row] * residual[row];
    }
    double variance = rss / (n - trace);
    for (double[] column : error) {
      Arrays.setAll(column, row -> Math.sqrt(variance * column[row]));
    }
    int[] siteOf = FitAssembler.siteOfInput(design);
    double[] explained =
        rSquared.apply(Arrays.stream(design.order()).mapToDouble(row -> residual[row]).toArray());
    double[][] none = new double[0][];
    return new Estimates(
            fitted,
            residual,
            intercept,
            beta,
            new int[0][],
            none,
            none,
            error,
            FitAssembler.outside(design))
        .withGwr(
            Arrays.stream(siteOf)
                .mapToDouble(site -> Math.sqrt(variance * fits[site].interceptVariance()))
                .toArray(),
            Arrays.stream(siteOf).mapToDouble(site -> explained[site]).toArray(),
            trace);
  }
}
