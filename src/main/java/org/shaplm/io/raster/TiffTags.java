package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/** The tags of a TIFF's first image, with those that GeoTIFF and GDAL add. */
record TiffTags(Directory directory) {
  static final int PIXEL_SCALE = 33550;
  static final int TIE_POINTS = 33922;
  static final int TRANSFORMATION = 34264;
  static final int GEO_KEYS = 34735;
  static final int GEO_DOUBLES = 34736;
  static final int GEO_TEXT = 34737;
  static final int GDAL_METADATA = 42112;
  static final int GDAL_NO_DATA = 42113;

  private static final Pattern ITEM = Pattern.compile("<Item ([^<>]*)>([^<]*)<");

  /** Empty when the tag is absent. */
  double[] numbers(int tag) {
    Entry entry = directory.getEntryById(tag);
    if (entry == null) {
      return new double[0];
    }
    Object value = entry.getValue();
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    double[] numbers = new double[Array.getLength(value)];
    Arrays.setAll(numbers, i -> Array.getDouble(value, i));
    return numbers;
  }

  long integer(int tag, long absent) {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? absent : (long) numbers[0];
  }

  String text(int tag) {
    Entry entry = directory.getEntryById(tag);
    return entry != null && entry.getValue() instanceof String text ? text : "";
  }

  /** GDAL's scale, offset or unittype of a band that counts from 0. */
  Optional<String> bandItem(int band, String role) {
    Matcher item = ITEM.matcher(text(GDAL_METADATA));
    while (item.find()) {
      String attributes = item.group(1);
      if (attributes.contains("sample=\"" + band + "\"")
          && attributes.contains("role=\"" + role + "\"")) {
        return Optional.of(item.group(2).strip());
      }
    }
    return Optional.empty();
  }

  /** NaN when the file declares none, or a value that is missing anyway. */
  double noData() {
    String text = text(GDAL_NO_DATA).strip();
    return text.isEmpty() || text.matches("(?i)[-+]?(nan|inf).*")
        ? Double.NaN
        : Double.parseDouble(text);
  }

  Grid grid(@Nullable String declaredCrs) {
    int[] keys = Arrays.stream(numbers(GEO_KEYS)).mapToInt(key -> (int) key & 0xffff).toArray();
    GeoKeys stored = new GeoKeys(keys, numbers(GEO_DOUBLES), text(GEO_TEXT));
    double[] affine = affine();
    if (stored.pixelIsPoint()) {
      affine[0] -= (affine[1] + affine[2]) / 2;
      affine[3] -= (affine[4] + affine[5]) / 2;
    }
    GeoKeys used = declaredCrs == null ? stored : GeoKeys.named(declaredCrs);
    try {
      used.crs().isGeographic();
    } catch (InputException e) {
      throw new InputException(
          e.getMessage()
              + "; declare one with --raster-crs, or reproject it with gdalwarp -t_srs EPSG:4326",
          e);
    }
    return new Grid(
        integer(TIFF.TAG_IMAGE_WIDTH, 0), integer(TIFF.TAG_IMAGE_HEIGHT, 0), affine, used);
  }

  private double[] affine() {
    double[] scale = numbers(PIXEL_SCALE);
    double[] tie = numbers(TIE_POINTS);
    if (scale.length >= 2 && tie.length >= 6) {
      return new double[] {
        tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * scale[1], 0, -scale[1]
      };
    }
    double[] matrix = numbers(TRANSFORMATION);
    if (matrix.length == 16) {
      return new double[] {matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]};
    }
    throw new InputException(
        "it is not georeferenced to a grid; gdal_translate embeds a world file, and gdalwarp"
            + " applies control points");
  }
}
