package org.shaplm.field;

import java.io.Serializable;
import org.shaplm.Internal;

/**
 * What the covariance needs to know of the rows. Two rows have the covariance {@code sum over
 * fields of load_i load_j variance correlation(distance)}, and a row has its noise besides.
 *
 * @param siteOfRow ascending
 * @param carriers per carrier, then row
 * @param noise each row's variance
 */
@Internal
public record FieldRows(int[] siteOfRow, double[][] carriers, double[] noise)
    implements Serializable {

  int size() {
    return siteOfRow.length;
  }

  double load(Field field, int row) {
    return carriers[field.carrier()][row] - field.pivot();
  }

  /** Where each site's rows start, and then the number of rows. */
  public static int[] firstRows(int[] siteOfRow) {
    int[] first = new int[siteOfRow[siteOfRow.length - 1] + 2];
    for (int i = 0; i < siteOfRow.length; i++) {
      first[siteOfRow[i] + 1] = i + 1;
    }
    return first;
  }
}
