package org.shaplm.io.vector;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.ColumnNames;

/** What a vector file is read for, which decides among its layers. */
enum Purpose {
  /** Its cells, and perhaps its points. */
  TABLE("POINT"),
  /** Its polygons alone. */
  OUTLINE("POLYGON|SURFACE");

  private final String kinds;

  Purpose(String kinds) {
    this.kinds = ".*(" + kinds + ").*";
  }

  /**
   * The layer that is named, or else the only one that can serve.
   *
   * @param layers the kind of geometry in each, in capitals: GEOMETRY for any, empty for none
   */
  String choose(String file, @Nullable String named, Map<String, String> layers) {
    List<String> all = List.copyOf(layers.keySet());
    if (all.isEmpty()) {
      throw new InputException(file + " holds no layer of features.");
    }
    if (named != null) {
      return all.stream()
          .filter(named::equalsIgnoreCase)
          .min((a, b) -> Boolean.compare(b.equals(named), a.equals(named)))
          .orElseThrow(
              () ->
                  new InputException(
                      (file + " has no layer \"" + named + "\". ")
                          + ("Its layers are: " + ColumnNames.list(all) + ".")));
    }
    List<String> fitting =
        layers.entrySet().stream()
            .filter(layer -> layer.getValue().matches(kinds + "|GEOMETRY.*"))
            .map(Map.Entry::getKey)
            .toList();
    List<String> choice = fitting.isEmpty() ? all : fitting;
    if (choice.size() > 1) {
      throw new InputException(
          (file + " has several layers: " + ColumnNames.list(choice) + ". ")
              + ("Name one, as in " + file + ":" + ColumnNames.shorten(choice.get(0)) + "."));
    }
    return choice.get(0);
  }
}
