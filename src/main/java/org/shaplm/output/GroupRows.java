package org.shaplm.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Storage;
import org.shaplm.model.Observations;

/**
 * One group's rows, sorted by id and then by value, so that no output depends on the input's order.
 *
 * @param position each row's place among the group's rows in the input, counted from 0
 */
@Internal
public record GroupRows(List<String> ids, Observations data, int[] position) {

  public static GroupRows read(Storage storage, String spool, Group group, FitColumns columns) {
    double[][] values = new double[columns.numeric().size()][group.rows()];
    List<String> ids = new ArrayList<>(group.rows());
    Spool.read(
        storage,
        spool,
        group.runs(),
        rows -> {
          for (double[] column : values) {
            column[ids.size()] = rows.getDouble();
          }
          ids.add(Spool.readText(rows));
        });
    int[] order =
        IntStream.range(0, ids.size())
            .boxed()
            .sorted((a, b) -> compare(ids, values, a, b))
            .mapToInt(Integer::intValue)
            .toArray();
    return new GroupRows(
        Arrays.stream(order).mapToObj(ids::get).toList(),
        observations(values, columns).withIds(ids).select(order),
        order);
  }

  /** Observations from one array for each of {@link FitColumns#numeric}. */
  static Observations observations(double[][] values, FitColumns columns) {
    Observations data =
        columns.geographic()
            ? Observations.geographic(values[0], values[1], values[2])
            : Observations.planar(values[0], values[1], values[2]);
    for (int k = 0; k < columns.covariates().size(); k++) {
      data = data.withCovariate(columns.covariates().get(k), values[3 + k]);
    }
    return columns.weight() == null ? data : data.withWeights(values[values.length - 1]);
  }

  private static int compare(List<String> ids, double[][] values, int a, int b) {
    int order = Group.compareNames(ids.get(a), ids.get(b));
    for (int i = 0; order == 0 && i < values.length; i++) {
      order = Double.compare(values[i][a], values[i][b]);
    }
    return order;
  }
}
