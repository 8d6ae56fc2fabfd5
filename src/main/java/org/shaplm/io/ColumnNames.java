package org.shaplm.io;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shaplm.Internal;

/** Matches the names that a user types to a table's, forgiving letter case and spaces. */
@Internal
public final class ColumnNames {
  private static final int MOST_LISTED = 60;

  private ColumnNames() {}

  /** The columns that match best: exactly, or else but for case, or else but for separators too. */
  public static int[] matches(List<String> columns, String name) {
    List<UnaryOperator<String>> forms =
        List.of(String::strip, ColumnNames::folded, ColumnNames::key);
    for (UnaryOperator<String> form : forms) {
      String wanted = form.apply(name);
      int[] found =
          IntStream.range(0, columns.size())
              .filter(i -> form.apply(columns.get(i)).equals(wanted))
              .toArray();
      if (found.length > 0) {
        return found;
      }
    }
    return new int[0];
  }

  /** The loosest form of a name. */
  public static String key(String name) {
    return folded(name).replaceAll("[\\s_]+", "");
  }

  public static String list(List<String> columns) {
    List<String> shown = columns.stream().limit(MOST_LISTED).map(ColumnNames::shorten).toList();
    int more = columns.size() - shown.size();
    return String.join(", ", shown) + (more > 0 ? " and " + more + " more" : "");
  }

  /** Users' text cut to fit one line of a message. */
  public static String shorten(String text) {
    String line = text.length() > 60 ? text.substring(0, 57) + "..." : text;
    return line.replaceAll("\\p{Cntrl}", " ");
  }

  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
