/** Observations at stations, from GHCN-Daily or from any table, before rasters are joined on. */
@NullMarked
package org.shaplm.io.station;

import org.jspecify.annotations.NullMarked;
