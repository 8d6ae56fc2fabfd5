package org.shaplm.estimate;

import java.util.Arrays;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.GwrSurface;
import org.shaplm.model.Kernel;
import org.shaplm.model.LocalRegression;

/** Geographically weighted regression, with the bandwidth chosen by AICc unless it is given. */
final class Gwr {
  private Gwr() {}

  static Fit fit(Sample sample, TrialRunner runner) {
    double[][] covariates = new double[sample.data.covariateCount()][];
    Arrays.setAll(covariates, sample.data::covariate);
    GwrSurface.Rows rows =
        new GwrSurface.Rows(
            sample.sites,
            sample.problem.siteOfRow(),
            sample.data.response(),
            covariates,
            sample.problem.weight());
    LocalRegression regression = new LocalRegression(rows);
    Double given = sample.options.bandwidth();
    double bandwidth =
        given == null ? GwrBandwidth.search(sample, regression, runner) : checked(sample, given);
    sample.journal.tuning.put("bandwidth", bandwidth * unit(sample));
    sample.journal.lap("bandwidth");
    Kernel kernel = sample.options.kernel();
    LocalRegression.SiteFit[] fits = new LocalRegression.SiteFit[sample.sites.size()];
    Arrays.setAll(fits, site -> regression.fit(site, kernel, bandwidth));
    double trace = Arrays.stream(fits).mapToDouble(LocalRegression.SiteFit::trace).sum();
    if (trace > sample.data.size() - 1) {
      throw new InputException("The bandwidth is so small that GWR repeats the data; widen it.");
    }
    warnOfBorrowing(sample, fits);
    Estimates estimates = estimates(sample, fits, trace);
    sample.journal.lap("final fit");
    return Results.finish(
        sample, new GwrSurface(rows, kernel, bandwidth), estimates, List.of(), trace);
  }

  /** The user's units of bandwidth per internal unit. */
  static double unit(Sample sample) {
    return sample.options.kernel() == Kernel.GAUSSIAN ? sample.extent.plane().scale() : 1;
  }

  private static double checked(Sample sample, double given) {
    int sites = sample.sites.size();
    if (sample.options.kernel() == Kernel.GAUSSIAN) {
      return given / unit(sample);
    }
    if (given < 3 || given != Math.rint(given)) {
      throw new InputException(
          "The bisquare kernel's bandwidth is a whole number of sites, 3 or more, not "
              + given
              + ". For a distance, use the Gaussian kernel.");
    }
    if (given > sites) {
      sample.journal.warnings.add("The bandwidth was cut to the " + sites + " sites there are.");
    }
    return Math.min(given, sites);
  }

  private static void warnOfBorrowing(Sample sample, LocalRegression.SiteFit[] fits) {
    for (int k = 0; k < sample.data.covariateCount(); k++) {
      int count = 0;
      for (LocalRegression.SiteFit fit : fits) {
        count += fit.borrowed()[k] ? 1 : 0;
      }
      if (count > 0) {
        sample.journal.warnings.add(
            ("The covariate '" + sample.data.covariateNames().get(k) + "' is constant or collinear")
                + (" around " + count + " sites, which take its global slope."));
      }
    }
  }

  private static Estimates estimates(Sample sample, LocalRegression.SiteFit[] fits, double trace) {
    int n = sample.data.size();
    int p = sample.data.covariateCount();
    double[] fitted = new double[n];
    double[] residual = new double[n];
    double[] intercept = new double[n];
    double[][] beta = new double[p][n];
    double[][] error = new double[p][n];
    double rss = 0;
    for (int i = 0; i < n; i++) {
      int row = sample.order[i];
      LocalRegression.SiteFit fit = fits[sample.problem.siteOfRow()[i]];
      intercept[row] = fit.coefficients().intercept();
      fitted[row] = intercept[row];
      for (int k = 0; k < p; k++) {
        beta[k][row] = fit.coefficients().beta()[k];
        error[k][row] = fit.variance()[k];
        fitted[row] += beta[k][row] * sample.data.covariate(k)[i];
      }
      residual[row] = sample.data.response()[i] - fitted[row];
      rss += sample.problem.weight()[i] * residual[row] * residual[row];
    }
    double variance = rss / (n - trace);
    for (double[] column : error) {
      Arrays.setAll(column, row -> Math.sqrt(variance * column[row]));
    }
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
        Results.outside(sample));
  }
}
