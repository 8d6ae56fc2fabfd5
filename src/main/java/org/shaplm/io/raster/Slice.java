package org.shaplm.io.raster;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/**
 * One layer of one file, and when it starts to hold.
 *
 * @param layer counted from 0, or {@link #UNSEEN} if only the file's name has been read
 * @param time null for a layer that always holds
 */
record Slice(String file, int layer, @Nullable CalendarTime time) implements Serializable {
  static final int UNSEEN = -1;
}
