package org.shaplm.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.shaplm.geometry.domain.Hull;
import org.shaplm.geometry.domain.Polygons;
import org.shaplm.geometry.mesh.Delaunay;

class NeighbourGraphTest {
  private static final Domain SQUARE = Domain.of(Outline.polygon(Shapes.SQUARE));

  /** Small integers give many collinear and cocircular points, and exact arithmetic in longs. */
  @Property(tries = 200, seed = "1")
  void circumcirclesAreEmptyAndTrianglesFillTheHull(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 40) int side, @ForAll boolean onLattice) {
    Random random = new Random(seed);
    double[] x = random.ints(60, 0, side).asDoubleStream().toArray();
    double[] y = random.ints(60, 0, side).asDoubleStream().toArray();
    Points whole = Sites.of(new Points(x, y)).points();
    Delaunay delaunay = new Delaunay(Shapes.moved(whole, onLattice ? 0x1p-20 : 0x1p-40, 0, 0));
    double area = 0;
    for (int t = 0; t < delaunay.halfEdgeCount() / 3; t++) {
      if (!delaunay.isInfinite(t)) {
        int[] corners = IntStream.range(3 * t, 3 * t + 3).map(delaunay::origin).toArray();
        assertThat(determinant(whole, corners, 0, false)).isPositive();
        area += determinant(whole, corners, 0, false) / 2;
        assertThat(IntStream.range(0, whole.size()))
            .allMatch(p -> determinant(whole, corners, p, true) <= 0);
      }
    }
    assertThat(area).isEqualTo(Hull.of(whole).getArea());
  }

  private static double determinant(Points points, int[] corners, int p, boolean lifted) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      double[] a = offset(points, corners[i], p);
      double[] b = offset(points, corners[(i + 1) % 3], p);
      double[] c = offset(points, corners[(i + 2) % 3], p);
      sum += (lifted ? a[0] * a[0] + a[1] * a[1] : 1) * (b[0] * c[1] - b[1] * c[0]);
    }
    return sum;
  }

  private static double[] offset(Points points, int to, int from) {
    return new double[] {points.x()[to] - points.x()[from], points.y()[to] - points.y()[from]};
  }

  @Test
  void aGridKeepsItsSidesAndOneDiagonalPerCell() {
    Points grid = Shapes.grid(31, 18);
    Extent extent = Extent.of(grid, false, null);
    Graph graph = NeighbourGraph.of(extent.plane().project(grid), extent.domain());
    assertThat(graph.edgeCount()).isEqualTo(30 * 18 + 31 * 17 + 30 * 17);
    assertThat(Arrays.stream(graph.length())).allMatch(length -> length < 1.42 / 30);
  }

  @Test
  void sitesOnOneLineFormAChain() {
    Graph graph = NeighbourGraph.of(new Points(new double[] {.9, .1, .5}, new double[3]), SQUARE);
    assertThat(graph.length()).containsExactly(0.4, 0.4);
  }

  @Property(tries = 20, seed = "2")
  void noEdgeCrossesAGapOrAHole(@ForAll long seed, @ForAll boolean holed) {
    Outline outline = holed ? Shapes.HOLED : Shapes.HORSESHOE;
    Domain domain = Domain.of(outline);
    Points sites = Shapes.inside(outline, 400, seed);
    Graph graph = NeighbourGraph.of(sites, domain);
    assertThat(graph.components(new int[sites.size()])).containsOnly(0);
    for (int e = 0; e < graph.edgeCount(); e++) {
      Coordinate[] ends =
          IntStream.of(graph.from()[e], graph.to()[e])
              .mapToObj(i -> new Coordinate(sites.x()[i], sites.y()[i]))
              .toArray(Coordinate[]::new);
      assertThat(domain.geometry().covers(Polygons.FACTORY.createLineString(ends))).isTrue();
    }
  }

  @Test
  void islandsAreJoinedByTheirShortestLinkAlone() {
    double[] west = {0, 0, .4, 0, .4, 1, 0, 1};
    double[] east = {.6, 0, 1, 0, 1, 1, .6, 1};
    Outline islands = new Outline(List.of(List.of(west), List.of(east)));
    Points sites = Shapes.inside(islands, 200, 3);
    Graph graph = NeighbourGraph.of(sites, Domain.of(islands));
    Graph all = complete(sites);
    assertThat(links(graph, sites)).containsExactly(links(all, sites)[0]);
  }

  private static double[] links(Graph graph, Points sites) {
    return IntStream.range(0, graph.edgeCount())
        .filter(e -> (sites.x()[graph.from()[e]] < .5) != (sites.x()[graph.to()[e]] < .5))
        .mapToDouble(e -> graph.length()[e])
        .sorted()
        .toArray();
  }

  @Test
  void aSiteJustOffshoreJoinsItsOwnShoreOnly() {
    Points sites = Shapes.inside(Shapes.HORSESHOE, 400, 4);
    sites.x()[0] = 0.8;
    sites.y()[0] = 0.492;
    Graph graph = NeighbourGraph.of(sites, Domain.of(Shapes.HORSESHOE));
    assertThat(Arrays.stream(graph.neighbour(), 0, graph.start()[1]))
        .hasSizeGreaterThan(1)
        .allMatch(i -> sites.y()[i] < 0.5);
  }

  @Property(tries = 20, seed = "3")
  void theGraphHoldsTheEuclideanMinimumSpanningTree(@ForAll long seed) {
    Points sites = Shapes.uniform(80, seed);
    assertThat(treeLengths(NeighbourGraph.of(sites, SQUARE)))
        .containsExactly(treeLengths(complete(sites)));
  }

  private static double[] treeLengths(Graph graph) {
    return kruskal(graph, graph.length()).stream()
        .mapToDouble(e -> graph.length()[e])
        .sorted()
        .toArray();
  }

  @Property(tries = 50, seed = "4")
  void theSpanningTreeIsKruskalsInPreorder(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 50) int levels) {
    Graph graph = NeighbourGraph.of(Shapes.moved(Shapes.grid(9, 7), 0.125, 0, 0), SQUARE);
    double[] weight =
        new Random(seed).ints(graph.edgeCount(), 0, levels).asDoubleStream().toArray();
    SpanningTree tree = SpanningTree.minimum(graph, weight);
    assertThat(Arrays.stream(tree.edge()).skip(1))
        .containsExactlyInAnyOrderElementsOf(kruskal(graph, weight));
    for (int at = 1; at < graph.size(); at++) {
      int e = tree.edge()[at];
      assertThat(new int[] {tree.node()[at], tree.node()[tree.parent()[at]]})
          .containsExactlyInAnyOrder(graph.from()[e], graph.to()[e]);
      for (int other = 0; other < graph.size(); other++) {
        int ancestor = other;
        while (ancestor > at) {
          ancestor = tree.parent()[ancestor];
        }
        assertThat(ancestor == at).isEqualTo(other >= at && other < tree.end()[at]);
      }
    }
  }

  @Test
  void edgesWithACycleAreNotATree() {
    Graph graph = complete(Shapes.uniform(4, 5));
    assertThatThrownBy(() -> SpanningTree.of(graph, new int[] {0, 1, 3}))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void equalLabelsThatDoNotTouchAreSeparateParts() {
    Graph path = new Graph(5, new int[] {3, 2, 1, 0}, new int[] {4, 3, 2, 1}, new double[4]);
    assertThat(path.components(new int[] {7, 7, 2, 7, 7})).containsExactly(0, 0, 1, 2, 2);
  }

  private static Graph complete(Points sites) {
    int n = sites.size();
    int[] pairs = IntStream.range(0, n * n).filter(k -> k / n < k % n).toArray();
    return new Graph(
        n,
        Arrays.stream(pairs).map(k -> k / n).toArray(),
        Arrays.stream(pairs).map(k -> k % n).toArray(),
        Arrays.stream(pairs)
            .mapToObj(k -> offset(sites, k / n, k % n))
            .mapToDouble(d -> Math.sqrt(d[0] * d[0] + d[1] * d[1]))
            .toArray());
  }

  private static Set<Integer> kruskal(Graph graph, double[] weight) {
    int[] part = IntStream.range(0, graph.size()).toArray();
    Set<Integer> tree = new HashSet<>();
    Comparator<Integer> order =
        Comparator.<Integer>comparingDouble(e -> weight[e])
            .thenComparingDouble(e -> graph.length()[e]);
    for (int e : IntStream.range(0, weight.length).boxed().sorted(order).toList()) {
      int a = part[graph.from()[e]];
      int b = part[graph.to()[e]];
      if (a != b) {
        tree.add(e);
        Arrays.setAll(part, i -> part[i] == a ? b : part[i]);
      }
    }
    return tree;
  }
}
