package org.shaplm.io;

import java.util.List;
import org.shaplm.Internal;

/** One file of a table, as a cursor over its rows. */
@Internal
public interface TablePart extends AutoCloseable {
  List<String> columns();

  boolean next();

  /** The cell as text; empty if it has no value. */
  String text(int column);

  /** The cell as a number, or NaN if it is none. */
  double number(int column);

  /** The type in which a copy of the column loses nothing. */
  Column.Type type(int column);

  /**
   * Whether the column holds instants, given in UTC for want of the zone that they were meant in.
   */
  default boolean lacksZone(int column) {
    return false;
  }

  /** The file and the row, for a message. */
  String where();

  @Override
  void close();
}
