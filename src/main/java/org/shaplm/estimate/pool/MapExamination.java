package org.shaplm.estimate.pool;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.inference.ClusterEvidence;
import org.shaplm.estimate.inference.FittedSlope;
import org.shaplm.estimate.inference.JumpTest;
import org.shaplm.estimate.inference.Multiplicity;
import org.shaplm.estimate.inference.NullModel;
import org.shaplm.estimate.inference.Proposal;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.estimate.inference.VariationTest;
import org.shaplm.fusion.Partition;
import org.shaplm.model.Cluster;
import org.shaplm.model.Inference;

/**
 * Tests one slope of one period as a daily fit's is tested, but on the period's map. There a
 * station is one row, however many days it has, and the errors' size and range are learnt from the
 * map itself.
 */
final class MapExamination {
  /**
   * Of the added noise, over a row's left-out variance. The search keeps two thirds, as of sites.
   */
  private static final double ADDED_VARIANCE = 0.5;

  /** A drift has far to climb from where a staircase left it, and must not stop short. */
  private static final int ROUNDS_FOR_DRIFT = 4;

  private final Network network;
  private final int covariate;
  private final Regions regions;
  private final MapFit chosen;

  /** Beside a drift wherever one is allowed, so that a weak one does not pass for a jump. */
  private final MapFit fitted;

  /**
   * Without the clusters, under the same errors and under a drift that imitates them as well as it
   * can.
   */
  private final MapFit merged;

  private final MapFit drifting;
  private final SlopeMap map;
  private final int parts;
  private final MapResampler resampler;

  MapExamination(Network network, int covariate, Regions regions, KeptMap kept) {
    this.network = network;
    this.covariate = covariate;
    this.regions = regions;
    parts = kept.parts();
    chosen = kept.fit(network, regions);
    map = chosen.map(0);
    fitted =
        Objects.requireNonNullElse(
            new RegionSearch(network, covariate, TrialRunner.sequential(), 0).drifting(chosen),
            chosen);
    merged = fitted.metric().fit(Partition.whole(network.graph(), 1));
    drifting = chosen.hasClusters() ? merged.withDrift(1).learnt(ROUNDS_FOR_DRIFT, false) : merged;
    // A map's jumps can dwarf its noise. Beside the drift that imitates them, so little noise would
    // hold nothing back.
    NullModel model = MapModel.of(drifting);
    resampler =
        new MapResampler(
            network,
            covariate,
            kept,
            IntStream.range(0, model.rows())
                .mapToDouble(i -> ADDED_VARIANCE / model.precision(i))
                .toArray());
  }

  /** Of this slope alone, whose clusters are given with their mean slopes over the period. */
  Inference run(List<Cluster> clusters, int splits, TrialRunner runner) {
    int noisy = chosen.hasClusters() ? Significance.noisySearches(splits) : 0;
    List<Proposal> proposals = resampler.run(runner, noisy, splits);

    VariationTest variation = new VariationTest(network.sites(), map.site(), MapModel.of(fitted));
    // Learnt again beside a constant, the errors' field would grow to imitate a slope that varies.
    MapFit constant = chosen.withDrift(0).metric().fit(merged.partition());
    double blocks = variation.p(MapModel.of(constant), map.load());

    double jumps = noisy > 0 ? jumps(proposals.subList(0, noisy)) : 1;
    Covariate own = network.covariates().get(covariate);
    Inference.SlopeTest test =
        Multiplicity.slopeTest(
            own.name(), parts * blocks, Math.min(1, parts * jumps), own.allowed().jumps());
    ClusterEvidence evidence =
        new ClusterEvidence(
            slope(clusters), network.graph(), proposals.subList(noisy, proposals.size()), null);
    List<Inference.Contrast> contrasts =
        chosen.hasClusters()
            ? evidence.contrasts(
                MapModel.of(merged), map.site(), map.load(), this::differenceError, test.pVaries())
            : List.of();
    List<String> warnings =
        parts == 1
            ? List.of()
            : List.of(
                "The contrasts of '%s' change so much within this period that they partly cancel. Its tests rest on the clearest of %d runs of days, and allow for that choice."
                    .formatted(own.name(), parts));
    return new Inference(List.of(test), evidence.intervals(contrasts), contrasts, splits, warnings);
  }

  private double jumps(List<Proposal> proposals) {

    JumpTest test =
        new JumpTest(MapModel.of(drifting), MapModel.of(fitted), map.site(), map.load());
    double[] p = new double[proposals.size()];
    Arrays.setAll(p, j -> test.p(proposals.get(j), resampler.noise(j), resampler.variance()));
    return Multiplicity.overSplits(p);
  }

  private FittedSlope slope(List<Cluster> clusters) {
    double[] slope = MapDrift.slopes(chosen, chosen.drifts() ? MapDrift.of(network, chosen) : null);
    double[] level = chosen.slope();
    double[] averaged = new double[slope.length];
    Arrays.setAll(averaged, site -> slope[site] + regions.expectedJump(site, level));
    return new FittedSlope(
        clusters, network.slopeUnit(covariate), regions.cluster(), slope, averaged);
  }

  private double differenceError(int first, int second) {
    double[] factor = new double[fitted.fits().get(0).columns()];
    factor[fitted.column(0, 0, first)] = 1;
    factor[fitted.column(0, 0, second)] = -1;
    return Math.sqrt(fitted.fits().get(0).variance(factor));
  }
}
