package org.shaplm.console;

import java.util.List;
import java.util.Map;
import org.shaplm.output.GroupRecord;

/** The false discovery rates of a run's tests. A test that was not made has NaN. */
interface Rates {
  /** For the p-value in a column of a group's summary. */
  double ofTest(GroupRecord record, String column);

  /** For one of a group's contrasts. */
  double ofContrast(GroupRecord record, Map<String, String> contrast);

  /** By the column of their p-values, the rates of all the separate tests that were made. */
  Map<String, List<Double>> all();

  /** What is tested once. */
  String unit();

  static double number(Map<String, String> row, String column) {
    String cell = row.getOrDefault(column, "");
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }
}
