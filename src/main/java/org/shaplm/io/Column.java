package org.shaplm.io;

/** A column of a table to write. */
public record Column(String name, Type type) {
  /** The types that Parquet output distinguishes. */
  public enum Type {
    TEXT,
    NUMBER,
    INTEGER,
    FLAG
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
}
