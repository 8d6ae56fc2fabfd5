package org.shaplm.io.csv;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Recognises the output of R's {@code write.table}, whose rows start with a name that has no place
 * in the header. A stray delimiter in every row looks much the same, so the signs must be clear.
 */
final class RowNames {
  private RowNames() {}

  /** The records from the header on, of which the last may be cut short. */
  static boolean areIn(List<CsvLayout.Row> records, char delimiter) {
    if (records.size() < 2) {
      return false;
    }
    CsvLayout.Row header = records.get(0);
    List<CsvLayout.Row> rows = records.subList(1, records.size());
    int width = header.cells().size() + 1;
    long wider =
        rows.stream()
            .filter(row -> row.cells().size() == width && !row.cells().get(width - 1).isEmpty())
            .count();
    Set<String> names = new HashSet<>();
    if (2 * wider <= rows.size()
        || !rows.stream().allMatch(row -> row.cells().size() >= width)
        || !rows.stream().allMatch(row -> names.add(row.cells().get(0)))) {
      return false;
    }
    boolean quoted = header.quoted() && rows.stream().allMatch(CsvLayout.Row::quoted);
    boolean numbered = names.stream().allMatch(name -> name.matches("[1-9]\\d*"));
    // With quote = FALSE only the row numbers are left, and only from 1 are they unlike an id.
    boolean counted = numbered && names.contains("1") && names.contains("" + rows.size());
    return quoted || (delimiter == '\t' && numbered) || (delimiter == ' ' && counted);
  }
}
