package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.estimate.partition.SiteLoss;
import org.shaplm.field.Vecchia;

/** The t loss of a site's left-out errors on every map, with the fields free to adjust. */
final class MapSiteLoss implements SiteLoss {
  private final List<OnMap> maps = new ArrayList<>();

  /** A site's rows lie from {@code first[site]} up to {@code first[site + 1]}; it may have none. */
  private record OnMap(
      RowCovariance errors,
      int[] first,
      double[] load,
      double[] level,
      double[] offset,
      double[] innovations) {
    double change(int row, int from, int to) {
      return load[row] * (level[to] - level[from]) + offset[to] - offset[from];
    }
  }

  MapSiteLoss(MapFit fit) {
    for (LinearFit own : fit.fits()) {
      int m = maps.size();
      int[] first = fit.map(m).firstRows(fit.metric().graph().size());
      double[] innovations = own.errors().factor().whiten(own.residual());
      maps.add(
          new OnMap(
              own.errors(), first, fit.map(m).load(), fit.levels(m), fit.offsets(m), innovations));
    }
  }

  @Override
  public double after(int site, int k, int fromK, int toK, int l, int fromL, int toL) {
    double loss = 0;
    double dof = PoolConstants.MAP_DOF;
    for (OnMap map : maps) {
      Vecchia factor = map.errors().factor();
      for (int row = map.first()[site]; row < map.first()[site + 1]; row++) {
        double error =
            factor.pull(row, map.innovations()) / factor.precision(row)
                - map.change(row, fromK, toK);
        double scale = (dof - 1) * map.errors().leftOutVariance(row);
        loss += (dof + 1) / 2 * FastMath.log(1 + error * error / scale);
      }
    }
    return loss;
  }

  @Override
  public void move(int site, int k, int from, int to) {
    for (OnMap map : maps) {
      for (int row = map.first()[site]; row < map.first()[site + 1]; row++) {
        map.errors().factor().add(row, -map.change(row, from, to), map.innovations());
      }
    }
  }
}
