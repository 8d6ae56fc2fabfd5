package org.shaplm.io;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.shaplm.Internal;

/**
 * Watches a variable for numbers that probably mean no value: a customary code that lies further
 * from all other values than those lie from each other.
 */
@Internal
public final class FillCodes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Runs of nines, the ends of the integer types, and MODIS's -3000 and -28672. */
  private static final Set<Double> CODES =
      Set.of(
          0.0,
          99.9,
          -99.9,
          99.99,
          -99.99,
          -99.0,
          999.0,
          -999.0,
          999.9,
          -999.9,
          9999.0,
          -9999.0,
          9999.9,
          -9999.9,
          99999.0,
          -99999.0,
          999999.0,
          -999999.0,
          -128.0,
          255.0,
          -3000.0,
          -28672.0,
          32767.0,
          -32767.0,
          -32768.0,
          65535.0,
          2147483647.0,
          -2147483647.0,
          -2147483648.0,
          4294967295.0);

  /** CMIP's 1e20, NetCDF's 9.97e36 and the largest float are beyond any measurement. */
  private static final double HUGE = 1e19;

  private static final int LEAST_OTHERS = 5;

  /** A code, how often it was met, and where first. */
  public record Suspect(double code, long count, String place) implements Serializable {}

  private final TreeMap<Double, Suspect> seen = new TreeMap<>();
  private long others;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  /** Whether a number is customary for no value, also after a passage through single precision. */
  public static boolean isCode(double value) {
    double tidy = Math.rint(value * 100) / 100 + 0.0;
    return Math.abs(value) > HUGE || ((float) tidy == (float) value && CODES.contains(tidy));
  }

  public void add(double value, Supplier<String> place) {
    if (isCode(value)) {
      // All huge values of one sign count as one, so that the map stays small.
      double key = Math.abs(value) > HUGE ? Math.signum(value) * HUGE : value + 0.0;
      Suspect earlier = seen.get(key);
      add(key, new Suspect(value, 1, earlier == null ? place.get() : earlier.place()));
    } else if (!Double.isNaN(value)) {
      others++;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }

  /** Adds what was seen later. */
  public void addAll(FillCodes later) {
    later.seen.forEach(this::add);
    others += later.others;
    min = Math.min(min, later.min);
    max = Math.max(max, later.max);
  }

  private void add(double key, Suspect more) {
    seen.merge(key, more, (a, b) -> new Suspect(a.code(), a.count() + b.count(), a.place()));
  }

  public List<Suspect> suspects() {
    double width = max - min;
    boolean judged = others >= LEAST_OTHERS && width > 0;
    return seen.entrySet().stream()
        .filter(
            entry -> {
              double code = entry.getKey();
              return judged
                  ? code < min - width || code > max + width
                  : code <= -999 || code >= HUGE;
            })
        .map(Map.Entry::getValue)
        .toList();
  }
}
