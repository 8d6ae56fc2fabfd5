package org.shaplm.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.fill.CloudyDay;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;

/** Whether rows under cloud invent clusters or move slopes, beside a fit that drops them. */
public final class FillStudy {
  private static final int SITES = 300;
  private static final int NEW_SITES = 300;

  private final double jump;
  private int days;
  private int excess;
  private int found;
  private double bias;
  private double slopeSquares;

  /** Clear and then hidden: the rows, their squared errors, and how many are covered. */
  private final double[][] held = new double[2][3];

  private FillStudy(double jump) {
    this.jump = jump;
  }

  /** Takes the first seed and the number of days. The constants were chosen on seeds below 100. */
  public static void main(String[] args) {
    int first = Integer.parseInt(args[0]);
    for (double[] design : new double[][] {{0, 0}, {0, 4}, {0.8, 4}}) {
      FillStudy filled = new FillStudy(design[0]);
      FillStudy dropped = new FillStudy(design[0]);
      int apart = 0;
      for (int seed = first; seed < first + Integer.parseInt(args[1]); seed++) {
        Observations all = CloudyDay.draw(SITES + NEW_SITES, design[0], design[1], seed);
        Observations rows = all.select(IntStream.range(0, SITES).toArray());
        List<String> names = rows.covariateNames();
        Fit fit = Estimators.fit(rows, FitOptions.defaults());
        apart += fit.tuning().get(Filling.JOINED) == 0 ? 1 : 0;
        filled.add(fit, all);
        dropped.add(
            Estimators.fit(
                rows.select(Filling.completeRows(rows, names)).withOnly(names),
                FitOptions.defaults()),
            all);
      }
      System.out.printf(
          "  jump %s, chill %s; incomplete rows kept apart on %d days%n",
          design[0], design[1], apart);
      filled.print("--fill");
      dropped.print("complete rows alone");
    }
  }

  private void add(Fit fit, Observations all) {
    days++;
    int clusters =
        fit.clusters().size()
            + Arrays.stream(fit.estimates().interceptCluster()).max().orElseThrow();
    excess += clusters > (jump == 0 ? 3 : 4) ? 1 : 0;
    found += fit.kinds().get(0).jumps() ? 1 : 0;
    for (int i = SITES; i < all.size(); i++) {
      double x = all.points().x()[i];
      double lst = all.covariate(0)[i];
      Prediction at =
          fit.model()
              .prediction(x, all.points().y()[i], Predictor.BLENDED, lst, all.covariate(1)[i]);
      double y = all.response()[i];
      double[] sums = held[Double.isNaN(lst) ? 1 : 0];
      sums[0]++;
      sums[1] += (y - at.value()) * (y - at.value());
      sums[2] += at.lower() <= y && y <= at.upper() ? 1 : 0;
      if (!Double.isNaN(lst)) {
        double error = at.coefficients().beta()[0] - CloudyDay.SLOPE - (x > 0.5 ? jump : 0);
        bias += error;
        slopeSquares += error * error;
      }
    }
  }

  private void print(String name) {
    System.out.printf(
        Locale.ROOT,
        "    %s: too many clusters on %d of %d days, a jump on %d; slope bias %.3f, RMSE %.3f",
        name,
        excess,
        days,
        found,
        bias / held[0][0],
        Math.sqrt(slopeSquares / held[0][0]));
    for (int k = 0; k < 2 && !Double.isNaN(held[k][1]); k++) {
      System.out.printf(
          Locale.ROOT,
          "; %s RMSE %.3f, coverage %.3f",
          k == 0 ? "clear" : "hidden",
          Math.sqrt(held[k][1] / held[k][0]),
          held[k][2] / held[k][0]);
    }
    System.out.println();
  }
}
