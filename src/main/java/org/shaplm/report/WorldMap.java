package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.shaplm.geometry.Plane;

/**
 * Unrolls a worldwide fit, whose own plane is a disc that few would know for the world, onto
 * longitude and latitude.
 *
 * @param plane the fit's
 */
record WorldMap(Plane plane) {
  /** Cut at {@code lon0}, which no fit's planar coordinates have. scene.js knows it by that. */
  static final Plane FLAT = new Plane(false, 180, 0, -180, -90, 360);

  /** A fit that reaches further from its centre, in degrees of arc, is worldwide. */
  private static final double REACH = 105;

  /** The longest piece of a line that may be drawn straight, in the working plane. */
  private static final double STEP = 0.004;

  static boolean inDegrees(Plane plane) {
    return plane.geographic() || plane.equals(FLAT);
  }

  static boolean suits(Plane plane, Geometry domain) {
    if (!plane.geographic()) {
      return false;
    }
    double[] centre = plane.forward(plane.lon0(), plane.lat0());
    double lat = plane.lat0() - Math.copySign(REACH, plane.lat0());
    double[] rim = plane.forward(plane.lon0(), lat);
    Coordinate middle = new Coordinate(centre[0], centre[1]);
    double radius = middle.distance(new Coordinate(rim[0], rim[1]));
    return Arrays.stream(domain.getCoordinates()).anyMatch(at -> at.distance(middle) > radius);
  }

  Scene of(Scene scene, Detail detail) {
    List<double[]> outline = Shapes.simplified(rings(scene.outline()), detail.tolerance());
    Envelope box = scene.boxIn(FLAT);
    outline.forEach(ring -> box.expandToInclude(Shapes.line(ring).getEnvelopeInternal()));
    View view = View.around(box);
    Scene moved = scene.redrawn(FLAT, view, detail);
    return new Scene(
        Scene.FORMAT,
        moved.facts(),
        FLAT,
        view,
        Lines.of(outline, detail.placeDigits()),
        Lines.of(Shapes.simplified(lines(scene.mesh().unpack()), 1e-3), 3),
        moved.sites(),
        moved.names(),
        moved.layers(),
        scene.tilings().stream()
            .map(own -> tiling(own).redrawn(UnaryOperator.identity(), view, detail))
            .toList(),
        moved.remote());
  }

  private Tiling tiling(Tiling old) {
    List<Tiling.Region> regions = new ArrayList<>();
    for (Tiling.Region region : old.regions()) {
      List<Double> label = region.label();
      if (!label.isEmpty()) {
        double[] at = place(label.get(0), label.get(1));
        // A distance takes about half the share of this map that it took of the disc.
        label = List.of(at[0], at[1], label.get(2) / 2);
      }
      regions.add(
          new Tiling.Region(
              region.id(),
              region.colour(),
              region.coefficient(),
              label,
              Lines.of(rings(region.rings()), 5)));
    }
    return new Tiling(
        regions,
        Lines.of(lines(old.borders().unpack()), 5),
        old.doubtful() == null ? null : Lines.of(lines(old.doubtfulBorders()), 5),
        old.tolerance());
  }

  /** Rings are filled by the even-odd rule, so each can be moved on its own. */
  private List<double[]> rings(Lines rings) {
    return rings.unpack().stream()
        .filter(ring -> ring.length >= 8)
        .map(ring -> Shapes.FACTORY.createPolygon(Shapes.line(ring).getCoordinates()))
        .flatMap(inside -> Shapes.lines(area(inside)).stream())
        .toList();
  }

  Geometry area(Geometry working) {
    return AffineTransformation.translationInstance(-FLAT.originX(), -FLAT.originY())
        .scale(1 / FLAT.scale(), 1 / FLAT.scale())
        .transform(Shapes.multiPolygon(new UserCoordinates(plane).of(working)));
  }

  /** Each is broken at the antimeridian, and at a pole, where all beyond the disc ends up too. */
  List<double[]> lines(List<double[]> working) {
    List<double[]> pieces = new ArrayList<>();
    for (double[] line : working) {
      double[] xy = Shapes.flat(Densifier.densify(Shapes.line(line), STEP).getCoordinates());
      for (int i = 0; i < xy.length; i += 2) {
        System.arraycopy(place(xy[i], xy[i + 1]), 0, xy, i, 2);
      }
      for (int start = 0, end = 2; end <= xy.length; end += 2) {
        if (end == xy.length
            || Math.abs(xy[end] - xy[end - 2]) > 0.5
            || isPole(xy[end - 1])
            || isPole(xy[end + 1])) {
          pieces.add(Arrays.copyOfRange(xy, start, end));
          start = end;
        }
      }
    }
    pieces.removeIf(piece -> piece.length < 4);
    return pieces;
  }

  private static boolean isPole(double v) {
    return Math.abs(FLAT.inverse(0, v)[1]) > 89.99;
  }

  double[] place(double u, double v) {
    double[] degrees = plane.inverse(u, v);
    return FLAT.forward(degrees[0], degrees[1]);
  }
}
