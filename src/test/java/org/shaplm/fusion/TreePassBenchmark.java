package org.shaplm.fusion;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.shaplm.Fixtures;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Sites;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.simulation.Layout;

/** The two products with the lasso design, each one pass over a tree. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class TreePassBenchmark {
  @Param({"1000", "100000"})
  public int sites;

  private TreeColumns columns;
  private double[] weight;
  private double[] values;
  private double[] sums;
  private double[] slope;
  private int[] cuts;
  private int[] segment;
  private int[] segmentOfRow;

  @Setup
  public void build() {
    Random random = new Random(1);
    Graph graph =
        NeighbourGraph.of(
            Sites.of(Fixtures.points(sites, random)).points(), Domain.of(Layout.PAPER.outline()));
    SpanningTree tree = SpanningTree.minimum(graph, random.doubles(graph.edgeCount()).toArray());
    columns =
        new TreeColumns(tree, Fixtures.normals(sites, random), IntStream.range(0, sites).toArray());
    weight = Fixtures.ones(sites);
    values = Fixtures.normals(sites, random);
    sums = new double[sites];
    slope = Fixtures.normals(sites / 10, random);
    cuts = new int[sites];
    Arrays.setAll(cuts, position -> position % 10 == 0 ? position / 10 : -1);
    segment = new int[sites];
    segmentOfRow = new int[sites];
  }

  @Benchmark
  public double[] down() {
    System.arraycopy(cuts, 0, segment, 0, sites);
    columns.inherit(segment, segmentOfRow);
    columns.subtract(segmentOfRow, slope, values);
    return values;
  }

  @Benchmark
  public double[] up() {
    columns.subtreeSums(weight, values, sums);
    return sums;
  }
}
