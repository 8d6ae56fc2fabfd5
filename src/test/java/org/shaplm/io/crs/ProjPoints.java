package org.shaplm.io.crs;

import java.util.Arrays;
import java.util.List;
import org.shaplm.InputException;

/**
 * Where PROJ puts some points of WGS 84 in one system.
 *
 * @param lattice the longitudes, latitudes, x and y
 */
record ProjPoints(
    int code, String name, String definition, List<String> shifts, double[][] lattice) {
  private static final double METRES_PER_DEGREE = 111_320;

  /** From a line of scripts/epsg/proj-points.py. */
  static ProjPoints parse(String line) {
    String[] cells = line.split("\t", -1);
    List<String> points = parts(cells[4]);
    double[][] lattice = new double[4][points.size()];
    for (int i = 0; i < points.size(); i++) {
      String[] numbers = points.get(i).split(",");
      for (int k = 0; k < 4; k++) {
        lattice[k][i] = Double.parseDouble(numbers[k]);
      }
    }
    return new ProjPoints(Integer.parseInt(cells[0]), cells[1], cells[2], parts(cells[3]), lattice);
  }

  private static List<String> parts(String cell) {
    return Arrays.stream(cell.split(";")).filter(part -> !part.isEmpty()).toList();
  }

  /** The most metres by which a definition misses a point, in either direction. */
  double worstMiss(String ours) {
    CoordinateSystem wgs84 = CoordinateSystem.of("+proj=longlat +ellps=WGS84 +towgs84=0,0,0");
    CoordinateSystem system;
    try {
      system = CoordinateSystem.of(ours);
    } catch (InputException refused) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] there = wgs84.transform(lattice[0], lattice[1], system);
    double[][] back = system.transform(lattice[2], lattice[3], wgs84);
    double worst = lattice[0].length == 0 ? Double.NaN : 0;
    for (int i = 0; i < lattice[0].length; i++) {
      double east = there[0][i] - lattice[2][i];
      double north = there[1][i] - lattice[3][i];
      double forward =
          system.isGeographic()
              ? metres(east, north, i)
              : system.metresPerUnit() * Math.hypot(east, north);
      double inverse = metres(back[0][i] - lattice[0][i], back[1][i] - lattice[1][i], i);
      worst = Math.max(worst, Math.max(forward, inverse));
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  private double metres(double east, double north, int point) {
    double shrink = Math.cos(Math.toRadians(lattice[1][point]));
    return METRES_PER_DEGREE * Math.hypot(Math.IEEEremainder(east, 360) * shrink, north);
  }
}
