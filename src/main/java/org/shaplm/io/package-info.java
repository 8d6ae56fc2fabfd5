/** Tables, stations, rasters, outlines and saved models, on any Hadoop file system. */
@NullMarked
package org.shaplm.io;

import org.jspecify.annotations.NullMarked;
