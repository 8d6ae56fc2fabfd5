package org.shaplm.io;

import java.io.Closeable;
import java.io.IOException;
import org.shaplm.Internal;

/** Writes a table cell by cell, from left to right. */
@Internal
public interface TableWriter extends Closeable {
  /** Writes text; the empty string is a missing value. */
  TableWriter text(String value) throws IOException;

  /** Writes a number at full precision. It must be finite: use {@link #missing} for no value. */
  TableWriter number(double value) throws IOException;

  TableWriter integer(long value) throws IOException;

  TableWriter flag(boolean value) throws IOException;

  TableWriter missing() throws IOException;

  void endRow() throws IOException;

  /** Writes a number, or a missing value where NaN stands for "does not apply". */
  default TableWriter optional(double value) throws IOException {
    return Double.isFinite(value) ? number(value) : missing();
  }
}
