package org.shaplm.spark;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.shaplm.InputException;
import org.shaplm.io.Table;
import org.shaplm.model.Input;
import org.shaplm.output.Group;
import org.shaplm.output.Words;

/** The classes of one column that each group has among its usable rows. */
final class ClassCensus {
  /** More are names or measurements, and each would cost a slope. */
  private static final int MOST_CLASSES = 100;

  private final Input input;
  private final Map<String, Set<String>> byGroup = new HashMap<>();

  ClassCensus(Input input) {
    this.input = input;
  }

  void add(String group, String level, Table table) {
    Set<String> levels = byGroup.computeIfAbsent(group, unused -> new TreeSet<>());
    if (levels.add(level) && levels.size() > MOST_CLASSES) {
      throw new InputException(
          table.where()
              + ": "
              + input.name()
              + " has more than "
              + MOST_CLASSES
              + " classes in one group. Merge them into fewer, or leave the column out. Codes that"
              + " come from a raster need prepare --categorical.");
    }
  }

  /** The input with a group's classes. */
  Input of(String group) {
    return input.seeing(byGroup.getOrDefault(group, Set.of()));
  }

  /** The input with the classes of all groups. */
  Input ofAll() {
    return input.seeing(byGroup.values().stream().flatMap(Set::stream).collect(Collectors.toSet()));
  }

  /**
   * Refuses a reference that no row has, and warns where groups differ in theirs, which pooled ones
   * do not.
   */
  List<String> warnings(boolean pooled) {
    List<String> levels = ofAll().levels();
    if (levels.isEmpty()) {
      return List.of();
    }
    String reference = levels.get(0);
    if (!input.levels().isEmpty() && !input.levels().get(0).equals(reference)) {
      throw new InputException(
          "No usable row has the reference class "
              + input.levels().get(0)
              + ". The classes of "
              + input.name()
              + " are "
              + levels.stream().limit(MOST_CLASSES).collect(Collectors.joining(", "))
              + ".");
    }
    List<String> warnings = new ArrayList<>();
    List<String> lacking =
        byGroup.entrySet().stream()
            .filter(group -> !group.getValue().contains(reference))
            .map(Map.Entry::getKey)
            .sorted(Group::compareNames)
            .toList();
    if (!lacking.isEmpty() && !pooled) {
      warnings.add(
          "The reference class of "
              + input.name()
              + ", "
              + reference
              + ", is absent from "
              + Words.count(lacking.size(), "group")
              + ", the first being "
              + lacking.get(0)
              + ". There the effects are differences from another class, which summary.csv names."
              + " To compare groups, give --reference a class that they all have.");
    }
    Map<String, String> folded = new TreeMap<>();
    for (String level : levels) {
      String twin = folded.put(level.toLowerCase(Locale.ROOT), level);
      if (twin != null) {
        warnings.add(
            input.name()
                + " has both "
                + twin
                + " and "
                + level
                + ", which are fitted as two classes. If they are one, spell them alike.");
      }
    }
    return warnings;
  }
}
