package org.shaplm.io.raster;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shaplm.InputException;

/** Finds a file's layers by the name of their variable. */
final class LayerNames {
  private static final int MOST_SHOWN = 40;

  private LayerNames() {}

  /** At least one; a wrong name lists the right ones. */
  static List<Integer> find(String file, RasterKind kind, List<RasterLayer> layers, String wanted) {
    List<Integer> found = matching(layers, wanted::equals);
    if (found.isEmpty()) {
      found = matching(layers, wanted::equalsIgnoreCase);
    }
    if (found.isEmpty()) {
      // Earth Engine puts each image's own id before the name of its band, and HDF5 its groups.
      String ending = (kind.hasVariables() ? "/" : "_") + wanted;
      found = matching(layers, name -> name.endsWith(ending));
    }
    if (found.isEmpty()) {
      String noun = kind.hasVariables() ? "layer" : "band";
      throw new InputException(
          (file + " has no " + noun + " named " + wanted)
              + (". Its " + noun + "s are: " + list(layers) + "."));
    }
    return found;
  }

  /** Whether a layer has this name, in any group and at any level. */
  static boolean mentions(List<RasterLayer> layers, String wanted) {
    Pattern name = Pattern.compile("(?is)(.*/)?" + Pattern.quote(wanted) + "(:.*)?");
    return distinct(layers).stream().anyMatch(name.asMatchPredicate());
  }

  private static List<Integer> matching(List<RasterLayer> layers, Predicate<String> name) {
    return IntStream.range(0, layers.size())
        .filter(i -> name.test(layers.get(i).variable()))
        .boxed()
        .toList();
  }

  static List<String> distinct(List<RasterLayer> layers) {
    return layers.stream()
        .map(layer -> layer.variable().isEmpty() ? "(no name)" : layer.variable())
        .distinct()
        .toList();
  }

  static String list(List<RasterLayer> layers) {
    List<String> names = distinct(layers);
    return String.join(", ", names.subList(0, Math.min(names.size(), MOST_SHOWN)))
        + (names.size() > MOST_SHOWN ? " and more, which shaplm inspect lists" : "");
  }
}
