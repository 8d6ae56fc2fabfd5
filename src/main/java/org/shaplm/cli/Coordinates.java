package org.shaplm.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/** The two columns that {@code --coords} or {@code --lonlat} names. */
record Coordinates(String x, String y, boolean geographic) {

  /** Null if neither option is given. */
  static @Nullable Coordinates of(@Nullable String coords, @Nullable String lonlat) {
    if (coords != null && lonlat != null) {
      throw new InputException("Give --coords or --lonlat, not both.");
    }
    String pair = coords == null ? lonlat : coords;
    if (pair == null) {
      return null;
    }
    List<String> names = List.of(pair.split(",", -1));
    if (names.size() != 2 || names.stream().anyMatch(String::isBlank)) {
      throw new InputException(
          (coords == null
                  ? "--lonlat takes two column names, as in lon,lat"
                  : "--coords takes two column names, as in x,y")
              + ", not \""
              + pair
              + "\".");
    }
    return new Coordinates(names.get(0).strip(), names.get(1).strip(), coords == null);
  }
}
