package org.shaplm.io.station;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.Storage;

/** A line of ghcnd-stations.txt. The elevation is in metres. */
record GhcnStation(String id, double lon, double lat, @Nullable Double elevation)
    implements Serializable {
  static final int ID_LENGTH = 11;

  static final double NO_ELEVATION = -999.9;
  private static final Pattern LAYOUT =
      Pattern.compile("\\S{11} (?=.{8} .{9} .{6}( |$))( *-?\\d+\\.\\d+){3}( .*)?", Pattern.DOTALL);

  static Map<String, GhcnStation> readAll(Storage storage, String path) {
    Map<String, GhcnStation> stations = new HashMap<>();
    try (Lines lines = new Lines(storage, path)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        GhcnStation station = parse(line, lines);
        GhcnStation earlier = stations.put(station.id(), station);
        if (earlier != null && !earlier.equals(station)) {
          throw lines.refusal(station.id() + " is listed twice, at different places; remove one");
        }
      }
    }
    return stations;
  }

  private static GhcnStation parse(String line, Lines lines) {
    try {
      if (LAYOUT.matcher(line).matches()) {
        double lat = Double.parseDouble(line.substring(12, 20));
        double lon = Double.parseDouble(line.substring(21, 30));
        double elevation = Double.parseDouble(line.substring(31, 37));
        if (Math.abs(lat) <= 90 && Math.abs(lon) <= 180) {
          return new GhcnStation(
              line.substring(0, ID_LENGTH), lon, lat, elevation == NO_ELEVATION ? null : elevation);
        }
      }
    } catch (NumberFormatException e) {
      throw lines.refusal("its numbers are not in the columns of ghcnd-stations.txt");
    }
    throw lines.refusal(
        "it is not laid out like ghcnd-stations.txt, with the id in columns 1-11, latitude in"
            + " 13-20, longitude in 22-30 and elevation in 32-37");
  }
}
