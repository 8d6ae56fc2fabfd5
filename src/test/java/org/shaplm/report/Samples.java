package org.shaplm.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.shaplm.estimate.Estimators;
import org.shaplm.io.FileNames;
import org.shaplm.io.Storage;
import org.shaplm.model.Cluster;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;

/** Small fits whose slope is 1 in the west and -1 in the east. */
final class Samples {
  private Samples() {}

  /** Sites in a square of side 10 whose corner is at (shift, 40). */
  static Observations data(long seed, String covariate, double shift, boolean geographic) {
    Random random = new Random(seed);
    int n = 200;
    double[] x = random.doubles(n, shift, shift + 10).toArray();
    double[] y = random.doubles(n, 40, 50).toArray();
    double[] z = random.doubles(n, -3, 3).toArray();
    double[] response = new double[n];
    Arrays.setAll(
        response, i -> y[i] / 5 + (x[i] < shift + 5 ? z[i] : -z[i]) + 0.1 * random.nextGaussian());
    return (geographic
            ? Observations.geographic(x, y, response)
            : Observations.planar(x, y, response))
        .withCovariate(covariate, z);
  }

  static Fit fit(Observations data, Method method) {
    return Estimators.fit(data, FitOptions.builder().method(method).trees(4).build());
  }

  /** A planar fit whose clusters are replaced by the two sides of the line at this x. */
  static Fit splitAt(Observations data, double x) {
    Fit fit = Estimators.fit(data, FitOptions.builder().preset(Preset.REFINED).trees(4).build());
    FittedModel model = fit.model();
    ClusterSurface surface = (ClusterSurface) model.surface();
    double line = model.plane().forward(x, 0)[0];
    int[] side = Arrays.stream(surface.sites().x()).mapToInt(u -> u < line ? 1 : 2).toArray();
    ClusterSurface split =
        new ClusterSurface(surface.sites(), new int[][] {side}, surface.clustered(), null);
    return new Fit(
        new FittedModel(model.options(), model.covariates(), model.plane(), model.domain(), split),
        fit.estimates(),
        List.of(
            new Cluster("z", 1, 1, 1, 1, 1, 1),
            new Cluster("z", 2, 1, 1, 1, -1, Double.POSITIVE_INFINITY)),
        fit.diagnostics(),
        fit.tuning(),
        fit.curves(),
        fit.seconds(),
        fit.warnings());
  }

  static Reports reports(Path folder) {
    return new Reports(
        new Storage(), folder.toString(), new Labels("t", Map.of("t", "°C", "z", "m"), null));
  }

  static Reports.Day write(Reports reports, String group, Observations data, Method method) {
    reports.writeDay(group, FileNames.safe(group), data, fit(data, method), null);
    return new Reports.Day(group, FileNames.safe(group), null);
  }
}
