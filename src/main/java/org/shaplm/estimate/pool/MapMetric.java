package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.Metric;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * Fits one slope's clusters to one map, or to several with levels of their own.
 *
 * @param errors one for each map
 */
record MapMetric(Graph graph, List<SlopeMap> maps, List<RowCovariance> errors)
    implements Metric<MapFit> {
  @Override
  public int[] siteOfRow() {
    return maps.stream()
        .flatMapToInt(map -> Arrays.stream(map.site()))
        .sorted()
        .distinct()
        .toArray();
  }

  @Override
  public MapFit fit(Partition partition) {
    List<LinearFit> fits = new ArrayList<>();
    for (int m = 0; m < maps.size(); m++) {
      fits.add(
          new LinearFit(errors.get(m), maps.get(m).response(), maps.get(m).factors(partition)));
    }
    return new MapFit(this, partition, fits);
  }

  /** With each map's errors changed. */
  MapMetric with(IntFunction<RowCovariance> other) {
    return new MapMetric(graph, maps, IntStream.range(0, maps.size()).mapToObj(other).toList());
  }

  /**
   * Takes each row as if its neighbours were right. One slope cannot speak for several maps, or for
   * offsets.
   */
  @Override
  public Contrasts roughContrasts(Partition partition, double[][] beta) {
    double[] mass = new double[partition.count()];
    double[] sum = new double[mass.length];
    Arrays.fill(mass, 1e-9);
    SlopeMap map = maps.get(0);
    for (int i = 0; i < map.site().length; i++) {
      int c = partition.label()[0][map.site()[i]];
      double weight = errors.get(0).factor().precision(i) * map.load()[i] * map.load()[i];
      mass[c] += weight;
      sum[c] += weight * beta[0][map.site()[i]];
    }
    return new Contrasts() {
      @Override
      public double gain(int a, int b, int rows) {
        double step = sum[a] / mass[a] - sum[b] / mass[b];
        return maps.size() > 1 || map.lasting()
            ? Float.MAX_VALUE
            : step * step * mass[a] * mass[b] / (2 * (mass[a] + mass[b]));
      }

      @Override
      public void merge(int a, int b) {
        mass[a] += mass[b];
        sum[a] += sum[b];
      }
    };
  }
}
