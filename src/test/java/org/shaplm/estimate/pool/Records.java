package org.shaplm.estimate.pool;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.shaplm.model.Observations;

/** Small simulated records, whose readings a test can bend. */
public final class Records {
  public static final int STATIONS = 64;

  /** A reading's part, given its day, its station and the covariate. */
  public interface Signal {
    double of(int day, int station, double x);
  }

  private Records() {}

  /** Stations stand on a jittered grid of 8 by 8 over the unit square. */
  public static double east(int station) {
    return (station % 8 + 0.5 + 0.3 * StrictMath.sin(7.0 * station)) / 8;
  }

  public static double north(int station) {
    return (Math.floorDiv(station, 8) + 0.5 + 0.3 * StrictMath.cos(11.0 * station)) / 8;
  }

  public static String id(int station) {
    return "s" + (100 + station);
  }

  public static int station(String id) {
    return Integer.parseInt(id.substring(1)) - 100;
  }

  /** From 2020-01-01, with noise of deviation 0.3 and a fifth of the stations missing each day. */
  public static List<Day> days(int count, boolean lasting, Signal signal) {
    Random random = new Random(count);
    List<Day> days = new ArrayList<>();
    double[] x = new double[STATIONS];
    for (int t = 0; t < count; t++) {
      int day = t;
      if (t == 0 || !lasting) {
        Arrays.setAll(x, s -> random.nextGaussian());
      }
      double level = 10 + random.nextGaussian();
      double tilt = random.nextGaussian();
      double[] y = new double[STATIONS];
      Arrays.setAll(
          y, s -> level + tilt * east(s) + signal.of(day, s, x[s]) + 0.3 * random.nextGaussian());
      Observations all =
          Observations.planar(
                  IntStream.range(0, STATIONS).mapToDouble(Records::east).toArray(),
                  IntStream.range(0, STATIONS).mapToDouble(Records::north).toArray(),
                  y)
              .withCovariate("x", x)
              .withIds(IntStream.range(0, STATIONS).mapToObj(Records::id).toList());
      int[] present = IntStream.range(0, STATIONS).filter(s -> random.nextInt(5) > 0).toArray();
      days.add(new Day(LocalDate.of(2020, 1, 1).plusDays(t).toString(), all.select(present)));
    }
    return days;
  }
}
