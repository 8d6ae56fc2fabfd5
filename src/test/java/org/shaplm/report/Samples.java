package org.shaplm.report;

import java.util.Arrays;
import org.shaplm.estimate.Estimators;
import org.shaplm.io.FileNames;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import java.util.Map;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import java.nio.file.Path;
import java.util.Random;
import org.shaplm.io.Storage;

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
    return (geographic ? Observations.geographic(x, y, response) : Observations.planar(x, y, response))
        .withCovariate(covariate, z);
  }

  static Fit fit(Observations data, Method method) {
    return Estimators.fit(data, FitOptions.builder().method(method).trees(4).build());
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
