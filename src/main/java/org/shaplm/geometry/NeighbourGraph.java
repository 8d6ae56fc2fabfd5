package org.shaplm.geometry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.geometry.mesh.Delaunay;

/**
 * The Delaunay graph of the sites, without the edges that cross a hole or a bay and the slivers
 * along the hull. Parts that this separates are rejoined by their shortest links.
 */
@Internal
public final class NeighbourGraph {
  /** An outer edge is a sliver's if the angle opposite it is over 135 degrees. */
  private static final double SLIVER_COSINE = -Math.sqrt(0.5);

  private NeighbourGraph() {}

  /** A connected graph on distinct sites. Each edge has from < to, and they are sorted so. */
  public static Graph of(Points sites, Domain domain) {
    double[] x = sites.x();
    double[] y = sites.y();
    long[] edges = candidates(sites);
    Arrays.sort(edges);
    DisjointSets parts = new DisjointSets(sites.size());
    BitSet dropped = new BitSet();
    List<Integer> links = new ArrayList<>();
    for (int e = 0; e < edges.length; e++) {
      int a = from(edges[e]);
      int b = to(edges[e]);
      if (domain.separates(x[a], y[a], x[b], y[b])) {
        dropped.set(e);
        links.add(e);
      } else {
        parts.join(a, b);
      }
    }
    links.sort(Comparator.comparingDouble(e -> length(sites, edges[e])));
    for (int e : links) {
      dropped.set(e, !parts.join(from(edges[e]), to(edges[e])));
    }
    int[] from = new int[edges.length - dropped.cardinality()];
    int[] to = new int[from.length];
    double[] length = new double[from.length];
    int e = -1;
    for (int k = 0; k < from.length; k++) {
      e = dropped.nextClearBit(e + 1);
      from[k] = from(edges[e]);
      to[k] = to(edges[e]);
      length[k] = length(sites, edges[e]);
    }
    return new Graph(sites.size(), from, to, length);
  }

  private static long[] candidates(Points sites) {
    Delaunay delaunay = new Delaunay(sites);
    if (delaunay.halfEdgeCount() == 0) {
      return chain(sites);
    }
    BitSet slivers = slivers(delaunay, sites);
    long[] edges = new long[delaunay.halfEdgeCount() / 2];
    int count = 0;
    for (int e = 0; e < delaunay.halfEdgeCount(); e++) {
      int a = delaunay.origin(e);
      int b = delaunay.origin(Delaunay.next(e));
      if (a < b && b < sites.size() && !slivers.get(e)) {
        edges[count++] = pack(a, b);
      }
    }
    return Arrays.copyOf(edges, count);
  }

  /** Peels inwards from the hull. A triangle loses only its longest side, so nothing is cut off. */
  private static BitSet slivers(Delaunay delaunay, Points sites) {
    Deque<Integer> outer = new ArrayDeque<>();
    for (int e = 0; e < delaunay.halfEdgeCount(); e++) {
      if (delaunay.origin(e) == sites.size()) {
        outer.add(delaunay.twin(Delaunay.next(e)));
      }
    }
    double[] x = sites.x();
    double[] y = sites.y();
    BitSet slivers = new BitSet();
    while (!outer.isEmpty()) {
      int e = outer.remove();
      if (slivers.get(e) || delaunay.isInfinite(e / 3)) {
        continue;
      }
      int a = delaunay.origin(e);
      int b = delaunay.origin(Delaunay.next(e));
      int c = delaunay.origin(Delaunay.previous(e));
      double dot = (x[a] - x[c]) * (x[b] - x[c]) + (y[a] - y[c]) * (y[b] - y[c]);
      if (dot < SLIVER_COSINE * length(sites, pack(a, c)) * length(sites, pack(b, c))) {
        slivers.set(e);
        slivers.set(delaunay.twin(e));
        outer.add(delaunay.twin(Delaunay.next(e)));
        outer.add(delaunay.twin(Delaunay.previous(e)));
      }
    }
    return slivers;
  }

  private static long[] chain(Points sites) {
    List<Integer> order =
        IntStream.range(0, sites.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> sites.x()[i])
                    .thenComparingDouble(i -> sites.y()[i]))
            .toList();
    return IntStream.range(1, order.size())
        .mapToLong(i -> pack(order.get(i - 1), order.get(i)))
        .toArray();
  }

  private static long pack(int a, int b) {
    return ((long) Math.min(a, b) << Integer.SIZE) | Math.max(a, b);
  }

  private static int from(long edge) {
    return (int) (edge >> Integer.SIZE);
  }

  private static int to(long edge) {
    return (int) edge;
  }

  private static double length(Points sites, long edge) {
    return Predicates.distance(
        sites.x()[from(edge)] - sites.x()[to(edge)], sites.y()[from(edge)] - sites.y()[to(edge)]);
  }
}
