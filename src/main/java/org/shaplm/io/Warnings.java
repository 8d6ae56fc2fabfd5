package org.shaplm.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.shaplm.Internal;

/** Oddities met while reading: each kind once, with its count and the first place. */
@Internal
public final class Warnings {
  private final Map<String, String> firstPlaces = new LinkedHashMap<>();
  private final Map<String, Long> counts = new LinkedHashMap<>();

  public void add(String message, Supplier<String> place) {
    firstPlaces.computeIfAbsent(message, unused -> place.get());
    counts.merge(message, 1L, Long::sum);
  }

  List<String> list() {
    return counts.entrySet().stream()
        .map(
            entry ->
                firstPlaces.get(entry.getKey())
                    + (entry.getValue() > 1 ? " and " + (entry.getValue() - 1) + " more" : "")
                    + ": "
                    + entry.getKey())
        .toList();
  }
}
