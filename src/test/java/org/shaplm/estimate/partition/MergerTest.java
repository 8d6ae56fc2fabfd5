package org.shaplm.estimate.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.shaplm.Fixtures;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;
import org.shaplm.simulation.Scores;

class MergerTest {
  private static final BoundaryRules RULES = new BoundaryRules(0, 0, 1, 1, 1, 3, 0.2, 0.3, 2, 1000);
  private static final int N = 60;

  /** Clusters are judged by the means of one value at each site, under unit noise. */
  private record Means(Graph graph, double[] values) implements Metric<ClusterFit> {
    @Override
    public int[] siteOfRow() {
      return IntStream.range(0, N).toArray();
    }

    @Override
    public ClusterFit fit(Partition partition) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Contrasts roughContrasts(Partition partition, double[][] beta) {
      int[] label = partition.label()[0].clone();
      return new Contrasts() {
        @Override
        public double gain(int a, int b, int rows) {
          return (squares(joined(label, a, b)) - squares(label)) / 2;
        }

        @Override
        public void merge(int a, int b) {
          Arrays.setAll(label, site -> label[site] == b ? a : label[site]);
        }
      };
    }

    double squares(int[] label) {
      double[] sum = new double[N];
      int[] count = new int[N];
      for (int site = 0; site < N; site++) {
        sum[label[site]] += values[site];
        count[label[site]]++;
      }
      return IntStream.range(0, N)
          .mapToDouble(site -> Math.pow(values[site] - sum[label[site]] / count[label[site]], 2))
          .sum();
    }

    int[] merged(int[] start) {
      Partition partition = Partition.of(graph, new int[][] {start});
      return new Merger(this, partition, roughContrasts(partition, null), RULES, 1)
          .run()
          .label()[0];
    }

    /** What the clusters gain, less what they and their borders cost. */
    double worth(int[] label) {
      long border =
          IntStream.range(0, graph.edgeCount())
              .filter(e -> label[graph.from()[e]] != label[graph.to()[e]])
              .count();
      return -squares(label) / 2 - 3.0 * Scores.clusterCount(label) - 0.2 * border;
    }
  }

  private static int[] joined(int[] label, int a, int b) {
    return Arrays.stream(label).map(c -> c == b ? a : c).toArray();
  }

  @Property(tries = 25, seed = "1")
  void itEndsWhereNoMergeOfNeighboursPays(@ForAll long seed) {
    Random random = new Random(seed);
    Points sites = Fixtures.points(N, random);
    Graph graph =
        NeighbourGraph.of(sites, Domain.of(Outline.polygon(new double[] {0, 0, 1, 0, 1, 1, 0, 1})));
    Means means =
        new Means(
            graph,
            Arrays.stream(sites.x())
                .map(x -> 6 * Math.floor(3 * x) + random.nextGaussian())
                .toArray());
    int[] start = IntStream.range(0, N).toArray();
    int[] label = means.merged(start);

    assertThat(Scores.clusterCount(label)).isGreaterThan(1);
    assertThat(means.worth(label)).isGreaterThan(means.worth(start));
    for (int e = 0; e < graph.edgeCount(); e++) {
      int a = label[graph.from()[e]];
      assertThat(means.worth(joined(label, a, label[graph.to()[e]])))
          .isLessThanOrEqualTo(means.worth(label));
      assertThat(Arrays.stream(label).filter(c -> c == a).count()).isGreaterThanOrEqualTo(2);
    }
  }
}
