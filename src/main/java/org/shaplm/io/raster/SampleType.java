package org.shaplm.io.raster;

/** What a raster stores, which decides how its values are compared and rounded. */
enum SampleType {
  INTEGER,
  FLOAT32,
  FLOAT64
}
