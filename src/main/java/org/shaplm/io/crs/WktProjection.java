package org.shaplm.io.crs;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns a projection's method and parameters, under Esri's, OGC's or EPSG's names, into a PROJ
 * string. Every parameter is applied or refused.
 */
final class WktProjection {
  /** Each line is our name, and then the others as {@link WktNode#key} spells them. */
  private static final Map<String, String> PARAMETERS =
      synonyms(
          """
          lon_0 centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin
          lon_0 longitudeoffalseorigin longitudeofprojectioncentre
          lat_0 latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin
          lat_0 latitudeofprojectioncentre centralparallel
          lat_1 standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel
          lat_1 pseudostandardparallel1 latitudeofpseudostandardparallel
          lat_2 standardparallel2 latitudeof2ndstandardparallel
          alpha azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis
          gamma rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation
          k_0 scalefactor scalefactoratnaturalorigin scalefactoroninitialline
          k_0 scalefactoratprojectioncentre scalefactoronpseudostandardparallel
          x_0 falseeasting eastingatfalseorigin eastingatprojectioncentre
          y_0 falsenorthing northingatfalseorigin northingatprojectioncentre
          x_scale xscale
          y_scale yscale
          sphere auxiliaryspheretype
          """);

  private static final Map<String, String> METHODS =
      synonyms(
          """
          tmerc transversemercator gausskruger
          lcc lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp
          lcc lambertconicconformal1sp lambertconicconformal2sp
          aea albers albersconicequalarea albersequalarea
          laea lambertazimuthalequalarea
          merc mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb
          web mercatorauxiliarysphere popularvisualisationpseudomercator
          polar polarstereographic polarstereographicvarianta polarstereographicvariantb
          polar stereographicnorthpole stereographicsouthpole
          stere stereographic
          sterea obliquestereographic doublestereographic
          omerc hotineobliquemercatorazimuthcenter hotineobliquemercatorvariantb
          omerc rectifiedskeworthomorphiccenter
          natural hotineobliquemercator hotineobliquemercatorazimuthnaturalorigin
          natural hotineobliquemercatorvarianta rectifiedskeworthomorphicnaturalorigin
          krovak krovak krovaknorthorientated
          cass cassini cassinisoldner
          poly polyconic americanpolyconic
          aeqd azimuthalequidistant
          cea cylindricalequalarea lambertcylindricalequalarea
          eqc equirectangular equidistantcylindrical platecarree
          nzmg newzealandmapgrid
          sinu sinusoidal
          moll mollweide
          robin robinson
          eck4 eckertiv
          """);

  private final String method;
  private final Map<String, Double> unused = new TreeMap<>();

  /**
   * Reads the parameters.
   *
   * @param degrees the size of the unit of angles that name none
   * @param metres likewise for lengths
   * @param round whether the earth is a sphere, on which a spherical method is the general one
   */
  WktProjection(WktNode projected, double degrees, double metres, boolean round) {
    WktNode conversion = projected.find("CONVERSION");
    WktNode holder = conversion == null ? projected : conversion;
    String named = holder.require("PROJECTION", "METHOD").name();
    method = round ? named.replace(" (Spherical)", "") : named;
    for (WktNode parameter : holder.all("PARAMETER")) {
      String name = PARAMETERS.getOrDefault(WktNode.key(parameter.name()), parameter.name());
      WktNode unit = parameter.find(WktSystem.UNITS);
      double size = unit == null ? 1 : unit.number(1);
      if (name.matches("lon_0|lat_.|alpha|gamma")) {
        size = unit == null ? degrees : WktSystem.degrees(unit);
      } else if (name.matches("[xy]_0") && unit == null) {
        size = metres;
      }
      if (unused.put(name, size * parameter.number(1)) != null) {
        throw ProjString.unsupported("a second " + parameter.name());
      }
    }
  }

  /** Whether the ellipsoid's coordinates are projected as if they were a sphere's. */
  boolean isWebMercator() {
    return "web".equals(METHODS.get(WktNode.key(method)));
  }

  /** Whether it is a Mercator with nothing but defaults, as the web's is. */
  boolean isPlainMercator() {
    return METHODS.getOrDefault(WktNode.key(method), "").matches("web|merc")
        && unused.entrySet().stream().allMatch(p -> isNeutral(p.getKey(), p.getValue()));
  }

