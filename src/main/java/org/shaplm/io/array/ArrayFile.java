package org.shaplm.io.array;

import java.util.List;
import org.shaplm.Internal;

/**
 * The header of a file of arrays, which are read when they are asked for. Parsing refuses a file
 * that is cut off.
 */
@Internal
public record ArrayFile(String format, Attributes attributes, List<Variable> variables) {
  private static final int HDF4 = 0x0e031301;
  private static final int HDF5 = 0x89484446;
  private static final int NETCDF = 0x434446;

  /** Whether a file with these first four bytes is one of arrays. */
  public static boolean startsWith(int magic) {
    return magic == HDF4 || magic == HDF5 || magic >>> 8 == NETCDF;
  }

  public static ArrayFile parse(FileBytes file) {
    return switch (file.read(0, Integer.BYTES).getInt()) {
      case HDF4 -> Hdf4Header.parse(file);
      case HDF5 -> Hdf5Header.parse(file);
      default -> NetCdf3Header.parse(file);
    };
  }
}
