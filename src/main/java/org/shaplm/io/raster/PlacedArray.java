package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.array.Variable;

/**
 * An array of which two dimensions are the rows and the columns of a north-up grid.
 *
 * @param rows the index of that dimension
 * @param southFirst whether the array's first row is the grid's last
 * @param eastFirst likewise for the columns
 * @param time the dimension of time, or -1
 * @param times one for each step of that dimension, or a single one; empty if there are no dates
 * @param labels the coordinates of any other dimensions that have some
 */
record PlacedArray(
    Variable array,
    Grid grid,
    int rows,
    int columns,
    boolean southFirst,
    boolean eastFirst,
    int time,
    List<@Nullable CalendarTime> times,
    Map<Integer, double[]> labels) {

  /** The dimensions, such as levels, along which it holds several variables. */
  List<Integer> extraDimensions() {
    List<Integer> extra = new ArrayList<>();
    for (int d = 0; d < array.rank(); d++) {
      if (d != rows
          && d != columns
          && d != time
          && d != versionDimension()
          && array.shape()[d] > 1) {
        extra.add(d);
      }
    }
    return extra;
  }

  /**
   * The dimension along which older downloads of ERA5 have the final data and then the preliminary
   * data, each with no values at the other's times; or -1.
   */
  int versionDimension() {
    int d = array.dimensions().indexOf("expver");
    return d >= 0 && array.shape()[d] == 2 ? d : -1;
  }
}
