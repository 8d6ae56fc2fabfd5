package org.shaplm.io.crs;

import static org.shaplm.io.crs.WktProjection.term;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * Turns well-known text into an EPSG code or a PROJ string. As in GDAL, what is spelled out
 * prevails over the code beside it. A code is given only if it puts points where the text does.
 */
final class WktSystem {
  static final String[] UNITS = {"UNIT", "ANGLEUNIT", "LENGTHUNIT", "SCALEUNIT"};

  private static final String[] GEOGRAPHIC = {
    "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS"
  };
  private static final double WGS84_MAJOR = 6378137;
  private static final double WGS84_MINOR = 6356752.314;

  /** It states no datum, so degrees carry over to it unchanged. */
  private static final String BARE_DEGREES = "+proj=longlat +ellps=WGS84";

  /** In degrees, about 5 cm. */
  private static final double SAME_PLACE = 5e-7;

  private final WktNode system;
  private final WktNode base;
  private final WktNode datum;
  private final boolean bound;
  private final double major;
  private final double minor;
  private final double meridian;

  private WktSystem(WktNode system, boolean bound) {
    this.system = system;
    this.bound = bound;
    base = system.is(GEOGRAPHIC) ? system : system.require(GEOGRAPHIC);
    datum = base.require("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF");
    WktNode ellipsoid = datum.require("SPHEROID", "ELLIPSOID");
    WktNode unit = ellipsoid.find(UNITS);
    major = ellipsoid.number(1) * (unit == null ? 1 : unit.number(1));
    minor = ellipsoid.number(2) == 0 ? major : major - major / ellipsoid.number(2);
    WktNode prime = base.find("PRIMEM", "PRIMEMERIDIAN");
    WktNode angle = prime == null ? null : prime.find(UNITS);
    // In version 1 both Esri and GDAL give it in degrees, whatever the system's unit.
    meridian = prime == null ? 0 : prime.number(1) * (angle == null ? 1 : degrees(angle));
  }

  static String definition(WktNode root) {
    WktNode system = root;
    boolean bound = false;
    while (system.is("COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS")) {
      bound |= system.is("BOUNDCRS");
      system = system.children().stream().findFirst().orElseThrow(WktNode::malformed);
    }
    boolean projected = system.is("PROJCS", "PROJCRS", "PROJECTEDCRS");
    WktNode axes = system.find("CS");
    boolean ellipsoidal = axes == null || axes.name().equalsIgnoreCase("ellipsoidal");
    if (!projected
        && !(system.is(GEOGRAPHIC) && ellipsoidal && system.find("DERIVINGCONVERSION") == null)) {
      throw ProjString.unsupported("a system that is neither plainly geographic nor projected");
    }
    WktSystem reader = new WktSystem(system, bound);
    return projected ? reader.projected() : reader.geographic();
  }

  static double degrees(WktNode unit) {
    double size = Math.toDegrees(unit.number(1));
    // The factor is written to 15 digits, and 90 degrees must stay exactly that.
    return Math.abs(size - 1) < 1e-9 ? 1 : size;
  }

  private String geographic() {
    WktNode unit = unitOf(system);
    if ((unit != null && degrees(unit) != 1) || !pointsEastAndNorth()) {
      throw ProjString.unsupported("an angle that is not in degrees east or north");
    }
    if (system.find("EXTENSION") != null) {
      return extension();
    }
    for (int code : bases()) {
      CoordinateSystem coded = usable(code);
      if (coded != null && hasEarthOf(coded) && (shift().isEmpty() || code == system.code())) {
        return "EPSG:" + code;
      }
    }
    return "+proj=longlat" + earth();
  }

  private String projected() {
    WktNode length = unitOf(system);
    WktNode angle = base.find(UNITS);
    double metres = length == null ? 1 : length.number(1);
    WktProjection projection =
        new WktProjection(system, angle == null ? 1 : degrees(angle), metres, major == minor);
    // Writers describe the web's Mercator in several ways, most of them wrong but for the name.
    boolean web =
        projection.isWebMercator()
            || system.code() == 3857
            || WktNode.key(system.name())
                .matches(".*(web|pseudo|google(maps)?(global)?)mercator.*");
    if (web && projection.isPlainMercator() && metres == 1 && major == WGS84_MAJOR) {
      return "EPSG:3857";
    }
    CoordinateSystem labelled = usable(system.code());
    String spelled;
    try {
      if (!pointsEastAndNorth()) {
        throw ProjString.unsupported("an axis that points west or south");
      }
      spelled = projection.definition() + (metres == 1 ? "" : term("to_meter", metres));
    } catch (InputException beyondUs) {
      if (labelled != null && !labelled.isGeographic() && hasEarthOf(labelled)) {
        return "EPSG:" + system.code();
      }
      throw beyondUs;
    }
    if (system.find("EXTENSION") != null && labelled == null) {
      return extension();
    }
    List<Integer> candidates = new ArrayList<>(List.of(system.code()));
    if (shift().isEmpty()) {
      bases().forEach(code -> candidates.addAll(Datums.projectedOn(code)));
    }
    int code = firstAlike(spelled, candidates);
    return code == 0 ? spelled + earth() : "EPSG:" + code;
  }

