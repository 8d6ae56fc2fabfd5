package org.shaplm.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.io.FitColumns;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Input;
import org.shaplm.model.Transform;

/** What a group's record says about its classes, its filled rows and the scale of its response. */
@Internal
public final class TermText {
  private TermText() {}

  public static GroupRecord added(GroupRecord record, GroupRows rows, FittedModel model) {
    FitColumns columns = rows.columns();
    Map<String, String> cells = new LinkedHashMap<>();
    List<String> lines = new ArrayList<>();
    GroupRecord warned = record;
    for (int k : columns.terms().classes()) {
      Input input = columns.terms().inputs().get(k);
      if (input.levels().isEmpty()) {
        continue;
      }
      String reference = input.levels().get(0);
      cells.put("reference_" + input.name(), reference);
      if (input.levels().size() > 1) {
        lines.add(
            input.name()
                + " has "
                + input.levels().size()
                + " classes; the reference is "
                + reference);
      } else {
        warned =
            warned.warning(
                input.name()
                    + " is "
                    + reference
                    + " in every row, so it has no effect, and no other class can be predicted.");
      }
    }
    List<String> optional = columns.terms().optional();
    if (!optional.isEmpty()) {
      boolean[] filled = rows.filled(model);
      long count = IntStream.range(0, filled.length).filter(row -> filled[row]).count();
      cells.put("rows_filled", Long.toString(count));
      lines.add(
          Words.count(count, "row") + " filled, for want of " + String.join(" or ", optional));
    }
    if (columns.terms().response() != Transform.NONE) {
      lines.add("all figures are on the scale of " + columns.asWritten().response());
    }
    return warned.with(cells, lines);
  }
}
