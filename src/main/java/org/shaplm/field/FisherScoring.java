package org.shaplm.field;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.linalg.Dense;

/** Climbs to the covariance of highest posterior density, for given residuals. */
@Internal
public final class FisherScoring {
  /** On the log scale. A longer step would outrun the quadratic that proposed it. */
  private static final double LONGEST_STEP = 1.5;

  /** A stretch whose axes are as about 2 to 1. */
  private static final double PROBE = 0.3;

  /** The covariance reached, and whether it was as good as the best from the start. */
  public record Result(Covariance covariance, boolean settled) {}

  private final Conditioning sets;
  private final double[] sample;
  private final double enough;

  /** Whether most rows of the densest level are left out. */
  private final boolean thin;

  /**
   * Prepares to learn from a sample of the rows.
   *
   * @param perLevel the rows to take from each level of the coarse-to-fine order
   * @param enough a step that promises less log likelihood than this, per sampled share, ends it.
   *     So does one that would only chase the sample. A step that loses no more than that stands.
   */
  public FisherScoring(Conditioning sets, int perLevel, double enough) {
    this.sets = sets;
    sample = sets.sample(perLevel);
    double most = Arrays.stream(sample).max().orElse(1);
    // A sample's summit lies off that of all rows, by about (most - 1) / 2 for each parameter.
    this.enough = Math.max(enough * most, (most - 1) / 2);
    thin = most > 2;
  }

  /**
   * Takes up to so many steps.
   *
   * @param rows whose noise is the part that stays as it is
   * @param share each row's multiple of {@link Covariance#noise}, on top of that
   * @param residuals the residual, and then draws of the error in the fitted mean, scaled so that
   *     their outer products add up to its covariance. With those it climbs the restricted
   *     likelihood.
   * @param priors for the noise, and then each field's variance, range and pivot
   */
  public Result climb(
      Covariance start,
      FieldRows rows,
      double[] share,
      double[][] residuals,
      List<Prior> priors,
      int steps) {
    int[] free =
        IntStream.range(0, priors.size()).filter(j -> priors.get(j).spread() > 0).toArray();
    double[] at = start.parameters();
    double[] best = at;
    double highest = Double.NEGATIVE_INFINITY;
    for (int taken = 0, retreats = 0; taken < steps && retreats < steps + 2; ) {
      Score score = score(start.with(at), rows, share, residuals, free);
      double height = score.logLikelihood();
      for (int j = 0; j < free.length; j++) {
        Prior prior = priors.get(free[j]);
        double distance = (at[free[j]] - prior.centre()) / prior.spread();
        height -= distance * distance / 2;
        score.gradient[j] -= distance / prior.spread();
        score.information[j][j] += 1 / (prior.spread() * prior.spread());
      }
      if (!(height > highest - enough)) {
        at = between(best, at);
        retreats++;
        continue;
      }
      best = at;
      highest = height;
      at = step(score, at, free, priors);
      double promised = 0;
      for (int j = 0; j < free.length; j++) {
        promised += score.gradient[j] * (at[free[j]] - best[free[j]]) / 2;
      }
      if (promised < enough) {
        // A thin sample's last step is chance, and alone it is not worth a new factor.
        return new Result(thin && taken == 0 ? start : start.with(at), taken == 0);
      }
      taken++;
    }
    return new Result(start.with(at), false);
  }

  /**
   * The stretch of highest likelihood, by a parabola along each of its parameters. They keep areas,
   * and so barely interact with the ranges.
   *
   * @param rows with all their noise
   * @param worthwhile the log likelihood that it must gain, or else there is none
   */
  public Stretch stretch(
      FieldRows rows, List<Field> fields, double[][] residuals, double worthwhile) {
    ToDoubleFunction<Stretch> height =
        stretch ->
            new Score(sets.with(stretch), rows, fields, rows.noise(), residuals, sample, new int[0])
                .logLikelihood();
    double centre = height.applyAsDouble(Stretch.NONE);
    double[] best = new double[2];
    double gain = 0;
    for (int j = 0; j < 2; j++) {
      double up = height.applyAsDouble(j == 0 ? new Stretch(PROBE, 0) : new Stretch(0, PROBE));
      double down = height.applyAsDouble(j == 0 ? new Stretch(-PROBE, 0) : new Stretch(0, -PROBE));
      double bend = Math.max(1, 2 * centre - up - down) / (PROBE * PROBE);
      best[j] = Math.max(-2 * PROBE, Math.min(2 * PROBE, (up - down) / (2 * PROBE) / bend));
      gain += best[j] * ((up - down) / (2 * PROBE) - bend * best[j] / 2);
    }
    return gain > worthwhile ? new Stretch(best[0], best[1]) : Stretch.NONE;
  }

  private Score score(
      Covariance covariance, FieldRows rows, double[] share, double[][] residuals, int[] free) {
    double[] scalable = new double[share.length];
    Dense.add(scalable, covariance.noise(), share);
    double[] noise = rows.noise().clone();
    Dense.add(noise, 1, scalable);
    FieldRows whole = new FieldRows(rows.siteOfRow(), rows.carriers(), noise);
    return new Score(sets, whole, covariance.fields(), scalable, residuals, sample, free);
  }

  private static double[] between(double[] near, double[] far) {
    double[] middle = new double[near.length];
    Arrays.setAll(middle, j -> (2 * near[j] + far[j]) / 3);
    return middle;
  }

  /** Damps each parameter that would go too far or out of bounds, and lets the others adjust. */
  private static double[] step(Score score, double[] from, int[] free, List<Prior> priors) {
    double[] damping = new double[free.length];
    double[] to = from.clone();
    boolean within = false;
    for (int attempt = 0; attempt < 20 && !within; attempt++) {
      double[][] factor = new double[free.length][];
      for (int j = 0; j < free.length; j++) {
        factor[j] = score.information[j].clone();
        factor[j][j] += damping[j];
      }
      double[] step = score.gradient.clone();
      Triangle.factor(factor, free.length);
      Triangle.forward(factor, free.length, step);
      Triangle.backward(factor, free.length, step);
      within = true;
      for (int j = 0; j < free.length; j++) {
        double allowed = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step[j]));
        to[free[j]] = priors.get(free[j]).clamp(from[free[j]] + allowed);
        if (Math.abs(from[free[j]] + step[j] - to[free[j]]) > 1e-3) {
          damping[j] = Math.max(3 * damping[j], 0.003 * score.information[j][j] + 0.1);
          within = false;
        }
      }
    }
    return to;
  }
}
