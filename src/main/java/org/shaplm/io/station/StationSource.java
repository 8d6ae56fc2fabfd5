package org.shaplm.io.station;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.Crs;

/** Observations in parts that tasks can read independently. */
@Internal
public interface StationSource extends Serializable {
  List<Column> columns();

  /** The system of the rows' coordinates. */
  Crs crs();

  boolean hasDates();

  int parts();

  /** Reads the selected rows of a part, and counts every other row in {@code dropped}. */
  Cursor open(int part, Storage storage, Selection selection, Dropped dropped);

  /** Holds a row or a few at a time. */
  interface Cursor extends AutoCloseable {
    /** Null at the end. */
    @Nullable StationRow next();

    @Override
    void close();
  }
}
