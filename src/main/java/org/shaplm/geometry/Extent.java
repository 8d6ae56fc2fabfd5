package org.shaplm.geometry;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.domain.Boundary;
import org.shaplm.geometry.domain.Hull;
import org.shaplm.geometry.domain.LongSides;

/** The working plane and the domain in it: a {@link Region} without a mesh. */
@Internal
public record Extent(Plane plane, Domain domain, List<String> warnings) implements Serializable {
  /** The warning for a region that no plane holds well. */
  public static final String DISTORTED =
      "The region spans more than a hemisphere, so distances near its rim are distorted;"
          + " consider fitting it in parts.";

  private static final Cache<Request, Extent> OUTLINED = new Cache<>();

  /** Sites within this distance of the outline's bounding box are not far from it. */
  private static final double NEAR = 0.1;

  public Extent {
    warnings = List.copyOf(warnings);
  }

  /** With an outline, the plane and domain depend on it alone; else on the sites' convex hull. */
  public static Extent of(Points userSites, boolean geographic, @Nullable Outline outline) {
    checkCoordinates(userSites, geographic, "A site");
    if (userSites.size() < 3 || Hull.isLine(Hull.of(userSites))) {
      throw onOneLine();
    }
    Extent extent;
    if (outline == null) {
      Plane plane = Plane.around(userSites, geographic);
      Geometry hull = Hull.of(plane.project(userSites));
      if (Hull.isLine(hull)) {
        throw onOneLine();
      }
      extent = new Extent(plane, new Domain(hull), List.of());
    } else {
      extent =
          ofOutline(
                  outline, geographic, area -> area.countInside(area.plane.project(userSites)) > 0)
              .checkedAgainst(userSites);
    }
    // A hemisphere is 18,020 km across in this projection.
    return geographic && extent.plane.scale() > 18_000 ? extent.warn(DISTORTED) : extent;
  }

  /**
   * The area of an outline, which the outline alone decides. Only where a side is over 180 degrees
   * long, and its likely meaning holds no site at all, is the other one tried.
   *
   * @param holdsASite whether some site lies inside an area
   */
  public static Extent ofOutline(
      Outline outline, boolean geographic, Predicate<Extent> holdsASite) {
    LongSides sides = geographic ? LongSides.of(outline) : LongSides.NONE;
    boolean shortWay = sides != LongSides.STRAIGHT;
    Extent extent = new Request(outline, geographic, shortWay).extent();
    if (sides == LongSides.NONE) {
      return extent;
    }
    if (!holdsASite.test(extent)) {
      Extent other = new Request(outline, true, !shortWay).extent();
      if (holdsASite.test(other)) {
        extent = other;
        shortWay = !shortWay;
      }
    }
    return extent.warn(
        "A side of the boundary spans over 180 degrees of longitude, and was taken "
            + (shortWay
                ? "the short way, across the antimeridian. For the long way, add a vertex midway."
                : "as straight in degrees. To cross the antimeridian, write 190 for -170."));
  }

  public static void checkCoordinates(Points points, boolean geographic, String subject) {
    for (int i = 0; i < points.size(); i++) {
      double x = points.x()[i];
      double y = points.y()[i];
      if (!(Math.abs(x) < 1e150 && Math.abs(y) < 1e150)) {
        throw new InputException(subject + " has the unusable coordinates " + x + ", " + y + ".");
      }
      if (geographic && (Math.abs(y) > 90 || Math.abs(x) > 360)) {
        boolean swapped = Math.abs(x) <= 90 && Math.abs(y) <= 360;
        throw new InputException(
            (subject + " has longitude " + x + " and latitude " + y + ", which is out of range. ")
                + (swapped
                    ? "Longitude and latitude look swapped; give longitude first."
                    : "Give degrees, or use planar coordinates for both sites and boundary."));
      }
    }
  }

  private static InputException onOneLine() {
    return new InputException(
        "All sites lie on one line, so no surface can be fitted; check the coordinate columns.");
  }

  private Extent checkedAgainst(Points userSites) {
    int n = userSites.size();
    Points sites = plane.project(userSites);
    int inside = countInside(sites);
    if (2 * inside >= n) {
      return this;
    }
    Points swapped = new Points(userSites.y(), userSites.x());
    if (10 * inside < n && 2 * countInside(plane.project(swapped)) > n) {
      throw new InputException(
          (plane.geographic() ? "Longitude and latitude" : "The two coordinates")
              + " look swapped: the sites lie far from the boundary as given, and inside it when"
              + " exchanged. Name the columns in the other order.");
    }
    int near = 0;
    for (int i = 0; i < n; i++) {
      near += domain.nearBox(sites.x()[i], sites.y()[i], NEAR) ? 1 : 0;
    }
    if (inside == 0 && 2 * near < n) {
      throw new InputException(
          ("The boundary is far from the sites: it spans " + span(corners()))
              + (" and they span " + span(userSites) + ". Give both in the same coordinates,")
              + " or name the system of planar sites with --crs.");
    }
    return warn((n - inside) + " of " + n + " rows lie outside the boundary; check that it fits.");
  }

  private int countInside(Points sites) {
    int count = 0;
    for (int i = 0; i < sites.size(); i++) {
      count += domain.contains(sites.x()[i], sites.y()[i]) ? 1 : 0;
    }
    return count;
  }

  private Points corners() {
    Points corners = domain.outline().vertices();
    for (int i = 0; i < corners.size(); i++) {
      double[] user = plane.inverse(corners.x()[i], corners.y()[i]);
      corners.x()[i] = user[0];
      corners.y()[i] = user[1];
    }
    return corners;
  }

  private static String span(Points points) {
    Box b = Box.of(points);
    return String.format(
        Locale.ROOT, "(%.7g, %.7g) to (%.7g, %.7g)", b.minX(), b.minY(), b.maxX(), b.maxY());
  }

  private Extent warn(String warning) {
    List<String> all = new ArrayList<>(warnings);
    all.add(warning);
    return new Extent(plane, domain, all);
  }

  private record Request(Outline outline, boolean geographic, boolean shortWay) {
    Extent extent() {
      return OUTLINED.get(this, () -> Boundary.extent(outline, geographic, shortWay));
    }
  }
}
