package org.shaplm.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.shaplm.Internal;

/** A column of a table to write. */
@Internal
public record Column(String name, Type type) implements Serializable {
  /** The types that Parquet output distinguishes. */
  public enum Type {
    TEXT,
    NUMBER,
    INTEGER,
    FLAG;

    /** The type that holds the values of both. */
    public Type common(Type other) {
      if (this == other) {
        return this;
      }
      boolean numbers =
          (this == NUMBER || this == INTEGER) && (other == NUMBER || other == INTEGER);
      return numbers ? NUMBER : TEXT;
    }
  }

  public static Column text(String name) {
    return new Column(name, Type.TEXT);
  }

  public static Column number(String name) {
    return new Column(name, Type.NUMBER);
  }

  public static Column integer(String name) {
    return new Column(name, Type.INTEGER);
  }

  public static Column flag(String name) {
    return new Column(name, Type.FLAG);
  }

  /**
   * Joins a user's columns to those that a command adds. Where names clash, the user's gives way
   * and gets the prefix {@code input_}.
   */
  public static List<Column> join(List<Column> given, List<Column> added) {
    Set<String> taken = new HashSet<>();
    added.forEach(column -> taken.add(column.name().toLowerCase(Locale.ROOT)));
    List<Column> all = new ArrayList<>();
    for (Column column : given) {
      String name = column.name().isEmpty() ? "column_" + (all.size() + 1) : column.name();
      while (!taken.add(name.toLowerCase(Locale.ROOT))) {
        name = "input_" + name;
      }
      all.add(new Column(name, column.type()));
    }
    all.addAll(added);
    return all;
  }
}
