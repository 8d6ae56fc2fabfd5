package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.fusion.Partition;

/**
 * Finds the periods and their regions. The record is cut wherever {@link ChangeScan} proposes, each
 * piece is searched, and neighbours are joined again unless they clearly need different regions. A
 * change in the size of a jump, or in a drift, is no new period.
 */
final class PeriodSearch {
  private final Knowledge known;
  private final Network network;
  private final Passes passes;
  private final StationPairs pairs;
  private final TrialRunner trees;
  private final int days;

  /** The periods and regions, and per period and covariate the map that they were found on. */
  record Found(Knowledge known, List<Map<Integer, KeptMap>> maps) implements Serializable {}

  PeriodSearch(Knowledge known, Passes passes, StationPairs pairs, TrialRunner trees, int days) {
    this.known = known;
    this.passes = passes;
    this.pairs = pairs;
    this.trees = trees;
    this.days = days;
    network = known.network();
  }

  /** For periods that are given, as each day's number among them. */
  Found fixed(int[] period) {
    Knowledge divided = known.with(List.of(), period);
    return finished(
        IntStream.rangeClosed(0, Arrays.stream(period).max().orElse(0))
            .mapToObj(own -> read(divided.days(own), 0)),
        period);
  }

  /** From the scan's proposals, in the order in which it found them. */
  Found found(int[] cuts) {
    List<Span> spans = redated(resolve(0, days, cuts));
    int[] period = new int[days];
    for (int own = 0; own < spans.size(); own++) {
      Arrays.fill(period, spans.get(own).from(), spans.get(own).to(), own);
    }
    return finished(spans.stream(), period);
  }

  private List<Span> resolve(int from, int to, int[] cuts) {
    for (int cut : cuts) {
      if (from < cut && cut < to) {
        return chain(resolve(from, cut, cuts), resolve(cut, to, cuts));
      }
    }
    return List.of(read(from, to));
  }

  /** Puts two runs of periods end to end, and joins what can be joined where they meet. */
  private List<Span> chain(List<Span> earlier, List<Span> later) {
    if (earlier.isEmpty() || later.isEmpty()) {
      return earlier.isEmpty() ? later : earlier;
    }
    Span joined = joined(earlier.get(earlier.size() - 1), later.get(0));
    if (joined == null) {
      return Stream.concat(earlier.stream(), later.stream()).toList();
    }
    List<Span> head = chain(earlier.subList(0, earlier.size() - 1), List.of(joined));
    return chain(head, later.subList(1, later.size()));
  }

  /** Null if the two need different regions. */
  private @Nullable Span joined(Span earlier, Span later) {
    int[] both = IntStream.range(earlier.from(), later.to()).toArray();
    IntFunction<RegionSearch> searches = searches(both.length);
    Span whole = Span.of(known, both, earlier.sums().plus(later.sums()), searches);
    double threshold = PoolConstants.changeCost(days);
    double change = 0;
    double absence = 0;
    for (int k : List.copyOf(whole.slopes().keySet())) {
      RegionSearch.Scored first = earlier.slopes().get(k);
      RegionSearch.Scored second = later.slopes().get(k);
      if (first == null
          || second == null
          || !(first.fit().hasClusters() || second.fit().hasClusters())) {
        continue;
      }
      List<MapFit> parts = List.of(first.fit(), second.fit());
      RegionSearch search = searches.apply(k);
      Partition summed = Objects.requireNonNull(whole.slopes().get(k)).fit().partition();
      RegionSearch.Scored plain = search.tryOn(parts, summed, false);
      RegionSearch.Scored best = plain;
      for (MapFit part : parts) {
        best =
            part.hasClusters() ? best.orBetter(search.tryOn(parts, part.partition(), true)) : best;
      }
      double apart = first.score() + second.score() - best.score();
      double vanished =
          Math.max(vanished(search, first, second, true), vanished(search, second, first, false));
      change += Math.max(0, apart);
      absence += Math.max(0, Math.max(apart, vanished));
      if (best.score() > plain.score() + threshold) {
        whole.slopes().put(k, best);
      }
    }
    return change > threshold
            || (absence > Math.max(1, threshold - PoolConstants.ABRUPT_CREDIT)
                && isAbrupt(earlier, later))
        ? null
        : whole;
  }

  /** A jump that fades and returns is a slope that moves, and no change of the regions. */
  private boolean isAbrupt(Span earlier, Span later) {
    Dating dating = dating(earlier, later, earlier.from(), later.to());
    return dating.abruptness(dating.firstDay(later.from())) > PoolConstants.ABRUPT;
  }

