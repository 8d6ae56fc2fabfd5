/** Outlines and tables of points from vector files, and GeoPackages of results. */
@NullMarked
package org.shaplm.io.vector;

import org.jspecify.annotations.NullMarked;
