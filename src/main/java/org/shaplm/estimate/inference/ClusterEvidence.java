package org.shaplm.estimate.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Graph;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.Contrast;

/**
 * One slope's intervals, contrasts and stability, from what the splits made of it. An interval
 * starts from the conditional one, and allows for the search in four ways. Its error is at least
 * that which the splits show. It reaches on to the value that misplaced sites dilute the estimate
 * to. It takes in what would hold if other slopes had part of a jump, where the data hint at that.
 * And where a boundary is not firm, it takes in what would hold without that boundary.
 */
@Internal
public final class ClusterEvidence {
  /** The standard error of a standardised difference, given the clusters, which count from 0. */
  @FunctionalInterface
  public interface DifferenceError {
    double of(int first, int second);
  }

  private final FittedSlope fitted;
  private final Graph graph;
  private final List<Proposal> splits;
  private final @Nullable Attribution attribution;
  private final List<Match> matches;
  private final double[] dilution;
  private final TDistribution student;

  /**
   * From the splits' proposals for this slope.
   *
   * @param attribution absent where no other slope could have part of a jump
   */
  public ClusterEvidence(
      FittedSlope fitted, Graph graph, List<Proposal> splits, @Nullable Attribution attribution) {
    this.fitted = fitted;
    this.graph = graph;
    this.splits = splits;
    this.attribution = attribution;
    int count = fitted.clusters().size();
    matches =
        splits.stream().map(own -> new Match(fitted.label(), count, fitted.slope(), own)).toList();
    dilution = new double[count];
    int[] sites = new int[count];
    for (int site = 0; site < fitted.label().length; site++) {
      int c = fitted.label()[site];
      double gap = fitted.unit() * (fitted.averaged()[site] - fitted.slope()[site]);
      dilution[c] += (gap - dilution[c]) / ++sites[c];
    }
    student = new TDistribution(null, Math.min(1e7, fitted.clusters().get(0).degreesOfFreedom()));
  }

  /**
   * Tests each adjacent pair.
   *
   * @param merged the model with this slope's clusters merged, and the fields that they left
   * @param pVaries no two clusters differ more surely than the slope varies
   */
  public List<Contrast> contrasts(
      NullModel merged, int[] siteOfRow, double[] x, DifferenceError conditional, double pVaries) {
    List<Map<Pair, Double>> tests =
        splits.stream().map(own -> PairTest.of(merged, graph, siteOfRow, x, own)).toList();
    List<Pair> pairs = Pair.adjacent(graph, fitted.label());
    double[] error = pairs.stream().mapToDouble(pair -> error(pair, conditional)).toArray();
    double[] byInterval = new double[error.length];
    Arrays.setAll(byInterval, j -> intervalP(pairs.get(j), error[j]));
    double[] adjusted = Multiplicity.holm(byInterval);
    List<Contrast> contrasts = new ArrayList<>();
    for (int j = 0; j < error.length; j++) {
      Pair pair = pairs.get(j);
      double[] unseen = new double[splits.size()];
      Arrays.setAll(unseen, split -> unseenP(pair, split, tests.get(split)));
      double p = Math.max(Multiplicity.overSplits(unseen), Math.max(adjusted[j], pVaries));
      Span span = around(difference(pair), dilution(pair), error[j]);
      Attribution.Difference shared = shared(pair);
      span = shared == null ? span : span.with(around(shared.estimate(), 0, shared.error()));
      span = p <= Inference.LEVEL ? span : span.with(Span.at(0));
      contrasts.add(
          new Contrast(
              fitted.name(),
              pair.first() + 1,
              pair.second() + 1,
              difference(pair),
              span.lower(),
              span.upper(),
              p,
              (double) matches.stream().filter(own -> own.separates(pair)).count()
                  / splits.size()));
    }
    return contrasts;
  }

