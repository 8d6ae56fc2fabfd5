package org.shaplm.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;

/** What {@code --missing} declares for one column: each VALUE, and each COL=VALUE that names it. */
@Internal
public final class MissingValues {
  private final List<String> texts = new ArrayList<>();
  private final double[] numbers;

  MissingValues(List<String> declared, List<String> columns, int column) {
    for (String entry : declared) {
      texts.add(entry);
      int cut = entry.lastIndexOf('=');
      if (cut > 0
          && Arrays.stream(ColumnNames.matches(columns, entry.substring(0, cut)))
              .anyMatch(found -> found == column)) {
        texts.add(entry.substring(cut + 1).strip());
      }
    }
    numbers =
        texts.stream()
            .map(text -> text.strip().replace(',', '.'))
            .filter(NumberSpelling::isPlain)
            .mapToDouble(Double::parseDouble)
            .toArray();
  }

  /** The option that declares a value missing in one column, as it is typed in a shell. */
  public static String option(String column, String value) {
    String entry = column + "=" + value;
    return "--missing "
        + (entry.matches("\\w[\\w.=+-]*") ? entry : "'" + entry.replace("'", "'\\''") + "'");
  }

  boolean has(String text) {
    return texts.contains(text);
  }

  boolean has(double value) {
    for (double missing : numbers) {
      // Parquet's floats hold -999.9 only to single precision.
      if (value == missing || value == (float) missing) {
        return true;
      }
    }
    return false;
  }
}
