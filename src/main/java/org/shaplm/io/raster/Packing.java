package org.shaplm.io.raster;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.shaplm.io.array.Attributes;
import org.shaplm.io.array.NumberType;
import org.shaplm.io.array.Variable;

/** Reads from an array's attributes what its stored numbers mean. */
final class Packing {
  private Packing() {}

  /** NetCDF-3 has no unsigned types, and notes that it means one. */
  static NumberType type(Variable array) {
    return array.attributes().text("_Unsigned").equalsIgnoreCase("true")
        ? array.type().unsigned()
        : array.type();
  }

  static SampleType sampleType(Variable array) {
    return switch (array.type()) {
      case FLOAT32 -> SampleType.FLOAT32;
      case FLOAT64 -> SampleType.FLOAT64;
      default -> SampleType.INTEGER;
    };
  }

  /** Under the CF conventions, by which an array that declares no fill has its type's. */
  static Calibration ofCf(Variable array) {
    Attributes attributes = array.attributes();
    double[] fill = attributes.numbers("_FillValue");
    return calibration(
        array,
        attributes.number(1, "scale_factor"),
        attributes.number(0, "add_offset"),
        fill.length > 0 ? fill : defaultFill(array.type()));
  }

  /** Of a field of a MODIS or VIIRS product, which differ in what they mean by a scale. */
  static Calibration ofEos(Variable array, String product, Set<String> warnings) {
    Attributes attributes = array.attributes();
    double scale = attributes.number(1, "scale_factor", "scale");
    double offset = attributes.number(0, "add_offset", "offset");
    double[] fill = attributes.numbers("_FillValue");
    if (scale > 1 && product.matches("(M[OY]D|VNP|VJ\\d)(09|13).*")) {
      // The vegetation indices and daily reflectances state what they were multiplied by.
      return calibration(array, 1 / scale, 0.0 - offset / scale, fill);
    }
    if (offset != 0 && scale != 1 && !product.matches("(M[OY]D|VNP|VJ\\d)[12]1.*")) {
      warnings.add(
          ("the offset of " + array.name() + " is added after its scale, as in GDAL; some products")
              + " mean scale * (stored - offset), and then need --offset");
    }
    return calibration(array, scale, offset, fill);
  }

  private static Calibration calibration(
      Variable array, double scale, double offset, double[] fill) {
    Attributes attributes = array.attributes();
    NumberType type = type(array);
    List<Double> noData =
        DoubleStream.concat(Arrays.stream(fill), Arrays.stream(attributes.numbers("missing_value")))
            .filter(Double::isFinite)
            .map(value -> asStored(value, type))
            .distinct()
            .boxed()
            .toList();
    double[] range = attributes.numbers("valid_range");
    boolean whole = range.length == 2;
    double least = whole ? range[0] : attributes.number(Double.NEGATIVE_INFINITY, "valid_min");
    double most = whole ? range[1] : attributes.number(Double.POSITIVE_INFINITY, "valid_max");
    boolean floatRange =
        Stream.of("valid_range", "valid_min", "valid_max").anyMatch(attributes::isFloat);
    // Files disagree on whether such a range is of stored or of physical values.
    boolean doubtful = !type.isFloat() && floatRange && (scale != 1 || offset != 0);
    // xarray unpacks integers to floats with NaN for fill, and leaves their range as it was.
    boolean stale = type.isFloat() && !floatRange && Arrays.stream(fill).anyMatch(Double::isNaN);
    if (doubtful || stale) {
      return new Calibration(scale, offset, noData);
    }
    least = asStored(least, type);
    most = asStored(most, type);
    if (type.isUnsigned()) {
      // The ends of the type itself are no limits worth telling.
      least = least <= 0 ? Double.NEGATIVE_INFINITY : least;
      most =
          most >= Math.pow(256, type.bytes()) - 1 && most > least ? Double.POSITIVE_INFINITY : most;
    }
    return least < most
        ? new Calibration(scale, offset, noData, least, most)
        : new Calibration(scale, offset, noData);
  }

  private static double asStored(double value, NumberType type) {
    double span = Math.pow(256, type.bytes());
    if (type.isUnsigned() && value < 0 && value >= -span / 2) {
      return value + span;
    }
    return type == NumberType.FLOAT32 ? (float) value : value;
  }

  private static double[] defaultFill(NumberType type) {
    return switch (type) {
      case INT16 -> new double[] {-32_767};
      case UINT16 -> new double[] {65_535};
      case INT32 -> new double[] {-2_147_483_647};
      case UINT32 -> new double[] {4_294_967_295.0};
      case FLOAT32, FLOAT64 -> new double[] {0x1.ep122};
      default -> new double[0];
    };
  }
}
