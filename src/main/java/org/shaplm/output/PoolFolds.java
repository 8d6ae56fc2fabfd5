package org.shaplm.output;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.estimate.pool.Station;
import org.shaplm.geometry.Points;
import org.shaplm.model.Observations;
import org.shaplm.spark.FitPlan;

/**
 * The folds of a pooled cross-validation. A place is in one fold on every day, so a station that is
 * held out is never seen; or else rows go by their position in their group, moved on by one each
 * day. Without that, days that list the same stations would hold each out for good.
 *
 * @param places the fold of each station's place
 * @param days the groups' names
 */
@Internal
public record PoolFolds(
    int count, boolean byRow, Map<List<Double>, Integer> places, List<String> days)
    implements Serializable {
  public static PoolFolds of(FitPlan plan, List<Station> stations, List<String> days) {
    double[] x = stations.stream().mapToDouble(Station::x).toArray();
    double[] y = stations.stream().mapToDouble(Station::y).toArray();
    Observations all =
        plan.columns().geographic()
            ? Observations.geographic(x, y, new double[x.length])
            : Observations.planar(x, y, new double[x.length]);
    int[] fold = CrossValidation.folds(all, plan.folds(), plan.options().seed());
    Map<List<Double>, Integer> places = new HashMap<>();
    for (int s = 0; s < fold.length; s++) {
      places.put(List.of(x[s], y[s]), fold[s]);
    }
    return new PoolFolds(plan.folds(), plan.foldsByRow(), places, List.copyOf(days));
  }

  /** Each row's fold. A remote station takes no part in a fit, and so none in its score. */
  public int[] of(Group group, GroupRows rows) {
    int day = days.indexOf(group.name());
    Points points = rows.data().points();
    int[] folds = new int[points.size()];
    for (int row = 0; row < folds.length; row++) {
      Integer fold = places.get(List.of(points.x()[row], points.y()[row]));
      folds[row] =
          fold == null
              ? CrossValidation.NEVER_HELD_OUT
              : byRow ? (rows.position()[row] + day) % count : fold;
    }
    return folds;
  }

  /** The rows that are not in a fold. */
  public Observations without(int held, Group group, GroupRows rows) {
    int[] folds = of(group, rows);
    return rows.data()
        .select(IntStream.range(0, folds.length).filter(row -> folds[row] != held).toArray());
  }
}
