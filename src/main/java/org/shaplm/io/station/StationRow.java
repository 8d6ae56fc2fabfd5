package org.shaplm.io.station;

import java.io.Serializable;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * One observation.
 *
 * @param key names the station where it may have only one row a day, and is otherwise empty
 * @param order the row's place in the input
 * @param cells for each of the source's columns a String, a Double, or null for no value
 */
@Internal
public record StationRow(
    @Nullable LocalDate date, double x, double y, String key, long order, @Nullable Object[] cells)
    implements Serializable {}
