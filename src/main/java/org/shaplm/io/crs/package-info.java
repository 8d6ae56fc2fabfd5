/** Coordinate reference systems that agree with PROJ. */
@NullMarked
package org.shaplm.io.crs;

import org.jspecify.annotations.NullMarked;
