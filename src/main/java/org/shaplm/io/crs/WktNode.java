package org.shaplm.io.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * An element of a coordinate system's well-known text, in any of its versions.
 *
 * @param keyword in capitals
 * @param values the strings, numbers and bare words among its arguments
 */
record WktNode(String keyword, List<String> values, List<WktNode> children) {
  static final int MAX_DEPTH = 20;

  /** Reads the first element. Esri sets the vertical system after it, which moves no point. */
  static WktNode parse(String text) {
    Parser parser = new Parser(text);
    String keyword = parser.word();
    if (!parser.takes("[(")) {
      throw malformed();
    }
    return parser.arguments(keyword, 1);
  }

  static InputException malformed() {
    return new InputException("its definition is cut off or malformed");
  }

  /** A name without what the dialects differ in: letter case, spaces and punctuation. */
  static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9+]", "");
  }

  String name() {
    return value(0);
  }

  String value(int index) {
    return index < values.size() ? values.get(index) : "";
  }

  double number(int index) {
    if (!value(index).matches("[+-]?(\\d{1,30}(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d\\d?)?")) {
      throw malformed();
    }
    return Double.parseDouble(value(index));
  }

  boolean is(String... keywords) {
    return List.of(keywords).contains(keyword);
  }

  List<WktNode> all(String... keywords) {
    return children.stream().filter(child -> child.is(keywords)).toList();
  }

  @Nullable WktNode find(String... keywords) {
    return all(keywords).stream().findFirst().orElse(null);
  }

  WktNode require(String... keywords) {
    return all(keywords).stream().findFirst().orElseThrow(WktNode::malformed);
  }

  /** The EPSG code that the element gives itself, or 0. */
  int code() {
    return all("AUTHORITY", "ID").stream()
        .filter(id -> id.name().equalsIgnoreCase("EPSG") && id.value(1).matches("\\d{1,9}"))
        .mapToInt(id -> Integer.parseInt(id.value(1)))
        .findFirst()
        .orElse(0);
  }

  private static final class Parser {
    private final String text;
    private int at;

    Parser(String text) {
      this.text = text;
    }

    WktNode arguments(String keyword, int depth) {
      if (depth > MAX_DEPTH) {
        throw malformed();
      }
      List<String> values = new ArrayList<>();
      List<WktNode> children = new ArrayList<>();
      do {
        if (takes("\"")) {
          values.add(quoted());
        } else {
          String word = word();
          if (takes("[(")) {
            children.add(arguments(word, depth + 1));
          } else {
            values.add(word);
          }
        }
      } while (takes(","));
      if (!takes("])")) {
        throw malformed();
      }
      return new WktNode(keyword.toUpperCase(Locale.ROOT), values, children);
    }

    private String quoted() {
      int end = text.indexOf('"', at);
      while (end >= 0 && text.startsWith("\"\"", end)) {
        end = text.indexOf('"', end + 2);
      }
      if (end < 0) {
        throw malformed();
      }
      String value = text.substring(at, end).replace("\"\"", "\"");
      at = end + 1;
      return value;
    }

    String word() {
      int start = at;
      while (at < text.length() && "[](),\"".indexOf(text.charAt(at)) < 0) {
        at++;
      }
      return text.substring(start, at).strip();
    }

    boolean takes(String marks) {
      while (at < text.length() && text.charAt(at) <= ' ') {
        at++;
      }
      boolean found = at < text.length() && marks.indexOf(text.charAt(at)) >= 0;
      at += found ? 1 : 0;
      return found;
    }
  }
}
