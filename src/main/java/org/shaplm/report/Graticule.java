package org.shaplm.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;

/** Meridians and parallels, or the grid of planar coordinates, at round values across a view. */
final class Graticule {
  private static final int STEPS = 48;

  /**
   * One line.
   *
   * @param vertical whether it is labelled below the map, not to its left
   */
  record Line(String label, boolean vertical, double[] xy) {
    /** Where it crosses the bottom edge or the left edge, if it does so once. */
    Optional<Double> crossing(View view) {
      int along = vertical ? 0 : 1;
      double edge = vertical ? view.bottom() : view.left();
      for (int i = 0; i + 3 < xy.length; i += 2) {
        double from = xy[i + 1 - along] - edge;
        double to = xy[i + 3 - along] - edge;
        if (from <= 0 && to > 0) {
          double at = xy[i + along] + (xy[i + 2 + along] - xy[i + along]) * from / (from - to);
          boolean shown = vertical ? view.contains(at, edge) : view.contains(edge, at);
          return shown ? Optional.of(at) : Optional.empty();
        }
      }
      return Optional.empty();
    }
  }

  private Graticule() {}

  static List<Line> of(Plane plane, View view) {
    if (plane.equals(WorldMap.FLAT)) {
      return world();
    }
    Envelope box = new Envelope();
    for (int row = 0; row <= 8; row++) {
      for (int column = 0; column <= 8; column++) {
        double[] user =
            plane.inverse(
                view.left() + view.width() * column / 8, view.bottom() + view.height() * row / 8);
        double lon = plane.lon0() + Math.IEEEremainder(user[0] - plane.lon0(), 360);
        box.expandToInclude(plane.geographic() ? lon : user[0], user[1]);
      }
    }
    List<Tick> across = Tick.between(box.getMinX(), box.getMaxX(), plane.geographic() ? 8 : 6);
    List<Tick> up = Tick.between(box.getMinY(), box.getMaxY(), plane.geographic() ? 8 : 6);
    box.expandBy(box.getWidth() / 20, box.getHeight() / 20);
    if (plane.geographic()) {
      box = box.intersection(new Envelope(plane.lon0() - 180, plane.lon0() + 180, -90, 90));
    }
    List<Line> lines = new ArrayList<>();
    for (Tick x : across) {
      String label = plane.geographic() ? degrees(x.value(), "E", "W") : x.label();
      lines.add(new Line(label, true, line(plane, x.value(), box.getMinY(), 0, box.getHeight())));
    }
    for (Tick y : up) {
      String label = plane.geographic() ? degrees(y.value(), "N", "S") : y.label();
      lines.add(new Line(label, false, line(plane, box.getMinX(), y.value(), box.getWidth(), 0)));
    }
    return lines;
  }

  private static List<Line> world() {
    List<Line> lines = new ArrayList<>();
    for (int lon = -180; lon <= 180; lon += 60) {
      lines.add(new Line(degrees(lon, "E", "W"), true, line(WorldMap.FLAT, lon, -180, 0, 360)));
    }
    for (int lat = -90; lat <= 90; lat += 30) {
      lines.add(new Line(degrees(lat, "N", "S"), false, line(WorldMap.FLAT, -270, lat, 540, 0)));
    }
    return lines;
  }

  private static double[] line(Plane plane, double x, double y, double dx, double dy) {
    int steps = plane.geographic() ? STEPS : 1;
    double[] xs = new double[steps + 1];
    double[] ys = new double[steps + 1];
    Arrays.setAll(xs, i -> x + dx * i / steps);
    Arrays.setAll(ys, i -> y + dy * i / steps);
    double[] flat = Scene.flat(plane.project(new Points(xs, ys)));
    return Arrays.stream(flat).map(value -> Math.rint(value * 1e5) / 1e5).toArray();
  }

  private static String degrees(double value, String positive, String negative) {
    double wrapped = Math.IEEEremainder(value, 360);
    String side = wrapped % 180 == 0 ? "" : wrapped > 0 ? positive : negative;
    return Tick.label(BigDecimal.valueOf(Math.abs(wrapped)).round(new MathContext(10)))
        + "°"
        + side;
  }
}
