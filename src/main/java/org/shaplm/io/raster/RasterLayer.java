package org.shaplm.io.raster;

import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/**
 * What a file says of one variable at one time.
 *
 * @param variable its name, without any date; may be empty
 * @param time null where the file's content does not tell
 * @param unit may be empty
 */
record RasterLayer(
    String variable,
    @Nullable CalendarTime time,
    Grid grid,
    Calibration calibration,
    String unit,
    SampleType type) {}
