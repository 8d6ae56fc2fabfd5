package org.shaplm.io.crs;

import java.util.Set;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.proj.Projection;
import org.locationtech.proj4j.util.ProjectionMath;

/**
 * Sets up Proj4J's projections, in metres, and steers round their faults. Only projections that the
 * tests hold to PROJ are offered.
 */
final class Projections {
  /** These are one to one over the whole earth, so no far point can fold onto a raster. */
  private static final Set<String> GLOBAL =
      Set.of("tmerc", "etmerc", "utm", "lcc", "aea", "laea", "merc", "cea", "eqc", "sinu");

  private static final Set<String> OTHERS =
      Set.of(
          "stere sterea somerc omerc cass poly krovak nzmg moll robin aeqd geos eck4 ortho gnom"
              .split(" "));

  /** Flattens a sphere by 0.3 mm, for formulas that are right only on an ellipsoid. */
  private static final double ALMOST_ROUND = 1e-10;

  /** Proj4J takes a second parallel of exactly 0 for none. */
  private static final double ALMOST_ZERO = 1e-14;

  private Projections() {}

  static boolean isGlobal(ProjString given) {
    return GLOBAL.contains(given.text("proj", ""));
  }

  /** A new one each time, since projections keep working state and so cannot cross threads. */
  static Projection of(ProjString given, Ellipsoid ellipsoid) {
    String method = given.text("proj", "");
    if (!GLOBAL.contains(method) && !OTHERS.contains(method)) {
      throw ProjString.unsupported("the projection +proj=" + method);
    }
    Projection projection =
        switch (method) {
          case "sinu" -> new Sinusoidal();
          case "poly" -> new Polyconic();
          case "eqc" -> new Equirectangular();
          case "tmerc", "utm" -> Earth.PROJ4J.getProjection("etmerc");
          default -> Earth.PROJ4J.getProjection(method);
        };
    projection.setEllipsoid(shape(method, ellipsoid));
    setCommon(projection, given);
    switch (method) {
      case "utm" -> setZone(projection, given);
      case "lcc" -> setConic(projection, given);
      case "merc" -> setMercator(projection, given, ellipsoid);
      case "stere" -> setStereographic(projection, given);
      case "omerc" -> setOblique(projection, given);
      case "krovak" -> checkKrovak(given);
      case "geos" -> projection.setHeightOfOrbit(given.number("h", Double.NaN));
      default -> {}
    }
    projection.initialize();
    return projection;
  }

  private static Ellipsoid shape(String method, Ellipsoid given) {
    boolean round = given.eccentricity2 == 0;
    if (method.equals("ortho") && !round) {
      throw ProjString.unsupported("the orthographic projection of an ellipsoid");
    }
    return switch (method) {
      case "aea", "tmerc", "etmerc", "utm" ->
          round ? Earth.shaped(given.equatorRadius, ALMOST_ROUND) : given;
      default -> given;
    };
  }

  private static void setCommon(Projection projection, ProjString given) {
    projection.setProjectionLatitude(given.angle("lat_0", 0));
    projection.setProjectionLongitude(given.angle("lon_0", 0));
    projection.setProjectionLatitude1(given.angle("lat_1", 0));
    projection.setProjectionLatitude2(given.angle("lat_2", 0));
    projection.setTrueScaleLatitude(given.angle("lat_ts", 0));
    projection.setScaleFactor(given.number("k_0", given.number("k", 1)));
    projection.setFalseEasting(given.number("x_0", 0));
    projection.setFalseNorthing(given.number("y_0", 0));
  }

  private static void setZone(Projection projection, ProjString given) {
    double zone = given.number("zone", 0);
    if (zone < 1 || zone > 60 || zone != Math.rint(zone)) {
      throw ProjString.unsupported("UTM without a +zone from 1 to 60");
    }
    projection.setProjectionLatitude(0);
    projection.setProjectionLongitude(Math.toRadians(6 * zone - 183));
    projection.setScaleFactor(0.9996);
    projection.setFalseEasting(500_000);
    projection.setFalseNorthing(given.has("south") ? 10_000_000 : 0);
  }

  private static void setConic(Projection projection, ProjString given) {
    double first = given.angle("lat_1", 0);
    double second = given.angle("lat_2", first);
    projection.setProjectionLatitude2(second == 0 ? ALMOST_ZERO : second);
    if (!given.has("lat_2") && given.angle("lat_0", 0) != first) {
      // Releases of PROJ read this in different ways.
      throw ProjString.unsupported("+proj=lcc with neither +lat_2 nor a +lat_0 equal to +lat_1");
    }
  }

  private static void setMercator(Projection projection, ProjString given, Ellipsoid ellipsoid) {
    if (given.has("lat_ts")) {
      double parallel = given.angle("lat_ts", 0);
      projection.setScaleFactor(
          ProjectionMath.msfn(Math.sin(parallel), Math.cos(parallel), ellipsoid.eccentricity2));
    }
  }

  private static void setStereographic(Projection projection, ProjString given) {
    projection.setTrueScaleLatitude(given.angle("lat_ts", Math.PI / 2));
    if (given.angle("lat_0", 0) == 0) {
      // Proj4J's special case for the equator is faulty; its oblique case holds 1 cm from there.
      projection.setProjectionLatitude(1e-9);
    }
  }

  /** PROJ has defaults for these, and Proj4J has not. */
  private static void checkKrovak(ProjString given) {
    if (!given.has("lat_0") || !given.has("lon_0") || !(given.has("k") || given.has("k_0"))) {
      throw ProjString.unsupported("+proj=krovak without +lat_0, +lon_0 and +k");
    }
  }

  private static void setOblique(Projection projection, ProjString given) {
    if (!given.has("alpha")) {
      throw ProjString.unsupported("the oblique Mercator projection without +alpha");
    }
    double azimuth = given.angle("alpha", 0);
    projection.setAlpha(azimuth);
    projection.setGamma(given.angle("gamma", azimuth));
    projection.setLonC(given.angle("lonc", 0));
    projection.setNoUoff(true);
    if (!given.has("no_uoff") && !given.has("no_off")) {
      // Proj4J's own offset to the centre is wrong where gamma is not alpha.
      projection.initialize();
      ProjCoordinate centre =
          projection.projectRadians(
              new ProjCoordinate(given.angle("lonc", 0), given.angle("lat_0", 0)),
              new ProjCoordinate());
      projection.setFalseEasting(2 * given.number("x_0", 0) - centre.x);
      projection.setFalseNorthing(2 * given.number("y_0", 0) - centre.y);
    }
  }
}
