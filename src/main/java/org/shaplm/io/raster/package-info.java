/** Rasters: placed on the earth, dated, sampled at points and written by rows. */
@NullMarked
package org.shaplm.io.raster;

import org.jspecify.annotations.NullMarked;
