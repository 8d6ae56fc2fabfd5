package org.shaplm.field;

import java.io.Serializable;
import org.shaplm.Internal;

/**
 * Geometric anisotropy: a linear map of the plane that keeps areas, applied before distances are
 * measured. Weather is more alike along a coast or a ridge than across it.
 *
 * @param axial lengthens distances along x, and shortens them along y
 * @param diagonal the same along the rising and the falling diagonal
 */
@Internal
public record Stretch(double axial, double diagonal) implements Serializable {
  public static final Stretch NONE = new Stretch(0, 0);

  double[] apply(double x, double y, double z) {
    double even = Math.sqrt(1 + axial * axial + diagonal * diagonal);
    return new double[] {(even + axial) * x + diagonal * y, diagonal * x + (even - axial) * y, z};
  }
}
