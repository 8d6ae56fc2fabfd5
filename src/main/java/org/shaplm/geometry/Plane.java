package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.InputException;

/**
 * The map from the user's coordinates to the working plane, in which the longer side of the
 * region's bounding box is 1.
 *
 * <p>Longitude and latitude go through Lambert's azimuthal equal-area projection of the sphere
 * about ({@code lon0}, {@code lat0}). Results are rounded to multiples of 2^-30, which hides the
 * rounding error of a change of units.
 *
 * @param scale user units, or kilometres if geographic, per working unit
 */
public record Plane(
    boolean geographic, double lon0, double lat0, double originX, double originY, double scale)
    implements Serializable {
  public static final double LATTICE = 0x1p30;
  private static final double EARTH_RADIUS_KM = 6371.0088;

  /** Not one half, so that no binary fraction lies where the rounding changes direction. */
  private static final double ROUNDING_OFFSET = 0.4871393;

  /** The plane in which these points have a bounding box at the origin with longer side 1. */
  public static Plane around(Points user, boolean geographic) {
    double[] centre = geographic ? centre(user) : new double[2];
    Plane unscaled = new Plane(geographic, centre[0], centre[1], 0, 0, 1);
    Box box = Box.of(geographic ? unscaled.project(user, false) : user);
    if (!(box.longerSide() > 0)) {
      throw new InputException("All the coordinates are one point; check the coordinate columns.");
    }
    return new Plane(geographic, centre[0], centre[1], box.minX(), box.minY(), box.longerSide());
  }

  public Points project(Points user) {
    return project(user, true);
  }

  private Points project(Points user, boolean snap) {
    double[] u = new double[user.size()];
    double[] v = new double[user.size()];
    double sin0 = geographic ? StrictMath.sin(Math.toRadians(lat0)) : 0;
    double cos0 = geographic ? StrictMath.cos(Math.toRadians(lat0)) : 1;
    for (int i = 0; i < u.length; i++) {
      double x = user.x()[i];
      double y = user.y()[i];
      if (geographic) {
        // Seen from one pole the other is the whole rim, and only its longitude tells where.
        y = Math.abs(y - lat0) > 179.99 ? Math.copySign(89.99, y) : y;
        double lon = Math.toRadians(wrap(wrap(x) - lon0));
        double sin = StrictMath.sin(Math.toRadians(y));
        double cos = StrictMath.cos(Math.toRadians(y));
        double along = cos * StrictMath.cos(lon);
        double k = EARTH_RADIUS_KM * Math.sqrt(2 / Math.max(1e-12, 1 + sin0 * sin + cos0 * along));
        x = k * cos * StrictMath.sin(lon);
        y = k * (cos0 * sin - sin0 * along);
      }
      u[i] = snap ? snap((x - originX) / scale) : x;
      v[i] = snap ? snap((y - originY) / scale) : y;
    }
    return new Points(u, v);
  }

  public double[] forward(double x, double y) {
    Points point = project(new Points(new double[] {x}, new double[] {y}));
    return new double[] {point.x()[0], point.y()[0]};
  }

  /** The user's coordinates of a working point; longitudes are from -180 to 180. */
  public double[] inverse(double u, double v) {
    double x = originX + u * scale;
    double y = originY + v * scale;
    if (!geographic) {
      return new double[] {x, y};
    }
    double east = x / EARTH_RADIUS_KM;
    double north = y / EARTH_RADIUS_KM;
    double squared = Math.min(4, east * east + north * north);
    double up = 1 - squared / 2;
    double shrink = Math.sqrt(1 - squared / 4);
    double sin0 = StrictMath.sin(Math.toRadians(lat0));
    double cos0 = StrictMath.cos(Math.toRadians(lat0));
    double along = up * cos0 - north * shrink * sin0;
    double lon = StrictMath.atan2(east * shrink, along);
    double lat =
        StrictMath.atan2(up * sin0 + north * shrink * cos0, StrictMath.hypot(east * shrink, along));
    return new double[] {wrap(lon0 + Math.toDegrees(lon)), Math.toDegrees(lat)};
  }

  static double snap(double value) {
    return Math.floor(value * LATTICE + ROUNDING_OFFSET) / LATTICE;
  }

  public static double wrap(double degrees) {
    return degrees - 360 * Math.floor((degrees + 180) / 360);
  }

  /** The middle of the shortest arc that holds all longitudes, or a pole that they surround. */
  private static double[] centre(Points user) {
    double[] lon = Arrays.stream(user.x()).map(Plane::wrap).sorted().toArray();
    double west = lon[0];
    double gap = lon[0] + 360 - lon[lon.length - 1];
    for (int i = 1; i < lon.length; i++) {
      if (lon[i] - lon[i - 1] > gap) {
        gap = lon[i] - lon[i - 1];
        west = lon[i];
      }
    }
    Box box = Box.of(user);
    if (gap < (box.minY() > 0 || box.maxY() < 0 ? 90 : 10)) {
      return new double[] {0, Math.copySign(90, box.minY() + box.maxY())};
    }
    return new double[] {wrap(west + (360 - gap) / 2), (box.minY() + box.maxY()) / 2};
  }
}
