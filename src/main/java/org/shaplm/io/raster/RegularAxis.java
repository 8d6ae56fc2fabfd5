package org.shaplm.io.raster;

import org.shaplm.InputException;

/**
 * Evenly spaced centres of pixels along one axis.
 *
 * @param step negative if they descend; 0 if there is one centre
 */
record RegularAxis(double first, double step, int length) {
  /** In pixels. It admits the Gaussian latitudes of climate models, which are off by about 1%. */
  private static final double UNEVENNESS = 0.03;

  /** Longitudes may pass from 360 to 0, or from 180 to -180. */
  static RegularAxis of(String name, double[] given, boolean longitudes) {
    double[] centres = given.clone();
    int last = centres.length - 1;
    for (int i = 1; longitudes && i <= last; i++) {
      centres[i] -= 360 * Math.rint((centres[i] - centres[i - 1]) / 360);
    }
    double step = last == 0 ? 0 : (centres[last] - centres[0]) / last;
    // Single precision can be coarser than the pixels' tolerance.
    double rounding = 2 * Math.ulp((float) Math.max(Math.abs(centres[0]), Math.abs(centres[last])));
    double tolerance = Math.min(UNEVENNESS * Math.abs(step) + rounding, Math.abs(step) / 4);
    for (int i = 0; i <= last; i++) {
      if (!(Math.abs(centres[i] - centres[0] - i * step) <= tolerance) || (i > 0 && step == 0)) {
        throw new InputException(
            "its axis " + name + " is not evenly spaced; regrid it with cdo remapbil or gdalwarp");
      }
    }
    return new RegularAxis(centres[0], step, centres.length);
  }

  RegularAxis times(double factor) {
    return new RegularAxis(factor * first, factor * step, length);
  }

  double least() {
    return Math.min(first, first + step * (length - 1));
  }

  double greatest() {
    return Math.max(first, first + step * (length - 1));
  }
}