  /** GDAL adds a PROJ string where the text itself would mislead. */
  private String extension() {
    WktNode extension = system.require("EXTENSION");
    if (!extension.name().equals("PROJ4")) {
      throw ProjString.unsupported("the extension " + extension.name());
    }
    return extension.value(1);
  }

  private int firstAlike(String projection, List<Integer> candidates) {
    CoordinateSystem spelled = CoordinateSystem.of(projection + ellipsoid());
    CoordinateSystem degrees = CoordinateSystem.of(BARE_DEGREES);
    ProjString terms = ProjString.parse(projection);
    double[] x = {0, 200_000, -150_000};
    double[] y = {0, 100_000, -250_000};
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] + terms.number("x_0", 0) + 1000) / spelled.metresPerUnit();
      y[i] = (y[i] + terms.number("y_0", 0) + 1000) / spelled.metresPerUnit();
    }
    double[][] wanted = spelled.transform(x, y, degrees);
    for (int code : candidates) {
      CoordinateSystem coded = usable(code);
      if (coded != null && !coded.isGeographic() && hasEarthOf(coded)) {
        double[][] found = coded.transform(x, y, degrees);
        if (IntStream.range(0, x.length).allMatch(i -> apart(found, wanted, i) < SAME_PLACE)) {
          return code;
        }
      }
    }
    return 0;
  }

  private static double apart(double[][] these, double[][] those, int point) {
    double east = Math.IEEEremainder(these[0][point] - those[0][point], 360);
    return Math.hypot(
        east * Math.cos(Math.toRadians(those[1][point])), these[1][point] - those[1][point]);
  }

  /** The terms of the datum, for a system that has no code. */
  private String earth() {
    if (!shift().isEmpty()) {
      return ellipsoid() + shift();
    }
    for (int code : bases()) {
      CoordinateSystem coded = usable(code);
      if (coded != null && hasEllipsoid(coded.semiMajorAxis(), coded.semiMinorAxis())) {
        return " +datum=EPSG:" + code + term("pm", meridian);
      }
    }
    // Spheres and the modern ellipsoids are centred on the earth. Older ones lie 100s of metres
    // off.
    if (bound || !(major == minor || hasEllipsoid(WGS84_MAJOR, WGS84_MINOR))) {
      throw new InputException("its datum \"" + datum.name() + "\" is not a known one");
    }
    return ellipsoid();
  }

  private String ellipsoid() {
    return term("a", major) + term("b", minor) + (meridian == 0 ? "" : term("pm", meridian));
  }

  /** Empty unless the text moves the datum. */
  private String shift() {
    WktNode shift = datum.find("TOWGS84");
    double[] numbers =
        shift == null
            ? new double[0]
            : IntStream.range(0, shift.values().size()).mapToDouble(shift::number).toArray();
    return IntStream.range(0, numbers.length).allMatch(i -> numbers[i] == 0)
        ? ""
        : IntStream.range(0, numbers.length)
            .mapToObj(i -> WktProjection.plain(numbers[i]))
            .collect(Collectors.joining(",", " +towgs84=", ""));
  }

  /** The geographic systems that the text may mean, the likeliest first. */
  private List<Integer> bases() {
    List<Integer> byDatum = Datums.named(datum.name());
    List<Integer> byName = Datums.named(base.name());
    List<Integer> codes = new ArrayList<>(List.of(base.code()));
    byName.stream().filter(byDatum::contains).forEach(codes::add);
    codes.addAll(byDatum);
    codes.addAll(byName);
    return codes.stream().distinct().toList();
  }

  private boolean hasEarthOf(CoordinateSystem coded) {
    return hasEllipsoid(coded.semiMajorAxis(), coded.semiMinorAxis())
        && Math.abs(coded.primeMeridian() - meridian) < SAME_PLACE;
  }

  private boolean hasEllipsoid(double otherMajor, double otherMinor) {
    return Math.abs(otherMajor - major) < 0.1 && Math.abs(otherMinor - minor) < 0.1;
  }

  /** Files put the easting first, whatever the order here. About a pole both axes point one way. */
  private boolean pointsEastAndNorth() {
    List<String> ways =
        system.all("AXIS").stream()
            .limit(2)
            .map(axis -> axis.value(1).toLowerCase(Locale.ROOT))
            .toList();
    return ways.size() < 2
        || ways.get(0).equals(ways.get(1))
        || ways.containsAll(List.of("east", "north"));
  }

  private static @Nullable WktNode unitOf(WktNode system) {
    WktNode axis = system.find("AXIS");
    WktNode own = axis == null ? null : axis.find(UNITS);
    return own == null ? system.find(UNITS) : own;
  }

  private static @Nullable CoordinateSystem usable(int code) {
    try {
      return CoordinateSystem.of("EPSG:" + code);
    } catch (InputException refused) {
      return null;
    }
  }
}