  /** For each cluster, given the {@link #contrasts}. */
  public List<ClusterInterval> intervals(List<Contrast> contrasts) {
    int count = fitted.clusters().size();
    Span[] span = new Span[count];
    Arrays.setAll(span, c -> around(coefficient(c), dilution[c], error(c)));
    for (Contrast contrast : contrasts) {
      int a = contrast.first() - 1;
      int b = contrast.second() - 1;
      Attribution.Difference shared = shared(new Pair(a, b));
      if (shared != null) {
        double move = shared.estimate() - contrast.difference();
        span[a] = span[a].with(moved(a, share(b, a), move, shared.error()));
        span[b] = span[b].with(moved(b, share(a, b), -move, shared.error()));
      }
      if (!contrast.isFirm()) {
        span[a] = span[a].with(joint(a, b));
        span[b] = span[b].with(joint(a, b));
      }
    }
    return IntStream.range(0, count)
        .mapToObj(
            c ->
                new ClusterInterval(
                    fitted.name(),
                    c + 1,
                    span[c].lower(),
                    span[c].upper(),
                    (double) foundAgain(c).size() / splits.size()))
        .toList();
  }

  /** A split vouches for a pair if it has the two side by side, and in the same order. */
  private double unseenP(Pair pair, int split, Map<Pair, Double> tests) {
    Match match = matches.get(split);
    if (!match.separates(pair)) {
      return 1;
    }
    int first = match.partner(pair.first());
    int second = match.partner(pair.second());
    double[] level = splits.get(split).level();
    return (level[first] - level[second]) * difference(pair) > 0
        ? tests.getOrDefault(Pair.of(first, second), 1.0)
        : 1;
  }

  /** The level at which the pair's interval would just reach 0. */
  private double intervalP(Pair pair, double error) {
    double p = centre(difference(pair), dilution(pair)).p(difference(pair), error, student);
    Attribution.Difference shared = shared(pair);
    return shared == null
        ? p
        : Math.max(p, Span.at(shared.estimate()).p(difference(pair), shared.error(), student));
  }

  /** What the {@link Attribution} makes of a pair, in the user's units. */
  private Attribution.@Nullable Difference shared(Pair pair) {
    Attribution.Difference own = attribution == null ? null : attribution.of(pair);
    return own == null
        ? null
        : new Attribution.Difference(fitted.unit() * own.estimate(), fitted.unit() * own.error());
  }

  /** The interval of a cluster that takes a share of a difference's move, and of its error. */
  private Span moved(int c, double share, double move, double error) {
    return around(coefficient(c) + share * move, 0, Math.max(error(c), share * error));
  }

  /** Of two clusters' sites, that of the first. */
  private double share(int a, int b) {
    double first = fitted.clusters().get(a).sites();
    return first / (first + fitted.clusters().get(b).sites());
  }

  /** The interval of two clusters as one. */
  private Span joint(int a, int b) {
    double share = share(a, b);
    double mean = share * coefficient(a) + (1 - share) * coefficient(b);
    return around(mean, 0, StrictMath.hypot(share * error(a), (1 - share) * error(b)));
  }

  private double error(int c) {
    return Math.max(
        fitted.clusters().get(c).standardError(), scatter(foundAgain(c), own -> own.shift(c)));
  }

  private double error(Pair pair, DifferenceError conditional) {
    int a = pair.first();
    int b = pair.second();
    List<Match> both = foundAgain(a).stream().filter(own -> own.foundAgain(b)).toList();
    return Math.max(
        fitted.unit() * conditional.of(a, b), scatter(both, own -> own.shift(a) - own.shift(b)));
  }

  /** The standard error by the delete-d jackknife (Shao and Wu, 1989); 0 without a split. */
  private double scatter(List<Match> from, ToDoubleFunction<Match> shift) {
    double square = from.stream().mapToDouble(shift).map(own -> own * own).average().orElse(0);
    return fitted.unit() * Math.sqrt((Resampler.PARTS - 1) * square);
  }

  private List<Match> foundAgain(int cluster) {
    return matches.stream().filter(own -> own.foundAgain(cluster)).toList();
  }

  private double coefficient(int cluster) {
    return fitted.clusters().get(cluster).coefficient();
  }

  private double difference(Pair pair) {
    return coefficient(pair.first()) - coefficient(pair.second());
  }

  private double dilution(Pair pair) {
    return dilution[pair.first()] - dilution[pair.second()];
  }

  private Span around(double estimate, double shift, double error) {
    return centre(estimate, shift).widened(error, student);
  }

  private static Span centre(double estimate, double shift) {
    return Span.at(estimate).with(Span.at(estimate + shift));
  }
}
