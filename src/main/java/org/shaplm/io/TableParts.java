package org.shaplm.io;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.shaplm.InputException;
import org.shaplm.io.csv.CsvPart;
import org.shaplm.io.parquet.ParquetPart;

/**
 * The files of a table, one after another, with their columns matched by name. Folders named like
 * {@code date=2017-10-01}, as Spark and Hive write them, add a column.
 */
final class TableParts implements TablePart {
  private static final Pattern TABLE_FILE =
      Pattern.compile("(?i).*\\.(csv|tsv|parquet|pq)(\\.gz)?");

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
    files = tableFiles().iterator();
    part = openNext();
    if (part.columns().isEmpty()) {
      part.close();
      throw new InputException(root + " is empty.");
    }
    for (int i = 0; i < part.columns().size(); i++) {
      columns.add(part.columns().get(i));
      types.add(part.type(i));
    }
    for (String name : partitions().keySet()) {
      columns.add(name);
      types.add(Column.Type.TEXT);
    }
    align();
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

  /** In a folder that has tables by their endings, other files such as a README are not parts. */
  private List<String> tableFiles() {
    List<String> all = storage.files(root);
    List<String> tables = all.stream().filter(name -> TABLE_FILE.matcher(name).matches()).toList();
    if (tables.isEmpty() || !storage.isFolder(root)) {
      return all;
    }
    for (String name : all) {
      if (!TABLE_FILE.matcher(name).matches()) {
        warnings.add("not read, since its ending is not .csv, .tsv or .parquet.", () -> name);
      }
    }
    return tables;
  }

  /** Opens the next file that is not empty, or else the last. */
  private TablePart openNext() {
    while (true) {
      file = files.next();
      TablePart opened =
          ParquetPart.isParquet(storage, file)
              ? ParquetPart.open(storage, file)
              : CsvPart.open(storage, file, dialect, wanted, warnings);
      if (!opened.columns().isEmpty() || !files.hasNext()) {
        return opened;
      }
      opened.close();
    }
  }

  private void align() {
    if (part.columns().isEmpty()) {
      return;
    }
    Map<String, String> partitions = partitions();
    partitionValues = List.copyOf(partitions.values());
    List<String> names = new ArrayList<>(part.columns());
    names.addAll(partitions.keySet());
    boolean same = names.equals(columns);
    sources = new int[columns.size()];
    for (int i = 0; i < sources.length; i++) {
      int[] found = same ? new int[] {i} : ColumnNames.matches(names, columns.get(i));
      if (found.length != 1) {
        throw new InputException(
            file
                + " lacks the column \""
                + columns.get(i)
                + "\" that earlier files of "
                + root
                + " have. Its columns are: "
                + ColumnNames.list(names)
                + ".");
      }
      int own = part.columns().size();
      sources[i] = found[0] < own ? found[0] : own - found[0] - 1;
    }
  }

  private Map<String, String> partitions() {
    Map<String, String> values = new LinkedHashMap<>();
    String[] folders =
        (file.startsWith(root) ? file.substring(root.length()) : file).split("/", -1);
    for (int i = 0; i < folders.length - 1; i++) {
      int equals = folders[i].indexOf('=');
      if (equals > 0
          && ColumnNames.matches(part.columns(), folders[i].substring(0, equals)).length == 0) {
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
