package org.shaplm.io.raster;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/**
 * One layer of one file, and when it starts to hold.
 *
 * @param layer counted from 0, or {@link #UNSEEN} if only the file's name has been read
 * @param time null for a layer that always holds
 * @param variable picks the layer of an unseen file
 */
record Slice(String file, int layer, @Nullable CalendarTime time, @Nullable String variable)
    implements Serializable {
  static final int UNSEEN = -1;

  Slice(String file, int layer, @Nullable CalendarTime time) {
    this(file, layer, time, null);
  }

  Slice at(@Nullable CalendarTime other) {
    return new Slice(file, layer, other, variable);
  }
}
