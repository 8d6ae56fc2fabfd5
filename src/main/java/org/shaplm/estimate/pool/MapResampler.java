package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.inference.Proposal;
import org.shaplm.estimate.partition.BoundaryStep;

/**
 * Repeats the search of a period's map, with more noise or without a third of the sites. Each
 * resample is a trial, and depends on the seed and its own number alone.
 *
 * @param variance per row, of the noise that is added
 */
record MapResampler(Network network, int covariate, KeptMap map, double[] variance)
    implements Serializable {
  private static final int PARTS = 3;

  /** Among the seed's streams. */
  private static final int DEALS = -21;

  private static final int NOISES = -22;
  private static final int SEARCHES = -23;

  /** The noisy searches, and then the splits. */
  List<Proposal> run(TrialRunner runner, int noisy, int splits) {
    try (TrialRunner.Session<MapResampler> session = runner.open(this)) {
      return session.run(
          (shared, index) -> index < noisy ? shared.noisy(index) : shared.split(index - noisy),
          noisy + splits);
    }
  }

  double[] noise(int search) {
    Random random = new Random(random(NOISES, search).nextLong());
    return Arrays.stream(variance).map(own -> Math.sqrt(own) * random.nextGaussian()).toArray();
  }

  /** Any proposal may be tested, so this search does without the guards that cost power. */
  private Proposal noisy(int index) {
    RegionSearch search = search(-1 - index);
    MapFit found = search.search(map.open(network).blurred(noise(index), variance), false).fit();
    BoundaryStep.Result<MapFit> averaged = search.averaged(found);
    return new Proposal(
        averaged.fit().partition().label()[0], averaged.fit().slope(), averaged.mean()[0]);
  }

  /** Splits take the parts of one deal in turn, so that every site is unseen equally often. */
  private Proposal split(int index) {
    int[] part = Forest.deal(network.sites().size(), PARTS, random(DEALS, index / PARTS));
    int[] label = new int[part.length];
    Arrays.fill(label, Proposal.UNSEEN);
    SlopeMap all = map.open(network);
    IntPredicate seen = site -> part[site] != index % PARTS;
    if (Arrays.stream(all.site()).filter(seen).count() < PoolConstants.LEAST_MAPPED) {
      return new Proposal(label, new double[1], new double[0]);
    }
    MapFit fit = search(index).search(all.at(network, seen)).fit();
    for (int site : fit.map(0).site()) {
      label[site] = fit.partition().label()[0][site];
    }
    return new Proposal(
        label, fit.slope(), MapDrift.slopes(fit, fit.drifts() ? MapDrift.of(network, fit) : null));
  }

  private RegionSearch search(int index) {
    return new RegionSearch(
        network, covariate, TrialRunner.sequential(), 0, random(SEARCHES, index));
  }

  private SplittableRandom random(int stream, int index) {
    return Forest.random(network.options().seed(), stream, index);
  }
}
