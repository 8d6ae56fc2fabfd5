package org.shaplm.estimate.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.auto.NullModels;
import org.shaplm.estimate.design.Design;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.Contrast;
import org.shaplm.model.Inference.SlopeTest;

/** One fit's tests, from the resamples to the results. */
final class Examination {
  /**
   * Of the added noise, over a row's left-out variance. The search keeps two thirds, as of sites.
   */
  private static final double ADDED_VARIANCE = 0.5;

  private final Design design;
  private final int[] siteOfRow;
  private final List<FittedSlope> slopes;
  private final Partition partition;
  private final NullModels models;
  private final Resampler resampler;

  /** For the slopes that jump. */
  private final Map<Integer, NullModel> drifting = new TreeMap<>();

  Examination(TestedRows rows, @Nullable Outline outline) {
    design = rows.design();
    siteOfRow = design.problem().siteOfRow();
    slopes = IntStream.range(0, design.data().covariateCount()).mapToObj(rows::slope).toList();
    partition = rows.partition();
    models = new NullModels(design, partition);
    for (int k = 0; k < slopes.size(); k++) {
      if (slopes.get(k).jumps()) {
        drifting.put(k, models.drifting(k));
      }
    }
    resampler =
        new Resampler(
            design.data(),
            siteOfRow,
            outline,
            design.options(),
            design.responseScale().unit(),
            slopes.stream().mapToDouble(FittedSlope::unit).toArray(),
            drifting.values().stream().map(Examination::addedVariance).toArray(double[][]::new));
  }

  /**
   * It is set against the null's variance. Beside a strong jump the true noise is far less, and so
   * little would hold nothing back from the search.
   */
  private static double[] addedVariance(NullModel model) {
    return IntStream.range(0, model.rows())
        .mapToDouble(i -> ADDED_VARIANCE / model.precision(i))
        .toArray();
  }

  /** The slopes' tests alone, which need no split. */
  List<SlopeTest> slopes(int splits, TrialRunner runner) {
    return slopes(resampler.run(runner, noisySearches(splits), 0));
  }

  Inference all(int splits, TrialRunner runner, List<String> known) {
    int noisy = noisySearches(splits);
    List<Resampler.Result> results = resampler.run(runner, noisy, splits);
    List<SlopeTest> tests = slopes(results.subList(0, noisy));
    List<ClusterInterval> intervals = new ArrayList<>();
    List<Contrast> contrasts = new ArrayList<>();
    for (int k = 0; k < slopes.size(); k++) {
      ClusterEvidence evidence =
          new ClusterEvidence(
              slopes.get(k),
              design.problem().graph(),
              proposals(results.subList(noisy, results.size()), k),
              attribution(k));
      int first = partition.first()[k];
      List<Contrast> own =
          slopes.get(k).jumps()
              ? evidence.contrasts(
                  models.merged(k),
                  siteOfRow,
                  covariate(k),
                  (a, b) -> models.differenceError(first + a, first + b),
                  tests.get(k).pVaries())
              : List.of();
      contrasts.addAll(own);
      intervals.addAll(evidence.intervals(own));
    }
    List<String> warnings = new ArrayList<>(known);
    List<String> failures =
        results.stream().map(Resampler.Result::failure).filter(why -> !why.isEmpty()).toList();
    if (!failures.isEmpty()) {
      warnings.add(
          "%s of the tests' %s searches could not be fitted, and count as finding nothing. %s"
              .formatted(failures.size(), results.size(), failures.get(0)));
    }
    return new Inference(tests, intervals, contrasts, splits, warnings);
  }

  private @Nullable Attribution attribution(int k) {
    List<double[]> others =
        IntStream.range(0, slopes.size())
            .filter(j -> j != k && design.options().allowedKind(slopes.get(j).name()).jumps())
            .mapToObj(this::covariate)
            .toList();
    return slopes.get(k).jumps() && !others.isEmpty()
        ? new Attribution(models.merged(k), slopes.get(k), siteOfRow, covariate(k), others)
        : null;
  }

  private int noisySearches(int splits) {
    return drifting.isEmpty() ? 0 : Significance.noisySearches(splits, drifting.size());
  }

  private List<SlopeTest> slopes(List<Resampler.Result> noisy) {
    VariationTest variation = new VariationTest(design.sites(), siteOfRow, models.fitted());
    List<SlopeTest> tests = new ArrayList<>();
    for (int k = 0; k < slopes.size(); k++) {
      String name = slopes.get(k).name();
      NullModel smooth = drifting.get(k);
      double jumps = smooth == null ? 1 : jumps(k, smooth, proposals(noisy, k));
      double blocks = variation.p(models.constant(k), covariate(k));
      tests.add(
          Multiplicity.slopeTest(name, blocks, jumps, design.options().allowedKind(name).jumps()));
    }
    return tests;
  }

  private double jumps(int k, NullModel smooth, List<Proposal> proposals) {
    JumpTest test = new JumpTest(smooth, models.fitted(), siteOfRow, covariate(k));
    int turn = List.copyOf(drifting.keySet()).indexOf(k);
    boolean shared = drifting.size() <= Significance.MOST_SHARING;
    return Multiplicity.overSplits(
        IntStream.range(0, proposals.size())
            .filter(j -> shared || j % drifting.size() == turn)
            .mapToDouble(j -> test.p(proposals.get(j), resampler.noise(j), resampler.variance(j)))
            .toArray());
  }

  private double[] covariate(int k) {
    return design.problem().covariates()[k];
  }

  private static List<Proposal> proposals(List<Resampler.Result> results, int k) {
    return results.stream().map(result -> result.proposals().get(k)).toList();
  }
}
