package org.shaplm.io.raster;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/**
 * What is known of MODIS land surface temperature, MOD11 from Terra and MYD11 from Aqua, whether or
 * not a file states it. The source is Wan's Collection-6 users' guide.
 *
 * @param product such as MOD11A1
 * @param layer its name, or the file's where it has none
 */
@Internal
public record ModisTemperature(String product, String layer) {
  private static final double SCALE = 0.02;
  private static final double LEAST_STORED = 7500;
  private static final int COMPOSITE_DAYS = 8;
  private static final Pattern PRODUCT = Pattern.compile("M[OY]D11[ABC][123]");
  private static final Pattern TEMPERATURE = Pattern.compile("LST_(Day|Night)");

  /** The pixels whose quality bits make one of some numbers. */
  public record Grade(int lowBit, int highBit, Set<Long> keep) {}

  /** Bits 0 and 1 judge the retrieval, and bits 6 and 7 bound its error. */
  private static final Map<String, Grade> GRADES =
      Map.of(
          "good", new Grade(0, 1, Set.of(0L)),
          "1k", new Grade(6, 7, Set.of(0L)),
          "2k", new Grade(6, 7, Set.of(0L, 1L)),
          "3k", new Grade(6, 7, Set.of(0L, 1L, 2L)));

  /** Of good, 1K, 2K or 3K; null for any other word. */
  public static @Nullable Grade grade(String name) {
    return GRADES.get(name.toLowerCase(Locale.ROOT));
  }

  /** Null for another product. Converted files keep it only in their names. */
  static @Nullable ModisTemperature of(String file, RasterKind kind, RasterLayer layer) {
    String name = Storage.name(file);
    Matcher product = PRODUCT.matcher(kind.product().isEmpty() ? name : kind.product());
    boolean named = kind.hasVariables() || TEMPERATURE.matcher(layer.variable()).find();
    return product.find()
        ? new ModisTemperature(product.group(), named ? layer.variable() : name)
        : null;
  }

  /** The name of a temperature's quality layer; null if this layer is no temperature. */
  public @Nullable String qualityLayer() {
    Matcher temperature = TEMPERATURE.matcher(layer);
    return temperature.find() ? "QC_" + temperature.group(1) : null;
  }

  private boolean isPacked(RasterLayer stored) {
    return qualityLayer() != null && stored.type() == SampleType.INTEGER;
  }

  /**
   * Adds the fill value and the scale where the file lacks them. Release 1.0 gave the counts of an
   * untagged GeoTIFF, and its models expect them, so there the scale waits for --kelvin.
   */
  Calibration complete(RasterLayer stored, RasterKind kind, RasterSettings settings) {
    Calibration tagged = stored.calibration();
    if (!isPacked(stored)) {
      return tagged;
    }
    boolean unscaled = tagged.scale() == 1 && tagged.offset() == 0 && settings.scale() == null;
    if (unscaled && (kind.hasVariables() || settings.kelvin())) {
      return new Calibration(SCALE, 0, withFill(tagged), LEAST_STORED, Double.POSITIVE_INFINITY);
    }
    // Whole degrees Celsius under the product's name may well be 0.
    boolean counts = (settings.scale() == null ? tagged.scale() : settings.scale()) == SCALE;
    return counts
        ? new Calibration(
            tagged.scale(), tagged.offset(), withFill(tagged), tagged.least(), tagged.most())
        : tagged;
  }

  private static List<Double> withFill(Calibration tagged) {
    List<Double> noData = new ArrayList<>(tagged.noData());
    if (!noData.contains(0.0)) {
      noData.add(0.0);
    }
    return noData;
  }

  /** The days that each of these slices holds; 1 unless they start as the composites do. */
  int validDays(List<Slice> slices) {
    boolean composites =
        product.endsWith("2")
            && slices.stream()
                .map(Slice::time)
                .allMatch(
                    time ->
                        time != null
                            && !time.isMonth()
                            && time.date().getDayOfYear() % COMPOSITE_DAYS == 1);
    return composites ? COMPOSITE_DAYS : 1;
  }

  /** The monthly products are named after their first day. */
  Slice inItsPeriod(Slice slice) {
    CalendarTime time = slice.time();
    return product.endsWith("3") && time != null && time.date().getDayOfMonth() == 1
        ? slice.at(CalendarTime.of(YearMonth.from(time.date())))
        : slice;
  }

  /** What was assumed, for the user to check. */
  String describe(RasterLayer stored, Calibration used, boolean masked) {
    String period = product.endsWith("1") ? "daily" : product.endsWith("2") ? "8-day" : "monthly";
    String known = "Taken for " + product + ", the " + period + " MODIS surface temperature";
    if (!isPacked(stored)) {
      return known + ".";
    }
    return known
        + (", which stores kelvin / " + SCALE + " and 0 for no value.")
        + (used.scale() == 1 ? " These are the stored counts; --kelvin gives degrees Celsius." : "")
        + (masked
            ? ""
            : " Pixels of any quality are kept; --quality-keep good, 1K, 2K or 3K judges them by "
                + qualityLayer()
                + ".");
  }
}
