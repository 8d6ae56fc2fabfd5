package org.shaplm.io.vector;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Column;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.NumberSpelling;
import org.shaplm.io.TableDialect;

/** Features whose columns have types. Many hold their numbers as text, which is read as in CSV. */
abstract class TypedPart implements FeaturePart {
  private final List<String> names = new ArrayList<>();
  private final List<Column.Type> types = new ArrayList<>();
  private final NumberSpelling numbers;

  TypedPart(TableDialect dialect) {
    numbers = new NumberSpelling(dialect.decimal(), '\t', List.of());
  }

  /** A String, Long, Double or Boolean; null for no value. */
  abstract @Nullable Object cell(int column);

  final void addColumn(String name, Column.Type type) {
    names.add(name);
    types.add(type);
  }

  @Override
  public final List<String> columns() {
    return Collections.unmodifiableList(names);
  }

  @Override
  public final Column.Type type(int column) {
    return types.get(column);
  }

  @Override
  public final String text(int column) {
    Object cell = cell(column);
    String text =
        cell instanceof Double value
            ? CsvWriter.format(value)
            : cell == null ? "" : cell.toString();
    boolean fits =
        switch (type(column)) {
          case TEXT -> true;
          case NUMBER -> cell instanceof Number;
          case INTEGER -> cell instanceof Long;
          case FLAG -> cell instanceof Boolean;
        };
    if (!fits && !text.isBlank()) {
      throw new InputException(
          (where() + ": " + names.get(column) + " is \"" + ColumnNames.shorten(text))
              + "\", which the type of its column does not allow. Correct it, or leave it empty.");
    }
    return text.strip();
  }

  @Override
  public final double number(int column) {
    Object cell = cell(column);
    if (cell instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return cell instanceof Number value ? value.doubleValue() : numbers.parse(column, text(column));
  }
}
