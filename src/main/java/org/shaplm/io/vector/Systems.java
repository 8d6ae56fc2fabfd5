package org.shaplm.io.vector;

import org.shaplm.InputException;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.crs.CoordinateSystem;
import org.shaplm.io.crs.SystemText;

/** What points and outlines share in dealing with a file's coordinate system. */
final class Systems {
  private Systems() {}

  /** The system that a file states. A refusal ends with {@code remedy}, after the usual one. */
  static String definition(String file, String stated, String remedy) {
    try {
      return SystemText.definition(stated);
    } catch (InputException e) {
      throw new InputException(
          (file + ": " + e.getMessage())
              + (". Reproject the file, as with ogr2ogr -t_srs EPSG:4326" + remedy + "."),
          e);
    }
  }

  /** False also for a system that cannot be used. */
  static boolean isGeographic(String system) {
    return SystemText.isUsable(system)
        && CoordinateSystem.of(SystemText.definition(system)).isGeographic();
  }

  static InputException mislabelled(String file, String system) {
    return new InputException(
        (file + " is labelled " + system + ", but its coordinates look like degrees. ")
            + "Correct the label, as with ogr2ogr -a_srs EPSG:4326.");
  }

  static InputException unplaced(String where, double x, double y) {
    return new InputException(
        (where + ": the point " + CsvWriter.format(x) + ", " + CsvWriter.format(y))
            + " cannot be reprojected. Check that the file's coordinate system is the one that it"
            + " states, that x comes first, and that the other system reaches so far.");
  }
}
