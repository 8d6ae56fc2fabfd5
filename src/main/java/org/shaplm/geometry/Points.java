package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Locations as two parallel arrays, which are shared and must not be changed. */
@SuppressWarnings("ArrayRecordComponent")
public record Points(double[] x, double[] y) implements Serializable {
  public Points {
    if (x.length != y.length) {
      throw new IllegalArgumentException(x.length + " x values but " + y.length + " y values");
    }
  }

  /**
   * The same locations in arrays of their own.
   *
   * @since 1.1
   */
  public Points copy() {
    return new Points(x.clone(), y.clone());
  }

  public int size() {
    return x.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Points that && Arrays.equals(x, that.x) && Arrays.equals(y, that.y);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(x) + Arrays.hashCode(y);
  }

  @Override
  public String toString() {
    return "Points[" + size() + "]";
  }
}
