package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.Internal;

/**
 * A spanning tree rooted at node 0 and laid out in preorder, so that a subtree is a range of
 * positions. The arrays are indexed by position and must not be changed.
 */
@Internal
public final class SpanningTree implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] node;
  private final int[] parent;
  private final int[] edge;
  private final int[] end;

  /**
   * Peels leaves off the tree, which needs no adjacency lists: the exclusive or of a leaf's
   * remaining edges is its one edge. The reverse of that order has parents before children.
   */
  private SpanningTree(Graph graph, int[] edges) {
    int n = graph.size();
    int[] degree = new int[n];
    int[] upEdge = new int[n];
    int[] upNode = new int[n];
    for (int e : edges) {
      int a = graph.from()[e];
      int b = graph.to()[e];
      degree[a]++;
      degree[b]++;
      upEdge[a] ^= e;
      upEdge[b] ^= e;
      upNode[a] ^= b;
      upNode[b] ^= a;
    }
    int[] peeled = new int[n];
    int[] below = new int[n];
    int[] offset = new int[n];
    int count = 0;
    for (int i = 1; i < n; i++) {
      for (int leaf = i; leaf != 0 && degree[leaf] == 1; leaf = upNode[leaf]) {
        int up = upNode[leaf];
        degree[leaf] = 0;
        degree[up]--;
        upEdge[up] ^= upEdge[leaf];
        upNode[up] ^= leaf;
        offset[leaf] = below[up] + 1;
        below[up] += below[leaf] + 1;
        peeled[count++] = leaf;
      }
    }
    if (count != n - 1 || edges.length != n - 1) {
      throw new IllegalArgumentException("The edges are not a spanning tree of the graph");
    }
    node = new int[n];
    parent = new int[n];
    edge = new int[n];
    end = new int[n];
    parent[0] = -1;
    edge[0] = -1;
    end[0] = n;
    for (int k = count - 1; k >= 0; k--) {
      int i = peeled[k];
      offset[i] += offset[upNode[i]];
      int position = offset[i];
      node[position] = i;
      parent[position] = offset[upNode[i]];
      edge[position] = upEdge[i];
      end[position] = position + below[i] + 1;
    }
  }

  /** The tree with these edges of the graph, in any order. */
  public static SpanningTree of(Graph graph, int[] edges) {
    return new SpanningTree(graph, edges);
  }

  /** The minimum spanning tree, by Boruvka's rounds. Ties go to the shorter, then earlier, edge. */
  public static SpanningTree minimum(Graph graph, double[] weight) {
    int[] from = graph.from().clone();
    int[] to = graph.to().clone();
    int[] live = new int[from.length];
    Arrays.setAll(live, e -> e);
    int liveCount = live.length;
    int[] chosen = new int[graph.size() - 1];
    int chosenCount = 0;
    int[] best = new int[graph.size()];
    double[] least = new double[graph.size()];
    int parts = graph.size();
    while (parts > 1) {
      Arrays.fill(best, 0, parts, -1);
      Arrays.fill(least, 0, parts, Double.POSITIVE_INFINITY);
      for (int k = 0; k < liveCount; k++) {
        double w = weight[live[k]];
        offer(from[k], k, w, best, least, live, graph.length());
        offer(to[k], k, w, best, least, live, graph.length());
      }
      DisjointSets sets = new DisjointSets(parts);
      for (int part = 0; part < parts; part++) {
        int k = best[part];
        if (k < 0) {
          throw new IllegalArgumentException("The graph is not connected, or a weight is NaN");
        }
        if (sets.join(from[k], to[k])) {
          chosen[chosenCount++] = live[k];
        }
      }
      parts = sets.number(best);
      liveCount = contract(from, to, live, liveCount, best);
    }
    return new SpanningTree(graph, chosen);
  }

  private static void offer(
      int part, int k, double w, int[] best, double[] least, int[] live, double[] length) {
    if (w < least[part]) {
      least[part] = w;
      best[part] = k;
    } else if (w == least[part] && (best[part] < 0 || length[live[k]] < length[live[best[part]]])) {
      best[part] = k;
    }
  }

  /** Renames the edges' ends and drops the edges within a part, keeping the order. */
  private static int contract(int[] from, int[] to, int[] live, int count, int[] part) {
    int kept = 0;
    for (int k = 0; k < count; k++) {
      int a = part[from[k]];
      int b = part[to[k]];
      from[kept] = a;
      to[kept] = b;
      live[kept] = live[k];
      kept += -(a ^ b) >>> 31;
    }
    return kept;
  }

  public int size() {
    return node.length;
  }

  public int[] node() {
    return node;
  }

  /** The parent's position, or -1 at the root. */
  public int[] parent() {
    return parent;
  }

  /** The graph's edge to the parent, or -1 at the root. */
  public int[] edge() {
    return edge;
  }

  /** One past the last position of the subtree. */
  public int[] end() {
    return end;
  }
}
