package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.auto.RegionalScale;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.partition.BoundaryRules;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;
import org.shaplm.model.CoefficientKind;

/**
 * Chooses one slope's kind and clusters on a {@link SlopeMap}. As in the daily default, rivals are
 * each learnt on their own terms: a constant, a drift, clusters alone, and clusters on a drift.
 */
final class RegionSearch {
  /** Outliers are capped, so one round understates a region that is much rougher than the rest. */
  private static final int SCALING_ROUNDS = 2;

  private static final int STAGES = 3;
  private static final int CYCLES_PER_STAGE = 3;
  private static final double FIRST_PRICE = 0.1;

  /** While the first boundaries form, a drift has this share of its variance. */
  private static final double HELD_DRIFT = 0.1;

  /** A fit, and its log marginal likelihood less the cost of all that was searched for. */
  record Scored(MapFit fit, double score) {
    /** This one, on a tie. */
    Scored orBetter(Scored other) {
      return other.score > score ? other : this;
    }
  }

  private final Network network;
  private final CoefficientKind allowed;
  private final TrialRunner trees;
  private final BoundaryRules rules;
  private final SplittableRandom random;

  /** {@code extraCost} is charged for each cluster, where the map is one of many looked at. */
  RegionSearch(Network network, int covariate, TrialRunner trees, double extraCost) {
    this(
        network,
        covariate,
        trees,
        extraCost,
        Forest.random(network.options().seed(), -3, covariate));
  }

  RegionSearch(
      Network network,
      int covariate,
      TrialRunner trees,
      double extraCost,
      SplittableRandom random) {
    this.network = network;
    this.trees = trees;
    allowed = network.covariates().get(covariate).allowed();
    rules = PoolConstants.rules(network.graph().size(), extraCost);
    this.random = random;
  }

  Scored search(SlopeMap map) {
    Scored found = search(map, map.lasting());
    return map.lasting() && found.fit().hasClusters() && found.fit().drifts()
        ? replicated(map, found)
        : found;
  }

  /**
   * A real drift is rougher in some places than its model, and steps there can pay. Unlike true
   * jumps, they lie elsewhere when other stations are searched. More days cannot expose them, as a
   * lasting covariate's map stays the same.
   */
  private Scored replicated(SlopeMap map, Scored found) {
    Graph graph = network.graph();
    int[] half = Forest.deal(graph.size(), 2, random);
    Partition kept = found.fit().partition();
    List<Partition> parts = new ArrayList<>();
    for (int own : new int[] {0, 1}) {
      if (kept.count() == 1) {
        break;
      }
      if (Arrays.stream(map.site()).filter(site -> half[site] == own).count()
          < PoolConstants.LEAST_MAPPED) {
        kept = Partition.whole(graph, 1);
      } else {
        parts.add(search(map.at(network, site -> half[site] == own), false).fit().partition());
        kept = Replication.confirmed(graph, kept, parts);
      }
    }
    return kept.count() == found.fit().partition().count()
        ? found
        : chooseDrift(found.fit().metric().fit(kept));
  }

  /** With {@code guarded}, clusters must pass {@link #holds} too. */
  Scored search(SlopeMap map, boolean guarded) {
    MapFit smooth = uneven(smooth(map));
    if (!allowed.jumps()) {
      return scored(smooth);
    }
    Partition start = proposal(smooth, map.load());
    List<MapFit> rivals = new ArrayList<>(List.of(anneal(smooth.withDrift(0), start)));
    if (allowed.drifts()) {
      rivals.add(challenged(anneal(smooth.withDrift(HELD_DRIFT), start), smooth));
    }
    if (map.lasting()) {
      // Far from where the regions' lines meet, a jump in the slope shows mostly as a step.
      rivals.add(anneal(smooth.withDrift(0), proposal(smooth, Factor.ones(map.load().length))));
    }
    rivals.removeIf(fit -> !fit.hasClusters());
    if (rivals.isEmpty()) {
      return chooseDrift(smooth);
    }
    // Likelihoods compare only under one set of outliers: those that the rivals agree on.
    double[] excess = smooth.fits().get(0).errors().excess().clone();
    for (MapFit rival : rivals) {
      Arrays.setAll(excess, i -> Math.min(excess[i], rival.fits().get(0).errors().excess()[i]));
    }
    UnaryOperator<MapFit> alike = fit -> withExcess(fit, excess);
    Scored plain = chooseDrift(alike.apply(smooth));
    Scored best =
        rivals.stream().map(alike).map(this::chooseDrift).reduce(Scored::orBetter).orElseThrow();
    return best.score() > plain.score() && (!guarded || holds(best.fit(), smooth)) ? best : plain;
  }

