package org.shaplm.estimate.gwr;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.shaplm.InputException;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.model.Kernel;
import org.shaplm.model.LocalRegression;
import org.shaplm.model.TuningCurve;

/**
 * Finds the bandwidth of least AICc: up a geometric grid until the criterion has clearly turned,
 * then on finer grids about the best. Wide kernels cost most, and are tried only when needed.
 */
final class GwrBandwidth {
  /** The most pairs of sites that one pass may weigh. */
  private static final double MOST_PAIRS = 5e8;

  private static final int SITES_PER_TRIAL = 1024;
  private static final int MOST_TRIALS = 256;

  private final Design design;
  private final TrialRunner.Session<LocalRegression> session;
  private final Kernel kernel;
  private final NavigableMap<Double, Double> aicc = new TreeMap<>();

  private GwrBandwidth(Design design, TrialRunner.Session<LocalRegression> session) {
    this.design = design;
    this.session = session;
    this.kernel = design.options().kernel();
  }

  /** A number of sites, or a distance in the working plane. */
  static double search(Design design, LocalRegression regression, TrialRunner runner) {
    try (TrialRunner.Session<LocalRegression> session = runner.open(regression)) {
      GwrBandwidth search = new GwrBandwidth(design, session);
      if (search.kernel == Kernel.BISQUARE) {
        search.searchNeighbours();
      } else {
        search.searchDistances();
      }
      return search.finish();
    }
  }

  private void searchNeighbours() {
    int sites = design.sites().size();
    double widest = Math.min(sites, Math.max(200, Math.floor(MOST_PAIRS / sites)));
    double from = Math.min(widest, 2 * design.data().covariateCount() + 4);
    double to = Math.min(widest, Math.max(200, 8 * from));
    score(from, to, 40);
    while (to < widest && best() > to / 2) {
      from = to;
      to = Math.min(widest, 4 * to);
      score(from, to, 16);
    }
    // The criterion is jagged in the count, so look past the adjacent grid values too.
    score(step(step(best(), -1), -1), step(step(best(), 1), 1), 60);
    score(step(best(), -1), step(best(), 1), 60);
  }

  private void searchDistances() {
    int sites = design.sites().size();
    double spacing = Math.sqrt(design.extent().domain().area() / sites);
    double pairs = (double) sites * sites;
    // The kernel reaches about 130 sites when the bandwidth is their spacing.
    double widest = pairs < MOST_PAIRS ? 4 : spacing * Math.sqrt(MOST_PAIRS / sites / 130);
    double to = Math.min(widest, 2 * spacing);
    score(to / 8, to, 6);
    while (best() == aicc.firstKey()
        && Double.isFinite(aicc.firstEntry().getValue())
        && best() > spacing / 1000) {
      score(best() / 2, best(), 2);
    }
    while (to < widest && best() > to / 1.9) {
      score(to, Math.min(widest, 1.5 * to), 1);
      to = aicc.lastKey();
    }
    for (int round = 0; round < 6; round++) {
      double best = best();
      score(new double[] {Math.sqrt(best * step(best, -1)), Math.sqrt(best * step(best, 1))});
    }
  }

  private double finish() {
    double best = best();
    aicc.values().removeIf(score -> !Double.isFinite(score));
    if (aicc.isEmpty()) {
      throw new InputException("There are too few rows for GWR to choose a bandwidth; fix one.");
    }
    if (best == aicc.lastKey()) {
      design
          .journal()
          .warn(
              "AICc chose the widest bandwidth that was tried, so the data show little local"
                  + " change.");
    }
    double unit = Gwr.unit(design);
    design
        .journal()
        .plot(
            new TuningCurve(
                "bandwidth",
                "AICc",
                aicc.keySet().stream().mapToDouble(bandwidth -> bandwidth * unit).toArray(),
                aicc.values().stream().mapToDouble(Double::doubleValue).toArray(),
                best * unit));
    return best;
  }

  /** Of equal scores, the widest bandwidth. */
  private double best() {
    Map.Entry<Double, Double> best = aicc.lastEntry();
    for (Map.Entry<Double, Double> entry : aicc.descendingMap().entrySet()) {
      best = entry.getValue() < best.getValue() - 1e-7 ? entry : best;
    }
    return best.getKey();
  }

  /** The next bandwidth tried above or below, or the same at an end. */
  private double step(double bandwidth, int direction) {
    Double next = direction > 0 ? aicc.higherKey(bandwidth) : aicc.lowerKey(bandwidth);
    return next == null ? bandwidth : next;
  }

  private void score(double from, double to, int steps) {
    score(
        IntStream.rangeClosed(0, steps)
            .mapToDouble(k -> k == steps ? to : from * StrictMath.pow(to / from, 1.0 * k / steps))
            .map(bandwidth -> kernel == Kernel.BISQUARE ? Math.rint(bandwidth) : bandwidth)
            .toArray());
  }

  private void score(double[] rising) {
    double[] fresh = Arrays.stream(rising).distinct().filter(b -> !aicc.containsKey(b)).toArray();
    if (fresh.length == 0) {
      return;
    }
    int trials = Math.min(MOST_TRIALS, 1 + design.sites().size() / SITES_PER_TRIAL);
    List<double[][]> parts = session.run(new Pass(kernel, fresh, trials), trials);
    int n = design.data().size();
    // Below this, a residual is rounding error.
    double floor = 1e-14 * design.responseScale().unit() * design.responseScale().unit();
    for (int b = 0; b < fresh.length; b++) {
      double rss = 0;
      double trace = 0;
      for (double[][] part : parts) {
        rss += part[b][0];
        trace += part[b][1];
      }
      double fit = StrictMath.log(2 * Math.PI * Math.max(rss / n, floor));
      double free = n - trace - 2;
      aicc.put(fresh[b], free > 0 ? n * (fit + (n + trace) / free) : Double.POSITIVE_INFINITY);
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Pass(Kernel kernel, double[] bandwidths, int trials)
      implements TrialRunner.Trial<LocalRegression, double[][]> {
    @Override
    public double[][] fit(LocalRegression regression, int index) {
      long sites = regression.rows().sites().size();
      return regression.scores(
          (int) (sites * index / trials), (int) (sites * (index + 1) / trials), kernel, bandwidths);
    }
  }
}
