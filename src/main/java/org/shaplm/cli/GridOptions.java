package org.shaplm.cli;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.station.Selection;
import picocli.CommandLine.Option;

/** The options of predict that shape maps made from rasters. */
final class GridOptions {
  @Option(
      names = "--crs",
      paramLabel = "CRS",
      description =
          "The system of a model fitted with --coords: EPSG:code, modis or a PROJ string. Default:"
              + " the --crs of fit.")
  @Nullable String crs;

  @Option(
      names = "--grid",
      paramLabel = "NAME|FILE",
      description =
          "The raster or file whose grid the maps take. Default: the first dated raster's.")
  @Nullable String grid;

  @Option(names = "--clusters", description = "Also write each coefficient's clusters.")
  boolean clusters;

  @Option(names = "--cube", description = "Also gather all maps in one NetCDF file, maps.nc.")
  boolean cube;

  @Option(names = "--from", paramLabel = "YYYY-MM-DD", description = "The first date to map.")
  LocalDate from = LocalDate.MIN;

  @Option(names = "--to", paramLabel = "YYYY-MM-DD", description = "The last date to map.")
  LocalDate to = LocalDate.MAX;

  Selection dates() {
    return new Selection(from, to, null);
  }

  boolean anyGiven() {
    return crs != null || grid != null || clusters || cube || dates().limitsDates();
  }
}
