package org.shaplm.io.csv;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.ColumnNames;

/**
 * A text table's delimiter and header, found from its first lines.
 *
 * @param titleRecords the number of records above the header
 * @param sample some of the records below the header
 * @param rowNames whether each row starts with a cell that the header leaves out
 */
record CsvLayout(char delimiter, int titleRecords, List<List<String>> sample, boolean rowNames) {
  private static final String DELIMITERS = ",;\t| ";
  private static final int SAMPLE_RECORDS = 1000;
  private static final int MOST_TITLE_RECORDS = 200;

  /** A record's cells, and whether the first was in quotation marks. */
  record Row(List<String> cells, boolean quoted) {}

  private record Candidate(CsvLayout layout, long namesFound, double regularity) {}

  /** Prefers the reading whose header has most of the wanted names, and then the most regular. */
  static CsvLayout detect(String start, @Nullable Character declared, Collection<String> wanted) {
    Set<String> keys = wanted.stream().map(ColumnNames::key).collect(Collectors.toSet());
    return (declared == null ? DELIMITERS : declared.toString())
        .chars()
        .mapToObj(delimiter -> candidate(start, (char) delimiter, keys))
        .max(
            Comparator.comparingLong(Candidate::namesFound)
                .thenComparingDouble(Candidate::regularity))
        .orElseThrow()
        .layout();
  }

  private static Candidate candidate(String start, char delimiter, Set<String> keys) {
    List<Row> read = split(start, delimiter, false);
    List<List<String>> records = read.stream().map(Row::cells).toList();
    int width = usualWidth(records);
    int header = firstFullRecord(records, width);
    long found = header < records.size() ? namesIn(records.get(header), keys) : 0;
    for (int i = 0; i < Math.min(records.size(), MOST_TITLE_RECORDS) && found < keys.size(); i++) {
      long names = namesIn(records.get(i), keys);
      // One name alone, on a line of another width, is more likely a word in a title.
      if (names > found && (names > 1 || records.get(i).size() == width)) {
        found = names;
        header = i;
      }
    }
    // R writes a quotation mark inside a text as \", which may split the text here.
    List<Row> asR = start.contains("\\\"") ? split(start, delimiter, true) : read;
    boolean rowNames =
        RowNames.areIn(asR.subList(Math.min(header, asR.size()), asR.size()), delimiter);
    List<List<String>> body =
        (rowNames ? asR : read).stream().skip(header + 1L).map(Row::cells).toList();
    int headerWidth = header < records.size() ? records.get(header).size() + (rowNames ? 1 : 0) : 0;
    long regular = body.stream().filter(cells -> cells.size() == headerWidth).count();
    double regularity =
        headerWidth < 2 ? 0 : (regular + 1.0) / records.size() * (delimiter == ' ' ? 0.1 : 1);
    return new Candidate(new CsvLayout(delimiter, header, body, rowNames), found, regularity);
  }

  private static long namesIn(List<String> cells, Set<String> keys) {
    return cells.stream().map(ColumnNames::key).distinct().filter(keys::contains).count();
  }

  /** Titles are narrower than the table, or padded to its width with empty cells. */
  private static int firstFullRecord(List<List<String>> records, int width) {
    for (int i = 0; i < Math.min(records.size(), MOST_TITLE_RECORDS); i++) {
      List<String> cells = records.get(i);
      long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
      boolean wide = cells.size() >= width - 1 && 2 * filled > width;
      if (wide && !cells.get(0).startsWith("# ")) {
        return i;
      }
    }
    return 0;
  }

  private static int usualWidth(List<List<String>> records) {
    Map<Integer, Integer> counts = new HashMap<>();
    records.forEach(cells -> counts.merge(cells.size(), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(
            Map.Entry.<Integer, Integer>comparingByValue()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private static List<Row> split(String start, char delimiter, boolean escapedQuotes) {
    CsvRecords reader = new CsvRecords(new StringReader(start), "", delimiter);
    if (escapedQuotes) {
      reader.allowEscapedQuotes();
    }
    List<Row> records = new ArrayList<>();
    try {
      while (records.size() < SAMPLE_RECORDS && reader.next()) {
        records.add(new Row(reader.cells(), reader.startsQuoted()));
      }
    } catch (InputException ignored) {
      // The sample may end inside a quotation; true faults surface when the file is read.
    }
    return records;
  }
}
