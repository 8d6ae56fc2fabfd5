package org.shaplm.io;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.UnaryOperator;
import org.shaplm.InputException;
import org.shaplm.io.csv.CsvRecords;
import org.shaplm.io.vector.Features;

/**
 * The files of a table, one after another, with their columns matched by name. A column that a file
 * lacks is missing in its rows. Folders named like {@code date=2017-10-01}, as Spark and Hive write
 * them, add a column.
 */
final class TableParts implements TablePart {
  private static final int ABSENT = Integer.MIN_VALUE;

  private final Storage storage;
  private final String root;
  private final TableDialect dialect;
  private final List<String> wanted;
  private final Warnings warnings;
  private final Iterator<String> files;
  private final List<String> columns = new ArrayList<>();
  private final List<Column.Type> types = new ArrayList<>();
  private String file = "";
  private TablePart part;
  private int[] sources = new int[0];
  private List<String> partitionValues = List.of();
  private boolean ended;

  TableParts(
      Storage storage, String root, TableDialect dialect, List<String> wanted, Warnings warnings) {
    this.storage = storage;
    this.root = root;
    this.dialect = dialect;
    this.wanted = wanted;
    this.warnings = warnings;
    List<String> all = TableFiles.list(storage, root, warnings);
    files = all.iterator();
    part = openNext();
    try {
      if (part.columns().isEmpty()) {
        throw new InputException(root + " is empty.");
      }
      addColumns(file, part);
      for (String later : all.subList(all.indexOf(file) + 1, all.size())) {
        try (TablePart other = open(later, new Warnings())) {
          addColumns(later, other);
        }
      }
      align();
    } catch (InputException e) {
      part.close();
      throw e;
    }
  }

  @Override
  public List<String> columns() {
    return Collections.unmodifiableList(columns);
  }

  @Override
  public boolean next() {
    while (!ended && !part.next()) {
      ended = !files.hasNext();
      if (!ended) {
        part.close();
        part = openNext();
        align();
      }
    }
    return !ended;
  }

  @Override
  public String text(int column) {
    int source = sources[column];
    if (source == ABSENT) {
      return "";
    }
    return source >= 0 ? part.text(source) : partitionValues.get(-source - 1);
  }

  @Override
  public double number(int column) {
    if (sources[column] >= 0) {
      return part.number(sources[column]);
    }
    return NumberSpelling.isPlain(text(column)) ? Double.parseDouble(text(column)) : Double.NaN;
  }

  @Override
  public Column.Type type(int column) {
    return types.get(column);
  }

  @Override
  public boolean lacksZone(int column) {
    return sources[column] >= 0 && part.lacksZone(sources[column]);
  }

  @Override
  public String where() {
    return part.where();
  }

  @Override
  public void close() {
    part.close();
  }

  /** Opens the next file that is not empty, or else the last. */
  private TablePart openNext() {
    while (true) {
      file = files.next();
      TablePart opened = open(file, warnings);
      if (!opened.columns().isEmpty() || !files.hasNext()) {
        return opened;
      }
      opened.close();
    }
  }

  private TablePart open(String path, Warnings heard) {
    return new Features(storage, path, dialect, wanted, heard).table();
  }

  private void addColumns(String path, TablePart other) {
    List<String> names = names(other, partitions(path, other));
    int[] found = positions(names);
    boolean[] known = new boolean[names.size()];
    int own = other.columns().size();
    for (int i = 0; i < found.length; i++) {
      if (found[i] >= 0) {
        known[found[i]] = true;
        types.set(i, types.get(i).common(found[i] < own ? other.type(found[i]) : Column.Type.TEXT));
      }
    }
    if (own > 0 && !columns.isEmpty() && Arrays.stream(found).noneMatch(i -> i >= 0 && i < own)) {
      throw new InputException(
          (path + " has none of the columns that earlier files of " + root + " have. ")
              + ("Its columns are: " + ColumnNames.list(names) + "."));
    }
    for (int i = 0; own > 0 && i < known.length; i++) {
      if (!known[i]) {
        columns.add(names.get(i));
        types.add(i < own ? other.type(i) : Column.Type.TEXT);
      }
    }
    if (columns.size() > CsvRecords.MAX_COLUMNS) {
      throw new InputException(
          root + " has more columns than the limit of " + CsvRecords.MAX_COLUMNS + ".");
    }
  }

  /**
   * Where each of the table's columns is among a file's, or -1. A name that is repeated is matched
   * in its order.
   */
  private int[] positions(List<String> names) {
    int[] found = new int[columns.size()];
    Arrays.fill(found, -1);
    BitSet taken = new BitSet();
    for (UnaryOperator<String> form : List.<UnaryOperator<String>>of(n -> n, ColumnNames::key)) {
      Map<String, Queue<Integer>> free = new HashMap<>();
      for (int i = taken.nextClearBit(0); i < names.size(); i = taken.nextClearBit(i + 1)) {
        free.computeIfAbsent(form.apply(names.get(i)), unused -> new ArrayDeque<>()).add(i);
      }
      for (int i = 0; i < found.length && !free.isEmpty(); i++) {
        Queue<Integer> alike = found[i] < 0 ? free.get(form.apply(columns.get(i))) : null;
        if (alike != null && !alike.isEmpty()) {
          found[i] = alike.remove();
          taken.set(found[i]);
        }
      }
    }
    return found;
  }

  private void align() {
    int own = part.columns().size();
    if (own == 0) {
      return;
    }
    Map<String, String> partitions = partitions(file, part);
    partitionValues = List.copyOf(partitions.values());
    int[] found = positions(names(part, partitions));
    sources = Arrays.stream(found).map(i -> i < 0 ? ABSENT : i < own ? i : own - i - 1).toArray();
    if (Arrays.stream(found).anyMatch(i -> i < 0)) {
      warnOfAbsentColumns();
    }
  }

  private void warnOfAbsentColumns() {
    List<String> lacking =
        wanted.stream()
            .filter(
                name ->
                    Arrays.stream(ColumnNames.matches(columns, name))
                        .anyMatch(column -> sources[column] == ABSENT))
            .toList();
    warnings.add(
        (lacking.isEmpty() ? "lacks columns" : "lacks " + ColumnNames.list(lacking) + ",")
            + " which other files have. Those cells count as missing.",
        () -> file);
  }

  private static List<String> names(TablePart part, Map<String, String> partitions) {
    List<String> names = new ArrayList<>(part.columns());
    names.addAll(partitions.keySet());
    return names;
  }

  private Map<String, String> partitions(String path, TablePart own) {
    Map<String, String> values = new LinkedHashMap<>();
    String[] folders =
        (path.startsWith(root) ? path.substring(root.length()) : path).split("/", -1);
    for (int i = 0; i < folders.length - 1; i++) {
      int equals = folders[i].indexOf('=');
      if (equals > 0
          && ColumnNames.matches(own.columns(), folders[i].substring(0, equals)).length == 0) {
        values.put(folders[i].substring(0, equals), unescape(folders[i].substring(equals + 1)));
      }
    }
    return values;
  }

  private static String unescape(String value) {
    if (value.equals("__HIVE_DEFAULT_PARTITION__")) {
      return "";
    }
    String escaped = value.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(escaped, StandardCharsets.UTF_8);
  }
}
