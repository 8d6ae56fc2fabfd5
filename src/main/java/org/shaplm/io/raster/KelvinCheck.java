package org.shaplm.io.raster;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shaplm.InputException;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;

/** Refuses values that were declared to be in kelvin, and that nothing on the earth has. */
final class KelvinCheck {
  private static final double ZERO_CELSIUS = 273.15;

  /** Well beyond the coldest cloud tops and the hottest pixels of land. */
  private static final double COLDEST = 100;

  private static final double HOTTEST = 500;

  private KelvinCheck() {}

  static void refuseImpossible(String name, Samples celsius, Locations points) {
    int[] impossible =
        IntStream.range(0, points.size())
            .filter(i -> kelvin(celsius, i) < COLDEST || kelvin(celsius, i) > HOTTEST)
            .toArray();
    if (impossible.length == 0) {
      return;
    }
    long valued = IntStream.range(0, points.size()).filter(i -> celsius.gap(i) == null).count();
    // Where no value is possible the unit is at fault, unless fill is all that was met.
    int measured =
        IntStream.of(impossible)
            .filter(i -> impossible.length == valued && !FillCodes.isCode(celsius.stored(i)))
            .findFirst()
            .orElse(-1);
    int point = measured < 0 ? impossible[0] : measured;
    Tile tile = celsius.tile(point);
    String remedy =
        measured < 0
            ? "If that value means missing, add "
                + noDataOption(name, tile.calibration(), celsius.stored(point))
            : kelvin(celsius, point) < COLDEST
                ? "If the raster is not in kelvin, leave out --kelvin; else check --scale"
                : "Give the product's --scale, which is 0.02 for MODIS temperatures";
    throw new InputException(
        String.format(
            Locale.ROOT,
            "%s has an impossible temperature at %,d of %,d points: %s stores %s at (%.7g, %.7g),"
                + " which is %.5g K. %s.",
            name,
            impossible.length,
            valued,
            tile.name(),
            CsvWriter.format(celsius.stored(point)),
            points.x(point),
            points.y(point),
            kelvin(celsius, point),
            remedy));
  }

  /** With the values that are missing already, since the option takes the place of the tag. */
  static String noDataOption(String name, Calibration used, double stored) {
    String values =
        Stream.concat(used.noData().stream(), Stream.of(stored))
            .map(CsvWriter::format)
            .collect(Collectors.joining(","));
    return "--nodata " + values + " (among several rasters, --nodata " + name + "=" + values + ")";
  }

  private static double kelvin(Samples celsius, int point) {
    return celsius.value(point) + ZERO_CELSIUS;
  }
}
