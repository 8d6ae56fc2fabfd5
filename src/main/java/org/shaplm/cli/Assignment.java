package org.shaplm.cli;

import org.shaplm.InputException;
import org.shaplm.io.FitColumns;

/** An option's NAME=VALUE, whose name is that of the covariate's column with this index. */
record Assignment(int input, String value) {

  /** A name and a class may both have an equals sign of their own. */
  static Assignment of(String flag, String entry, FitColumns columns) {
    for (int cut = entry.indexOf('='); cut > 0; cut = entry.indexOf('=', cut + 1)) {
      String name = columns.covariate(entry.substring(0, cut));
      if (name != null && !entry.substring(cut + 1).isBlank()) {
        return new Assignment(columns.covariates().indexOf(name), entry.substring(cut + 1).strip());
      }
    }
    throw new InputException(
        flag
            + " takes a covariate's column and a value, as in NAME=VALUE, not '"
            + entry
            + "'. The columns are: "
            + (columns.covariates().isEmpty() ? "none" : String.join(", ", columns.covariates()))
            + ".");
  }
}
