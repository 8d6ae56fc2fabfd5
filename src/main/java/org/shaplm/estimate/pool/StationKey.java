package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.geometry.Points;
import org.shaplm.model.Observations;

/** What tells stations apart: the id, and the place in the user's coordinates. */
record StationKey(String id, double x, double y) implements Serializable {
  static final Comparator<StationKey> ORDER =
      Comparator.comparing(StationKey::id)
          .thenComparingDouble(StationKey::x)
          .thenComparingDouble(StationKey::y);

  static StationKey of(Observations data, int row) {
    // Adding zero makes -0.0 and 0.0 one value.
    return new StationKey(data.id(row), data.points().x()[row] + 0.0, data.points().y()[row] + 0.0);
  }

  static Points places(List<StationKey> keys) {
    return new Points(
        keys.stream().mapToDouble(StationKey::x).toArray(),
        keys.stream().mapToDouble(StationKey::y).toArray());
  }

  /** The rows in an order that depends on their content alone, with each station's together. */
  static int[] order(Observations data) {
    StationKey[] keys = new StationKey[data.size()];
    Arrays.setAll(keys, row -> of(data, row));
    Comparator<Integer> order =
        Comparator.<Integer, StationKey>comparing(row -> keys[row], ORDER)
            .thenComparingDouble(row -> data.response()[row])
            .thenComparingDouble(row -> data.weights()[row]);
    for (int k = 0; k < data.covariateCount(); k++) {
      double[] x = data.covariate(k);
      order = order.thenComparingDouble(row -> x[row]);
    }
    return IntStream.range(0, keys.length).boxed().sorted(order).mapToInt(i -> i).toArray();
  }

  /** Readings at these stations, with no covariates yet. */
  static Observations observations(List<StationKey> keys, boolean geographic, double[] response) {
    Points places = places(keys);
    Observations data =
        geographic
            ? Observations.geographic(places.x(), places.y(), response)
            : Observations.planar(places.x(), places.y(), response);
    return data.withIds(keys.stream().map(StationKey::id).toList());
  }
}
