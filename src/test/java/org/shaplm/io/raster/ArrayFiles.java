package org.shaplm.io.raster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.shaplm.Programs;

/** NetCDF and HDF files that other programs wrote, with the values that they read from them. */
public final class ArrayFiles {
  /** Samples one file of each format at the places of {@link #writeStations}. */
  public static final String PREPARE =
      "prepare --input @/places.csv --lonlat lon,lat --keep-missing --raster nc3=@/gridmet-3.nc"
          + " --raster nc4=@/daymet.nc --raster hdf4=@/MOD11A1*.hdf --variable hdf4=LST_Day_1km"
          + " --quality-keep hdf4=2K --raster hdf5=@/VNP21*.h5 --variable hdf5=LST_1KM"
          + " --raster zstd=@/zstd.tif";

  /** One value. The date is empty for a static layer. */
  public record Expected(
      String file, String layer, String date, double lon, double lat, double value) {}

  private ArrayFiles() {}

  /** Writes the files; {@code part} picks others than the usual ones. */
  public static void write(Path folder, String... part) {
    Programs.python(
        "h5py, netCDF4, osgeo, xarray, ctypes; ctypes.CDLL('libhdfeos.so.0')",
        "src/test/python/write_rasters.py",
        folder,
        String.join("", part));
  }

  public static List<Expected> expected(Path folder) {
    return lines(folder).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                new Expected(
                    cells[0],
                    cells[1],
                    cells[2],
                    Double.parseDouble(cells[3]),
                    Double.parseDouble(cells[4]),
                    Double.parseDouble(cells[5])))
        .toList();
  }

  /** Writes the files, and all else that {@link #PREPARE} reads. */
  public static void writeStations(Path folder) throws IOException {
    write(folder);
    Files.write(
        folder.resolve("places.csv"),
        lines(folder).stream()
            .filter(line -> line.matches("(file|gridmet-3|daymet\\.|MOD11A1|VNP21).*"))
            .toList());
    Path plain =
        Rasters.write(
            folder.resolve("plain.tif"), Rasters.grid("4326", -130, 60, 1, 70, 40), Double::sum);
    Programs.run("gdal_translate", "-co", "COMPRESS=ZSTD", plain, folder.resolve("zstd.tif"));
  }

  private static List<String> lines(Path folder) {
    try {
      return Files.readAllLines(folder.resolve("expected.csv"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
