package org.shaplm.estimate.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/**
 * Repeats the whole fit, on a part of the sites or with more noise. Each resample is a trial, and
 * depends on the seed and its own number alone.
 *
 * @param data in the order of their sites
 * @param responseUnit the user's response for a standardised one of 1
 * @param slopeUnits the same for each slope
 * @param variances for each slope that jumps and then each row, of the standardised noise that is
 *     added
 */
record Resampler(
    Observations data,
    int[] siteOfRow,
    @Nullable Outline outline,
    FitOptions options,
    double responseUnit,
    double[] slopeUnits,
    double[][] variances)
    implements Serializable {

  /** A search sees two of these. Half of the sites would lose many jumps that all of them show. */
  static final int PARTS = 3;

  /** Among the seed's streams, of which the fit and cross-validation have others. */
  private static final int DEALS = -11;

  private static final int NOISES = -12;
  private static final int SPLIT_SEARCHES = -13;
  private static final int NOISY_SEARCHES = -14;

  /**
   * What one search found.
   *
   * @param proposals for each covariate; without seen sites where it could not be fitted
   * @param failure why nothing could be, or empty
   */
  record Result(List<Proposal> proposals, String failure) implements Serializable {}

  /** Runs the noisy searches and then the splits, in one round so that all cores stay busy. */
  List<Result> run(TrialRunner runner, int noisy, int splits) {
    try (TrialRunner.Session<Resampler> session = runner.open(this)) {
      return session.run(
          (shared, index) -> index < noisy ? shared.noisy(index) : shared.split(index - noisy),
          noisy + splits);
    }
  }

  /** The slopes take turns, since noise that suits a strong jump would drown a weak one. */
  double[] variance(int search) {
    return variances[search % variances.length];
  }

  /** What a noisy search adds. {@link Random} specifies its normals, so every JDK draws these. */
  double[] noise(int search) {
    Random random = new Random(Forest.random(options.seed(), NOISES, search).nextLong());
    return Arrays.stream(variance(search))
        .map(own -> Math.sqrt(own) * random.nextGaussian())
        .toArray();
  }

  private Result noisy(int search) {
    double[] response = noise(search);
    Arrays.setAll(response, i -> data.response()[i] + responseUnit * response[i]);
    Points at = data.points();
    Observations blurred =
        data.isGeographic()
            ? Observations.geographic(at.x(), at.y(), response)
            : Observations.planar(at.x(), at.y(), response);
    for (int k = 0; k < data.covariateCount(); k++) {
      blurred = blurred.withCovariate(data.covariateNames().get(k), data.covariate(k));
    }
    return search(blurred.withWeights(data.weights()), siteOfRow, NOISY_SEARCHES, search);
  }

  /** Splits take the parts of one deal in turn, so that every site is unseen equally often. */
  private Result split(int split) {
    int[] part = Forest.deal(sites(), PARTS, Forest.random(options.seed(), DEALS, split / PARTS));
    int[] rows =
        IntStream.range(0, data.size()).filter(i -> part[siteOfRow[i]] != split % PARTS).toArray();
    int[] site = Arrays.stream(rows).map(i -> siteOfRow[i]).toArray();
    return search(data.select(rows), site, SPLIT_SEARCHES, split);
  }

  private Result search(Observations seen, int[] site, int stream, int index) {
    // A rare class may have no seen row, which need not cost the other slopes this split.
    List<String> absent = new ArrayList<>();
    List<String> kept = new ArrayList<>();
    for (int k = 0; k < seen.covariateCount(); k++) {
      double[] x = seen.covariate(k);
      (Arrays.stream(x).allMatch(v -> v == x[0]) ? absent : kept).add(seen.covariateNames().get(k));
    }
    long seed = Forest.random(options.seed(), stream, index).nextLong();
    FitOptions own = Filling.lacking(options, absent).toBuilder().seed(seed).build();
    IntStream slopes = IntStream.range(0, slopeUnits.length);
    try {
      Fit fit = Estimators.fit(seen.withOnly(kept), outline, own, TrialRunner.sequential());
      return new Result(
          slopes.mapToObj(k -> proposal(fit, site, k, stream == NOISY_SEARCHES)).toList(), "");
    } catch (InputException e) {
      return new Result(slopes.mapToObj(k -> nothing()).toList(), String.valueOf(e.getMessage()));
    }
  }

  private Proposal proposal(Fit fit, int[] site, int covariate, boolean stepsAlone) {
    String name = data.covariateNames().get(covariate);
    int k = fit.model().covariates().indexOf(name);
    if (k < 0) {
      return nothing();
    }
    Estimates found = fit.estimates();
    int[] label = nothing().label();
    double[] slope = new double[label.length];
    for (int i = 0; i < site.length; i++) {
      label[site[i]] = found.cluster()[k][i] - 1;
      double value = stepsAlone ? found.averaged()[k][i] - found.drift()[k][i] : found.beta()[k][i];
      slope[site[i]] = value / slopeUnits[covariate];
    }
    double[] level =
        fit.clusters().stream()
            .filter(cluster -> cluster.covariate().equals(name))
            .mapToDouble(cluster -> cluster.coefficient() / slopeUnits[covariate])
            .toArray();
    return new Proposal(label, level, slope);
  }

  private Proposal nothing() {
    int[] label = new int[sites()];
    Arrays.fill(label, Proposal.UNSEEN);
    return new Proposal(label, new double[1], new double[0]);
  }

  private int sites() {
    return siteOfRow[siteOfRow.length - 1] + 1;
  }
}
