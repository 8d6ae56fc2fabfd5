package org.shaplm.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;

/**
 * A domain within the unit square, and the true clusters on it. Each layout has two patterns, which
 * the covariates take in turn. Every cluster is connected.
 */
@Internal
public enum Layout {
  /** Li and Sang's four diagonal bands, and their disc between four corners. */
  PAPER(new double[] {1, -0.5, 0.5, -1}, new double[] {0.5, 1, -1, -0.5, -1.5}),
  /** Three bands with wavy borders, and three arms of a spiral. */
  CURVED(new double[] {1, -0.5, 0.5}, new double[] {1, -1, 0}),
  /** A disc in a ring, and two separate islands, each on a background. */
  NESTED(new double[] {1, -1, 0.5}, new double[] {1, -1.5, -0.5}),
  /** Two arms that differ across a narrow gap, in their slopes and in the intercept. */
  HORSESHOE(new double[] {1, 0, -1}, new double[] {-1, 0.5, 1.5}),
  /** A square with a round hole: three sectors around it, and two halves. */
  HOLE(new double[] {1, -1, 0}, new double[] {0.5, -1}),
  /** One slope everywhere. */
  NONE(new double[] {1}, new double[] {-0.5}),
  /** Slopes that drift in waves, with no jump. */
  SMOOTH(new double[] {0}, new double[] {0}),
  /** Slopes that drift, and jump by 1 on a central disc. */
  MIXED(new double[] {0, 1}, new double[] {0, 1}),
  /** The paper's slopes, and an intercept with six regions that follow neither. */
  REGIONS(new double[] {1, -0.5, 0.5, -1}, new double[] {0.5, 1, -1, -0.5, -1.5});

  private static final double HALF_GAP = 0.05;
  private static final double HOLE_RADIUS = 0.16;
  private static final double DISC_RADIUS = 0.25;
  private static final List<Double> REGION_LEVELS = List.of(-1.5, 0.9, -0.3, 0.3, -0.9, 1.5);

  @SuppressWarnings("ImmutableEnumChecker")
  private final double[][] slopes;

  Layout(double[] first, double[] second) {
    slopes = new double[][] {first, second};
  }

  public int clusterCount(int covariate) {
    return slopes[covariate % 2].length;
  }

  public double slope(int covariate, int cluster) {
    return slopes[covariate % 2][cluster];
  }

  /** The true cluster of a covariate at a place; both count from 0. */
  public int cluster(int covariate, double x, double y) {
    boolean first = covariate % 2 == 0;
    double radius = distance(x - 0.5, y - 0.5);
    return switch (this) {
      case PAPER, REGIONS -> first ? band(y - x, 0.5, 0, -0.5) : discAndCorners(radius, x, y);
      case CURVED ->
          first
              ? band(y - 0.12 * StrictMath.sin(2 * Math.PI * x), 0.67, 0.33)
              : sector(x, y, 3 * radius);
      case NESTED -> first ? 2 - band(radius, 0.4, 0.22) : islands(x, y);
      case HORSESHOE -> arms(x, y, first ? 0.4 : 0.65);
      case HOLE -> first ? sector(x, y, 0.5) : band(x + 0.4 * y, 0.7);
      case MIXED -> radius <= DISC_RADIUS ? 1 : 0;
      case NONE, SMOOTH -> 0;
    };
  }

  /**
   * What a covariate's slope has at a place, on top of its cluster's.
   *
   * @since 1.1
   */
  public double drift(int covariate, double x, double y) {
    return switch (this) {
      case SMOOTH -> StrictMath.sin(3 * x + covariate) * StrictMath.cos(2.5 * y - covariate) + x;
      case MIXED -> 1.2 * x + 0.5 * StrictMath.sin(4 * y + covariate);
      default -> 0;
    };
  }

  public Outline outline() {
    double[] square = {0, 0, 1, 0, 1, 1, 0, 1};
    if (this == HORSESHOE) {
      DoubleStream outer = Arrays.stream(arc(0.5, 0.25, 0.75, 12));
      double low = 0.5 - HALF_GAP;
      double high = 0.5 + HALF_GAP;
      DoubleStream arms = DoubleStream.of(1, 0, 1, low, 0.35, low, 0.35, high, 1, high, 1, 1);
      return Outline.polygon(DoubleStream.concat(outer, arms).toArray());
    }
    return this == HOLE
        ? Outline.polygon(square, arc(HOLE_RADIUS, 0, 23.0 / 24, 23))
        : Outline.polygon(square);
  }

  /** What the layout adds to the random intercept: its regions, or the horseshoe's ramp. */
  double trend(double x, double y) {
    if (this == REGIONS) {
      return REGION_LEVELS.get(band(x + 0.3 * y, 0.85, 0.45) + 3 * band(y + 0.4 * x, 0.65));
    }
    return this == HORSESHOE ? StrictMath.atan2(y - 0.5, 0.35 - x) / 2 : 0;
  }

  /** How many of the falling limits a value does not exceed. */
  private static int band(double value, double... limits) {
    int band = 0;
    while (band < limits.length && value <= limits[band]) {
      band++;
    }
    return band;
  }

  private static int discAndCorners(double radius, double x, double y) {
    return radius <= 0.3 ? 0 : 1 + (x > 0.5 ? 1 : 0) + (y > 0.5 ? 0 : 2);
  }

  private static int sector(double x, double y, double twist) {
    double turns = (StrictMath.atan2(y - 0.5, x - 0.5) + twist) / (2 * Math.PI);
    return Math.floorMod((int) Math.floor(3 * turns), 3);
  }

  private static int islands(double x, double y) {
    if (distance(x - 0.3, y - 0.7) < 0.2) {
      return 0;
    }
    return Math.max(Math.abs(x - 0.7), Math.abs(y - 0.3)) < 0.18 ? 1 : 2;
  }

  private static int arms(double x, double y, double start) {
    if (x < start) {
      return 1;
    }
    return y > 0.5 ? 0 : 2;
  }

  private static double distance(double dx, double dy) {
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** An arc about the square's centre, between two fractions of a turn. */
  private static double[] arc(double radius, double from, double to, int sides) {
    double[] ring = new double[2 * sides + 2];
    for (int i = 0; i <= sides; i++) {
      double angle = 2 * Math.PI * (from + (to - from) * i / sides);
      ring[2 * i] = 0.5 + radius * StrictMath.cos(angle);
      ring[2 * i + 1] = 0.5 + radius * StrictMath.sin(angle);
    }
    return ring;
  }
}
