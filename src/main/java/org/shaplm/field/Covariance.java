package org.shaplm.field;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.shaplm.Internal;

/**
 * The parameters of the rows' covariance.
 *
 * @param noise the variance of a typical row's noise
 */
@Internal
public record Covariance(double noise, List<Field> fields) implements Serializable {
  public Covariance {
    fields = List.copyOf(fields);
  }

  /** In the order of {@link Score}. */
  double[] parameters() {
    double[] values = new double[1 + Score.PER_FIELD * fields.size()];
    int at = 0;
    values[at++] = StrictMath.log(noise);
    for (Field field : fields) {
      values[at++] = StrictMath.log(field.variance());
      values[at++] = StrictMath.log(field.range());
      values[at++] = field.pivot();
    }
    return values;
  }

  Covariance with(double[] values) {
    List<Field> moved = new ArrayList<>();
    for (Field field : fields) {
      int at = 1 + Score.PER_FIELD * moved.size();
      moved.add(
          new Field(
              field.carrier(),
              field.shape(),
              StrictMath.exp(values[at]),
              StrictMath.exp(values[at + 1]),
              values[at + 2]));
    }
    return new Covariance(StrictMath.exp(values[0]), moved);
  }
}
