package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.Internal;

/**
 * A named array.
 *
 * @param path its groups and its name, with slashes between
 * @param dimensions a name for each, which is empty where the file gives none
 */
@Internal
public record Variable(
    String path,
    List<String> dimensions,
    int[] shape,
    NumberType type,
    Attributes attributes,
    Chunks chunks) {

  /** The longest axis, be it of space or of time. */
  public static final int MAX_AXIS = 1_000_000;

  public String name() {
    return nameIn(path);
  }

  /** The last part of a path. */
  public static String nameIn(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public int rank() {
    return shape.length;
  }

  /**
   * All elements of a scalar, an axis or the two bounds of an axis, with their scale and offset.
   * NaN where nothing was written.
   */
  public double[] values() {
    int rows = rank() == 0 ? 1 : shape[0];
    int columns = rank() == 2 ? shape[1] : 1;
    if (rank() > 2 || rows > MAX_AXIS || columns > 2) {
      throw new InputException(
          "its axis "
              + path
              + " has the shape "
              + Arrays.toString(shape)
              + ", and may have at most "
              + MAX_AXIS
              + " steps");
    }
    int[] box = chunks.shape();
    int boxRows = rank() == 0 ? 1 : box[0];
    int boxColumns = rank() == 2 ? box[1] : 1;
    double scale = attributes.number(1, "scale_factor");
    double offset = attributes.number(0, "add_offset");
    double[] values = new double[rows * columns];
    Arrays.fill(values, Double.NaN);
    for (int top = 0; top < rows; top += boxRows) {
      for (int left = 0; left < columns; left += boxColumns) {
        ByteBuffer chunk = chunks.read(rank() == 2 ? new int[] {top, left} : new int[] {top});
        for (int i = 0; chunk != null && i < Math.min(boxRows, rows - top); i++) {
          for (int j = 0; j < Math.min(boxColumns, columns - left); j++) {
            values[(top + i) * columns + left + j] =
                scale * type.readAsTyped(chunk, i * boxColumns + j) + offset;
          }
        }
      }
    }
    return values;
  }
}
