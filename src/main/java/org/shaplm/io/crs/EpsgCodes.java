package org.shaplm.io.crs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.shaplm.InputException;

/**
 * The definitions of EPSG codes: Proj4J's, except where a comparison with PROJ found a better one,
 * a lasting difference, or no agreement. {@code scripts/epsg/check} writes those exceptions.
 */
final class EpsgCodes {
  /**
   * A code's meaning.
   *
   * @param definition a PROJ string; empty if the code is refused
   * @param disagreement the most metres by which it differed from PROJ; 0 if under one
   */
  record Entry(String name, String definition, double disagreement) {}

  private static final Map<Integer, Entry> ENTRIES = withExceptions(ofProj4j());

  private EpsgCodes() {}

  static Entry find(int code) {
    Entry entry = ENTRIES.get(code);
    if (entry == null) {
      throw new InputException("it is no known code of a projected or geographic system");
    }
    if (entry.definition().isEmpty()) {
      throw ProjString.unsupported(entry.name());
    }
    return entry;
  }

  /** In Proj4J's list a comment names a system, and the next line is {@code <code> ... <>}. */
  static Map<Integer, Entry> ofProj4j() {
    Map<Integer, Entry> entries = new HashMap<>();
    String name = "";
    for (String line : lines("/proj4/nad/epsg")) {
      if (line.startsWith("<")) {
        int end = line.indexOf('>');
        entries.put(
            Integer.valueOf(line.substring(1, end)),
            new Entry(name, line.substring(end + 1, line.lastIndexOf('<')).strip(), 0));
      } else if (line.startsWith("# ")) {
        name = line.substring(2);
      }
    }
    return entries;
  }

  private static Map<Integer, Entry> withExceptions(Map<Integer, Entry> entries) {
    for (String line : lines("epsg-exceptions.tsv")) {
      if (!line.startsWith("#")) {
        String[] cells = line.split("\t", -1);
        int code = Integer.parseInt(cells[0]);
        if (cells[1].equals("refused")) {
          entries.put(code, new Entry(cells[2], "", 0));
        } else {
          String definition =
              cells.length > 2 ? cells[2] : Objects.requireNonNull(entries.get(code)).definition();
          entries.put(code, new Entry("", definition, Double.parseDouble(cells[1])));
        }
      }
    }
    return entries;
  }

  static List<String> lines(String resource) {
    try (InputStream in = Objects.requireNonNull(EpsgCodes.class.getResourceAsStream(resource))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
