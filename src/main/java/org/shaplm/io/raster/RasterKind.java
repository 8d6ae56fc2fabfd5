package org.shaplm.io.raster;

/**
 * What sort of raster a file is.
 *
 * @param product such as MOD11A1; empty unless the file says
 * @param hasVariables whether its layers are named arrays, of which none is the default
 * @param hasTimeAxis whether it states its times as data, which then prevail over its name
 * @param days how many a granule says that it covers; 1 for any other file
 */
record RasterKind(
    String format, String product, boolean hasVariables, boolean hasTimeAxis, int days) {
  static final RasterKind GEOTIFF = new RasterKind("GeoTIFF", "", false, false, 1);
}
