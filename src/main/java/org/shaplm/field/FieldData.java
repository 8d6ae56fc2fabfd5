package org.shaplm.field;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;

/**
 * All that kriging needs, on the standardised scale.
 *
 * @param residual per row: the response less its fitted mean
 */
@Internal
public record FieldData(List<Field> fields, Stretch stretch, FieldRows rows, double[] residual)
    implements Serializable {

  public FieldData {
    fields = List.copyOf(fields);
  }

  /** One that shares no array with this. */
  public FieldData copy() {
    double[][] carriers =
        Arrays.stream(rows.carriers()).map(double[]::clone).toArray(double[][]::new);
    return new FieldData(
        fields,
        stretch,
        new FieldRows(rows.siteOfRow().clone(), carriers, rows.noise().clone()),
        residual.clone());
  }
}