  private static MapFit withExcess(MapFit fit, double[] excess) {
    return fit.metric()
        .with(m -> fit.fits().get(0).errors().withExcess(excess))
        .fit(fit.partition());
  }

  /**
   * A lasting covariate's slope may rest on one station, such as a summit whose height is wrong. So
   * the clusters must also pay without the most telling station of each, and not as a mere step.
   */
  private boolean holds(MapFit fit, MapFit smooth) {
    SlopeMap map = fit.map(0);
    double[] excess = fit.fits().get(0).errors().excess().clone();
    for (int c = 0; c < fit.partition().count(); c++) {
      int cluster = c;
      int[] rows =
          IntStream.range(0, excess.length)
              .filter(i -> fit.partition().label()[0][map.site()[i]] == cluster && excess[i] == 0)
              .toArray();
      double mean = Arrays.stream(rows).mapToDouble(i -> map.load()[i]).average().orElse(0);
      Arrays.stream(rows)
          .boxed()
          .max(Comparator.comparingDouble(i -> Math.abs(map.load()[i] - mean)))
          .ifPresent(i -> excess[i] = PoolConstants.FREE_VARIANCE);
    }
    MapFit without = withExcess(fit, excess);
    Scored plain = chooseDrift(withExcess(smooth, excess));
    double gain = scored(without).score() - plain.score();
    // Steps along a strong field can pay, and yet predict worse than the field alone.
    boolean predicts =
        gain > PoolConstants.DECISIVE || without.heldOutSquares() < plain.fit().heldOutSquares();
    return predicts && gain > 0 && !isMereStep(without);
  }

  private Partition proposal(MapFit smooth, double[] load) {
    double[][] slopes = MapForest.slopes(network, smooth, load, trees);
    return step(smooth).thin(Partition.ofSlopes(network.graph(), slopes), slopes, FIRST_PRICE);
  }

  /**
   * Whether the clusters' offsets do nearly as well without their slopes, beside a drift or not.
   */
  private boolean isMereStep(MapFit fit) {
    SlopeMap map = fit.map(0);
    List<Factor> offsets = map.factors(fit.partition());
    offsets.remove(map.others().size());
    MapFit stepped =
        new MapMetric(
                network.graph(), List.of(map.with(map.rows(), offsets)), fit.metric().errors())
            .fit(Partition.whole(network.graph(), 1));
    double cost = rules.clusterCost() * (fit.partition().count() - 1) + driftCost(fit);
    return fit.evidence() - cost < chooseDrift(stepped).score();
  }

  private double driftCost(MapFit fit) {
    return fit.drifts() ? fit.fits().size() * PoolConstants.driftCost(network.size()) : 0;
  }

  /** With a drift and no clusters, and with the outline as a barrier if that clearly pays. */
  private MapFit smooth(SlopeMap map) {
    MapFit open = start(map).learnt(2, true);
    RowCovariance.Rows barred = map.rows().behind(network);
    if (barred.barred() == map.rows().barred()) {
      return open;
    }
    double[] excess = open.fits().get(0).errors().excess();
    MapFit from = start(map.with(barred, map.others()));
    MapFit behind =
        from.metric()
            .with(m -> from.fits().get(0).errors().withExcess(excess))
            .fit(from.partition())
            .learnt(2, false);
    return behind.evidence() > open.evidence() + PoolConstants.BARRIER_COST ? behind : open;
  }

  /**
   * Lets the errors' size change from region to region. Where the map is rougher than elsewhere, as
   * along a coast, even errors would have clusters take up the difference.
   */
  private MapFit uneven(MapFit even) {
    MapFit fit = even;
    Graph graph = network.graph();
    for (int round = 0; round < SCALING_ROUNDS; round++) {
      LinearFit own = fit.fits().get(0);
      double[] factor =
          RegionalScale.of(
              graph,
              fit.map(0).firstRows(graph.size()),
              own.errors().leftOutSquares(own.residual()));
      if (Arrays.stream(factor).allMatch(each -> each == 1)) {
        break;
      }
      SlopeMap map = fit.map(0).scaled(factor);
      RowCovariance errors =
          new RowCovariance(map.rows(), own.errors().covariance(), own.errors().excess());
      fit =
          new MapMetric(graph, List.of(map), List.of(errors)).fit(fit.partition()).learnt(1, true);
    }
    return fit;
  }