  /** The terms of the projection alone. To be called once. */
  String definition() {
    if (!(unused.getOrDefault("k_0", 1.0) > 0)) {
      throw ProjString.unsupported("a scale factor that is not positive");
    }
    String name = METHODS.getOrDefault(WktNode.key(method), "");
    String body =
        switch (name) {
          case "tmerc", "stere", "sterea" -> name + terms("lat_0", "lon_0", "k_0");
          case "laea", "cass", "poly", "aeqd", "nzmg" -> name + terms("lat_0", "lon_0");
          case "sinu", "moll", "robin", "eck4" -> name + terms("lon_0");
          case "aea" -> name + terms("lat_0", "lon_0", "lat_1", "lat_2");
          case "cea", "eqc" -> name + term("lat_ts", take("lat_1", 0)) + terms("lon_0");
          case "lcc" -> conic();
          case "merc" -> name + terms("lon_0") + trueScale(take("lat_1", 0), 0);
          case "polar" -> polar();
          case "omerc", "natural" -> oblique(name.equals("natural"));
          case "krovak" -> krovak();
          default -> throw ProjString.unsupported("the projection " + method);
        };
    String definition = "+proj=" + body + terms("x_0", "y_0");
    unused.forEach(
        (parameter, value) -> {
          if (!isNeutral(parameter, value)) {
            throw ProjString.unsupported(method + " with " + parameter + " = " + plain(value));
          }
        });
    return definition;
  }

  private String conic() {
    double first = take("lat_1", unused.getOrDefault("lat_0", 0.0));
    return "lcc"
        + (term("lat_1", first) + term("lat_2", take("lat_2", first)))
        + terms("lat_0", "lon_0", "k_0");
  }

  /** The latitude is the pole's, or else the one at which the scale is true. */
  private String polar() {
    double latitude = unused.containsKey("lat_1") ? take("lat_1", 0) : take("lat_0", 90);
    double pole = Math.copySign(90, latitude);
    return "stere" + term("lat_0", pole) + terms("lon_0") + trueScale(latitude, pole);
  }

  private String trueScale(double parallel, double natural) {
    return parallel == natural ? terms("k_0") : term("lat_ts", parallel);
  }

  private String oblique(boolean naturalOrigin) {
    double azimuth = take("alpha", 0);
    double rotation = take("gamma", azimuth);
    if (azimuth == 90 && rotation == 90 && !naturalOrigin) {
      return "somerc" + terms("lat_0", "lon_0", "k_0");
    }
    return (naturalOrigin ? "omerc +no_uoff" : "omerc")
        + (term("alpha", azimuth) + term("gamma", rotation) + term("lonc", take("lon_0", 0)))
        + terms("lat_0", "k_0");
  }

  /** The cone is fixed. Esri turns the axes east and north by parameters of its own. */
  private String krovak() {
    boolean turned = take("x_scale", -1) == -1 && take("gamma", 90) == 90;
    if (!turned || take("lat_1", 78.5) != 78.5 || Math.abs(take("alpha", 0) - 30.28814) > 1e-5) {
      throw ProjString.unsupported("this form of " + method);
    }
    return "krovak" + terms("lat_0", "lon_0", "k_0");
  }

  private String terms(String... names) {
    StringBuilder terms = new StringBuilder();
    for (String name : names) {
      terms.append(term(name, take(name, name.equals("k_0") ? 1 : 0)));
    }
    return terms.toString();
  }

  private double take(String name, double absent) {
    Double value = unused.remove(name);
    return value == null ? absent : value;
  }

  private static boolean isNeutral(String name, double value) {
    return value == (name.equals("k_0") || name.endsWith("_scale") ? 1 : 0);
  }

  static String term(String name, double value) {
    return " +" + name + "=" + plain(value);
  }

  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static Map<String, String> synonyms(String table) {
    Map<String, String> ours = new HashMap<>();
    for (String line : table.lines().toList()) {
      String[] names = line.split(" ", -1);
      for (int i = 1; i < names.length; i++) {
        ours.put(names[i], names[0]);
      }
    }
    return ours;
  }
}
