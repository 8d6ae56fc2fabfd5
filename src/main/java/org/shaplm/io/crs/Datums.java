package org.shaplm.io.crs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** EPSG's geographic systems by name, for definitions that give no code, as Esri's never do. */
final class Datums {
  private static final Map<String, List<Integer>> GEOGRAPHIC = new HashMap<>();
  private static final Map<Integer, String> PROJECTED = new HashMap<>();

  static {
    for (String line : EpsgCodes.lines("datums.tsv")) {
      if (!line.startsWith("#")) {
        String[] cells = line.split("\t", -1);
        Integer code = Integer.valueOf(cells[0]);
        for (String name : cells[1].split("\\|", -1)) {
          GEOGRAPHIC.computeIfAbsent(key(name), unused -> new ArrayList<>()).add(code);
        }
        PROJECTED.put(code, cells[2]);
      }
    }
  }

  private Datums() {}

  /** The codes of the geographic systems that have this name, or whose datum has. */
  static List<Integer> named(String name) {
    return GEOGRAPHIC.getOrDefault(key(name), List.of());
  }

  /** The codes of the projected systems on a geographic one, those still in use first. */
  static List<Integer> projectedOn(int geographic) {
    return Arrays.stream(PROJECTED.getOrDefault(geographic, "").split(" ", -1))
        .filter(code -> !code.isEmpty())
        .map(Integer::valueOf)
        .toList();
  }

  private static String key(String name) {
    return WktNode.key(name.replaceAll("^(D|GCS)_| ensemble$", ""));
  }
}