  /** Scores the days around a change, within these limits. */
  private Dating dating(Span earlier, Span later, int from, int to) {
    Dating.Difference difference = Dating.Difference.of(network, earlier, later);
    int[] around =
        IntStream.range(
                Math.max(from, later.from() - PoolConstants.DATING_DAYS),
                Math.min(to, later.from() + PoolConstants.DATING_DAYS))
            .toArray();
    return passes.fit(around, known, least(), () -> new Dating(difference));
  }

  /**
   * The evidence that one side's jumps are absent from the other, which shows no trace of them. One
   * set of regions could serve both sides, but for half of its days it would not be there.
   */
  private double vanished(
      RegionSearch search, RegionSearch.Scored with, RegionSearch.Scored without, boolean earlier) {
    MapFit has = with.fit();
    MapFit lacks = without.fit();
    if (!has.hasClusters() || lacks.hasClusters() || lacks.fits().size() > 1) {
      return 0;
    }
    if (lacks.metric().fit(has.partition()).evidence() > lacks.evidence()) {
      return 0;
    }
    int nearest = earlier ? has.fits().size() - 1 : 0;
    double[] level = has.levels(nearest);
    double[] offset = has.offsets(nearest);
    SlopeMap map = lacks.map(0);
    double[] left = map.response().clone();
    for (int i = 0; i < left.length; i++) {
      int cluster = has.partition().label()[0][map.site()[i]];
      left[i] -= map.load()[i] * level[cluster] + offset[cluster];
    }
    double refuted = lacks.fits().get(0).evidence() - lacks.fits().get(0).of(left).evidence();
    double margin = with.score() - search.tryOn(List.of(has), lacks.partition(), false).score();
    // A side that says little proves no change, however clear the other side's clusters.
    return refuted + Math.min(refuted, margin);
  }

  /** Moves each change to the day that the regions on its two sides imply, and judges it again. */
  private List<Span> redated(List<Span> spans) {
    int[] start =
        IntStream.concat(spans.stream().mapToInt(Span::from), IntStream.of(days)).toArray();
    for (int own = 1; own < spans.size(); own++) {
      start[own] =
          dating(spans.get(own - 1), spans.get(own), start[own - 1], start[own + 1])
              .firstDay(start[own]);
    }
    List<Span> dated = List.of();
    boolean lastMoved = false;
    for (int own = 0; own < spans.size(); own++) {
      Span span = spans.get(own);
      boolean moved = span.from() != start[own] || span.to() != start[own + 1];
      if (moved) {
        int[] range = IntStream.range(start[own], start[own + 1]).toArray();
        span =
            span.hasParts()
                ? new Span(range, span.sums(), span.slopes())
                : read(start[own], start[own + 1]);
      }
      dated =
          moved || lastMoved
              ? chain(dated, List.of(span))
              : Stream.concat(dated.stream(), Stream.of(span)).toList();
      lastMoved = moved;
    }
    return dated;
  }

  private Span read(int from, int to) {
    return read(IntStream.range(from, to).toArray(), extraCost(to - from));
  }

  private Span read(int[] own, double extraCost) {
    StationPairs kept = pairs;
    int[] moving =
        IntStream.range(0, network.slopes())
            .filter(
                k -> network.covariates().get(k).varies() && !network.covariates().get(k).lasting())
            .toArray();
    StationSystem sums = passes.fit(own, known, least(), () -> new StationSystem(kept, moving));
    return Span.of(known, own, sums, k -> new RegionSearch(network, k, trees, extraCost));
  }

  private IntFunction<RegionSearch> searches(int length) {
    return k -> new RegionSearch(network, k, trees, extraCost(length));
  }

  /** A short span is one of many that could have been looked at. */
  private double extraCost(int length) {
    return StrictMath.log((double) days / length);
  }

  private int least() {
    return PoolConstants.leastStations(network.slopes());
  }

  /** A span holds much, so each is let go before the next is asked for. */
  private Found finished(Stream<Span> spans, int[] period) {
    List<List<Regions>> regions = new ArrayList<>();
    List<Map<Integer, KeptMap>> maps = new ArrayList<>();
    spans.forEachOrdered(
        span -> {
          Map<Integer, KeptMap> kept = new TreeMap<>();
          regions.add(regions(span, kept));
          maps.add(kept);
        });
    return new Found(known.with(regions, period), maps);
  }

  private List<Regions> regions(Span span, Map<Integer, KeptMap> kept) {
    List<Regions> all = new ArrayList<>();
    for (int k = 0; k < network.slopes(); k++) {
      RegionSearch.Scored own = span.slopes().get(k);
      if (own == null) {
        all.add(Regions.whole(network));
        continue;
      }
      RegionSearch search = new RegionSearch(network, k, trees, 0);
      BoundaryStep.Result<MapFit> found = search.averaged(own.fit());
      all.add(Regions.of(network, found, search.drifting(found.fit())));
      kept.put(k, KeptMap.of(found.fit()));
    }
    return all;
  }
}
