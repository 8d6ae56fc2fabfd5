package org.shaplm.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.estimate.pool.Day;
import org.shaplm.geometry.Points;
import org.shaplm.model.Observations;

/**
 * Many days of 150 stations on the unit square, of which cloud hides 30% each day. The covariate
 * has variance 1 and range 0.1, the intercept variance 1 and range 1, the stations' effects a
 * deviation of 0.4 and the noise one of 0.6. The slope is about 1 and moves from day to day, and a
 * boundary is a wave at a random angle across which it jumps, as a rule by 0.4.
 */
@Internal
public enum ThinNetwork {
  BOUNDARY("One boundary", 40, 0.4, false),
  CHANGE("The boundary changes once", 80, 0.4, false),
  NONE("No boundary", 40, 0, false),
  NONE_LASTING("No boundary; the same covariate every day", 40, 0, true),
  DRIFT("No boundary; the slope drifts", 40, 0, false),
  BOUNDARY_LASTING("One boundary; the same covariate every day", 40, 0.4, true),
  STEEP_LASTING("A jump of 1.2; the same covariate every day", 40, 1.2, true);

  public static final int STATIONS = 150;
  private static final int HIDDEN = 45;
  private static final int CLOUDS = 3;
  private static final double EFFECT = 0.4;
  private static final double NOISE = 0.6;

  /**
   * One replicate. Stations are named by their numbers, and days by theirs from 1.
   *
   * @param region per day, then station
   * @param slope likewise
   * @param change the first day of the second boundary, counted from 0; past the last if there is
   *     none
   */
  public record Draw(
      List<Day> days, int[][] region, double[][] slope, double[] effect, int change) {}

  private final String title;
  private final int days;
  private final double jump;
  private final boolean lasting;

  ThinNetwork(String title, int days, double jump, boolean lasting) {
    this.title = title;
    this.days = days;
    this.jump = jump;
    this.lasting = lasting;
  }

  public String title() {
    return title + ", " + days + " days";
  }

  public Draw draw(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Points places =
        new Points(random.doubles(STATIONS).toArray(), random.doubles(STATIONS).toArray());
    double[] effect =
        DoubleStream.generate(() -> EFFECT * Noise.normal(random)).limit(STATIONS).toArray();
    double angle = 2 * Math.PI * random.nextDouble();
    int[] first = sides(places, angle, random);
    int[] second = sides(places, angle + Math.PI * (0.25 + 0.5 * random.nextDouble()), random);
    int change = this == CHANGE ? days / 4 + random.nextInt(days / 2) : days;
    double phase = 2 * Math.PI * random.nextDouble();
    double[] x = new GaussianField(0.1, random).at(places);
    Draw draw =
        new Draw(new ArrayList<>(), new int[days][], new double[days][STATIONS], effect, change);
    for (int t = 0; t < days; t++) {

      draw.region()[t] = jump == 0 ? new int[STATIONS] : t < change ? first : second;
      double overall =
          1 + 0.2 * StrictMath.sin(2 * Math.PI * t / 30 + phase) + 0.05 * Noise.normal(random);
      if (!lasting) {
        x = new GaussianField(0.1, random).at(places);
      }
      double[] y = new GaussianField(1, random).at(places);
      for (int s = 0; s < STATIONS; s++) {
        double drift = this == DRIFT ? drift(places.x()[s], places.y()[s], phase) : 0;
        draw.slope()[t][s] = overall + drift + jump * draw.region()[t][s];
        y[s] += effect[s] + x[s] * draw.slope()[t][s] + NOISE * Noise.normal(random);
      }
      Observations all =
          Observations.planar(places.x(), places.y(), y)
              .withCovariate("x", x)
              .withIds(IntStream.range(0, STATIONS).mapToObj(Integer::toString).toList());
      draw.days().add(new Day(Integer.toString(t + 1), all.select(clear(places, random))));
    }
    return draw;
  }

  /** It spans about twice the usual jump. */
  private static double drift(double x, double y, double phase) {
    return 0.4 * (StrictMath.sin(3 * x + phase) * StrictMath.cos(2.5 * y - phase) + x);
  }

  private static int[] sides(Points places, double angle, SplittableRandom random) {
    double shift = 0.2 * (random.nextDouble() - 0.5);
    double phase = 2 * Math.PI * random.nextDouble();
    int[] side = new int[STATIONS];
    for (int s = 0; s < STATIONS; s++) {
      double x = places.x()[s] - 0.5;
      double y = places.y()[s] - 0.5;
      double across = x * StrictMath.cos(angle) + y * StrictMath.sin(angle);
      double along = y * StrictMath.cos(angle) - x * StrictMath.sin(angle);
      side[s] = across > shift + 0.08 * StrictMath.sin(2 * Math.PI * along + phase) ? 1 : 0;
    }
    return side;
  }

  /** All stations but those nearest to the centres of a few clouds. */
  private static int[] clear(Points places, SplittableRandom random) {
    double[] distance = new double[STATIONS];
    Arrays.fill(distance, Double.POSITIVE_INFINITY);
    for (int cloud = 0; cloud < CLOUDS; cloud++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      Arrays.setAll(
          distance,
          s -> Math.min(distance[s], StrictMath.hypot(places.x()[s] - x, places.y()[s] - y)));
    }
    double edge = Arrays.stream(distance).sorted().toArray()[HIDDEN];
    return IntStream.range(0, STATIONS).filter(s -> distance[s] >= edge).toArray();
  }
}
