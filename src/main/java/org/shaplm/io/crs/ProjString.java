package org.shaplm.io.crs;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.locationtech.proj4j.units.Angle;
import org.shaplm.InputException;

/**
 * The parameters of a PROJ string. Proj4J's own parser is not used: it confuses {@code +f} with
 * {@code +rf}, keeps the flattening under {@code +R}, and passes over parameters it has no use for.
 */
record ProjString(Map<String, String> values) {
  private static final Set<String> WITH_VALUE =
      Set.of(
          ("proj datum ellps a b rf f es R towgs84 nadgrids pm units to_meter axis zone lat_0"
                  + " lon_0 lat_1 lat_2 lat_ts lonc alpha gamma k k_0 x_0 y_0 h")
              .split(" "));
  private static final Set<String> FLAGS = Set.of("south", "no_uoff", "no_off");

  /** These move no point on the map. */
  private static final Set<String> IDLE =
      Set.of("no_defs", "wktext", "type", "vunits", "vto_meter", "geoidgrids", "geoid_crs");

  static ProjString parse(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String word : text.strip().split("\\s+", -1)) {
      String[] pair = word.replaceFirst("^\\+", "").split("=", 2);
      if (pair.length == 2 ? WITH_VALUE.contains(pair[0]) : FLAGS.contains(pair[0])) {
        values.putIfAbsent(pair[0], pair.length == 2 ? pair[1] : "");
      } else if (!IDLE.contains(pair[0])) {
        throw unsupported(word);
      }
    }
    return new ProjString(values);
  }

  static InputException unsupported(String what) {
    return new InputException(what + " is not supported");
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  String text(String name, String absent) {
    return values.getOrDefault(name, absent);
  }

  double number(String name, double absent) {
    return has(name) ? new BigDecimal(text(name, "")).doubleValue() : absent;
  }

  double[] numbers(String name) {
    return Arrays.stream(text(name, "").split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  /** In radians, from decimal degrees or a form such as 45d30'N. */
  double angle(String name, double absent) {
    if (!has(name)) {
      return absent;
    }
    String text = text(name, "");
    return Math.toRadians(text.matches("[-+.\\deE]*\\d") ? number(name, 0) : Angle.parse(text));
  }

  /** The parameters that have one of these names, as a PROJ string. */
  String only(String... names) {
    return Arrays.stream(names)
        .filter(this::has)
        .map(name -> "+" + name + "=" + values.get(name))
        .collect(Collectors.joining(" "));
  }
}