  private MapFit start(SlopeMap map) {
    RowCovariance errors =
        new RowCovariance(
            map.rows(),
            map.withDrift(map.start(), map.driftVariance()),
            RowCovariance.gross(map.response()));
    return new MapMetric(network.graph(), List.of(map), List.of(errors))
        .fit(Partition.whole(network.graph(), 1));
  }

  private MapFit anneal(MapFit from, Partition start) {
    MapFit fit = step(from).merge(from.metric().fit(start), FIRST_PRICE);
    int cycles = STAGES * CYCLES_PER_STAGE;
    for (int cycle = 1; cycle <= cycles && fit.hasClusters(); cycle++) {
      fit = step(fit).cycle(fit, FIRST_PRICE + (1 - FIRST_PRICE) * cycle / cycles);
      fit = cycle % CYCLES_PER_STAGE == 0 && fit.hasClusters() ? fit.learnt(1, true) : fit;
    }
    return settled(fit);
  }

  /** Steps along a strong field weaken the field that is learnt beside them, and so look firm. */
  private MapFit challenged(MapFit fit, MapFit smooth) {
    if (!fit.hasClusters()) {
      return fit;
    }
    MapFit beside = smooth.metric().fit(fit.partition());
    return fit.metric()
        .fit(
            step(beside)
                .merged(fit.partition(), beside.contrasts(), PoolConstants.CHALLENGE_PRICE));
  }

  /** One draw of the sampler scores too unsteadily to be compared with another model. */
  private MapFit settled(MapFit fit) {
    return fit.hasClusters() ? step(fit).consensus(fit, 3).fit() : fit;
  }

  /** How these clusters do on other maps, with or without moving their boundaries to suit. */
  Scored tryOn(List<MapFit> fits, Partition partition, boolean move) {
    MapMetric metric =
        new MapMetric(
            network.graph(),
            fits.stream().flatMap(fit -> fit.metric().maps().stream()).toList(),
            fits.stream().flatMap(fit -> fit.metric().errors().stream()).toList());
    Scored given = chooseDrift(metric.fit(partition));
    return move && given.fit().hasClusters()
        ? given.orBetter(chooseDrift(settled(step(given.fit()).cycle(given.fit(), 1))))
        : given;
  }

  /** Learns these clusters with and without a drift, as far as the user allows. */
  private Scored chooseDrift(MapFit fit) {
    boolean all = fit.fits().stream().allMatch(own -> fit.map(0).drifts(own.errors().covariance()));
    Scored without = allowed.jumps() ? scored(fit.withDrift(0).learnt(2, false)) : null;
    if (without != null && !allowed.drifts()) {
      return without;
    }
    Scored with = scored((all ? fit : fit.withDrift(HELD_DRIFT)).learnt(2, false));
    return without == null ? with : without.orBetter(with);
  }

  private Scored scored(MapFit fit) {
    double cost = driftCost(fit);
    if (fit.hasClusters()) {
      Graph graph = network.graph();
      int[] label = fit.partition().label()[0];
      long border =
          IntStream.range(0, graph.edgeCount())
              .filter(e -> label[graph.from()[e]] != label[graph.to()[e]])
              .count();
      cost += rules.clusterCost() * (fit.partition().count() - 1) + step(fit).optimism(fit);
      boolean beside = fit.drifts() || fit.map(0).lasting();
      cost += border * (beside ? PoolConstants.BORDER_COST_BESIDE_FIELD : rules.borderCost());
      cost += fit.drifts() ? PoolConstants.BOTH_COST : 0;
    }
    return new Scored(fit, fit.evidence() - cost);
  }

  /** The same clusters beside a drift; null if the fit has one, or may have none. */
  @Nullable MapFit drifting(MapFit fit) {
    return fit.drifts() || !allowed.drifts() ? null : fit.withDrift(HELD_DRIFT).learnt(2, false);
  }

  /** The final boundaries, and how sure each site is of its side. */
  BoundaryStep.Result<MapFit> averaged(MapFit fit) {
    double[][] sure = {Factor.ones(network.graph().size())};
    return fit.hasClusters()
        ? step(fit).average(fit)
        : new BoundaryStep.Result<>(fit, fit.beta(), sure);
  }

  private BoundaryStep<MapFit> step(MapFit fit) {
    return new BoundaryStep<>(fit.metric(), rules, random);
  }
}
