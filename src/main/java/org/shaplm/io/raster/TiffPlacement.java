package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/** Works out where a GeoTIFF's pixels lie. */
final class TiffPlacement {
  /** The code of a whole system comes last in its well-known text. */
  static final Pattern WKT_CODE =
      Pattern.compile("(?:AUTHORITY|ID)\\[\"EPSG\", ?\"?(\\d{4,5})\"?\\]\\]$");

  private TiffPlacement() {}

  static Grid grid(
      TiffTags tags, GdalMetadata metadata, @Nullable String declaredCrs, List<String> warnings) {
    int[] directory =
        Arrays.stream(tags.numbers(TiffTags.GEO_KEYS))
            .mapToInt(key -> (int) key & 0xffff)
            .toArray();
    GeoKeys stored =
        new GeoKeys(directory, tags.numbers(TiffTags.GEO_DOUBLES), tags.text(TiffTags.GEO_TEXT));
    double[] affine =
        metadata.affine().length == 6 ? metadata.affine() : affine(tags, stored, warnings);
    return new Grid(
        tags.integer(TIFF.TAG_IMAGE_WIDTH, 0),
        tags.integer(TIFF.TAG_IMAGE_HEIGHT, 0),
        affine,
        declaredCrs == null
            ? ownSystem(stored, metadata.system(), affine, warnings)
            : GeoKeys.named(declaredCrs));
  }

  private static GeoKeys ownSystem(
      GeoKeys stored, String sidecar, double[] affine, List<String> warnings) {
    Matcher code = WKT_CODE.matcher(sidecar);
    if (!code.find() && !sidecar.isEmpty()) {
      warnings.add(
          "its .aux.xml file has a coordinate system without an EPSG code, which is not read; if"
              + " that differs from the TIFF's own, embed it with gdal_translate");
    }
    if (stored.isEmpty() && !code.find(0)) {
      throw new InputException(
          sidecar.isEmpty()
              ? "it states no coordinate system; declare it with --raster-crs"
              : "its coordinate system is only in its .aux.xml file, and has no EPSG code;"
                  + " reproject it with gdalwarp -t_srs EPSG:4326");
    }
    try {
      GeoKeys keys = code.find(0) ? GeoKeys.named(code.group(1)) : stored;
      keys.crs().isGeographic();
      return ModisGrid.corrected(keys, affine, warnings);
    } catch (InputException e) {
      throw withRemedy(e);
    }
  }

  /** For a coordinate system that cannot be used. */
  static InputException withRemedy(InputException cause) {
    return new InputException(
        cause.getMessage()
            + "; reproject it with gdalwarp -t_srs EPSG:4326, or if you know that very system's"
            + " EPSG code, give it as --raster-crs",
        cause);
  }

  private static double[] affine(TiffTags tags, GeoKeys keys, List<String> warnings) {
    double[] scale = tags.numbers(TiffTags.PIXEL_SCALE);
    double[] tie = tags.numbers(TiffTags.TIE_POINTS);
    double[] matrix = tags.numbers(TiffTags.TRANSFORMATION);
    double[] affine;
    if (scale.length >= 2 && tie.length >= 6 && scale[0] != 0 && scale[1] != 0) {
      if (scale[1] < 0) {
        warnings.add("its pixels have a negative height; as in GDAL, the first row is the top");
      }
      double height = Math.abs(scale[1]);
      affine =
          new double[] {
            tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * height, 0, -height
          };
    } else if (matrix.length == 16) {
      affine = new double[] {matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]};
    } else {
      throw new InputException(
          "it is not georeferenced to a grid; gdal_translate embeds a world file, and gdalwarp"
              + " applies control points");
    }
    if (keys.pixelIsPoint()) {
      affine[0] -= (affine[1] + affine[2]) / 2;
      affine[3] -= (affine[4] + affine[5]) / 2;
    }
    return affine;
  }
}
