package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.field.Covariance;
import org.shaplm.fusion.Partition;

/**
 * A period's {@link SlopeMap} and its learnt errors, as plain numbers that a stage can keep and a
 * task can be sent.
 *
 * @param parts how many maps the period has, of which this shows the clusters best
 */
record KeptMap(
    int[] stations,
    double[] response,
    double[] load,
    boolean lasting,
    double[][] carriers,
    double[] share,
    double[] known,
    boolean barred,
    List<Factor> others,
    int overall,
    Covariance start,
    double driftVariance,
    Covariance learnt,
    double[] excess,
    int parts)
    implements Serializable {

  static KeptMap of(MapFit fit) {
    MapFit plain = fit.metric().fit(Partition.whole(fit.metric().graph(), 1));
    int best =
        IntStream.range(0, fit.fits().size())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    m -> fit.fits().get(m).evidence() - plain.fits().get(m).evidence()))
            .orElseThrow();
    SlopeMap map = fit.map(best);
    RowCovariance errors = fit.fits().get(best).errors();
    RowCovariance.Rows rows = errors.rows();
    return new KeptMap(
        map.stations(),
        map.response(),
        map.load(),
        map.lasting(),
        rows.carriers(),
        rows.share(),
        rows.known(),
        rows.barred(),
        map.others(),
        map.overall(),
        map.start(),
        map.driftVariance(),
        errors.covariance(),
        errors.excess(),
        fit.fits().size());
  }

  SlopeMap open(Network network) {
    RowCovariance.Rows rows = RowCovariance.Rows.of(network, stations, carriers, share, known);
    return new SlopeMap(
        stations,
        Arrays.stream(stations).map(s -> network.site()[s]).toArray(),
        response,
        load,
        lasting,
        barred ? rows.behind(network) : rows,
        others,
        overall,
        start,
        driftVariance,
        network.spacing());
  }

  /** With the clusters numbered as these regions are. */
  MapFit fit(Network network, Regions regions) {
    SlopeMap map = open(network);
    return new MapMetric(
            network.graph(), List.of(map), List.of(new RowCovariance(map.rows(), learnt, excess)))
        .fit(new Partition(new int[][] {regions.cluster()}, new int[] {0, regions.count()}));
  }
}
