package org.shaplm.io.crs;

import java.util.Locale;
import java.util.Optional;
import org.shaplm.Internal;

/** The way from one system to another, for single points. For one thread. */
@Internal
public final class Reprojection {
  /** In metres. Datums of today lie this close to each other. */
  private static final double DATUM_BLUR = 5;

  private final String names;
  private final CoordinateSystem source;
  private final CoordinateSystem target;

  public Reprojection(String source, String target) {
    names = source + " to " + target;
    this.source = CoordinateSystem.of(source);
    this.target = CoordinateSystem.of(target);
  }

  public boolean fromDegrees() {
    return source.isGeographic();
  }

  public boolean toDegrees() {
    return target.isGeographic();
  }

  /** Roughly, how long one unit of the source is in the target. */
  public double targetUnitsPerSourceUnit() {
    return source.metresPerUnit() / target.metresPerUnit();
  }

  /** The point's x and y; empty if either system has no such place. */
  public Optional<double[]> apply(double x, double y) {
    if (fromDegrees() && !couldBeDegrees(x, y)) {
      return Optional.empty();
    }
    double[][] moved = source.transform(new double[] {x}, new double[] {y}, target);
    double east = moved[0][0];
    // Between datums a longitude keeps its turn, since 182 tells which way a side runs.
    east = fromDegrees() && toDegrees() ? east + 360 * Math.rint((x - east) / 360) : east;
    return Double.isFinite(east + moved[1][0])
        ? Optional.of(new double[] {east, moved[1][0]})
        : Optional.empty();
  }

  /** What to tell the user where the datum shift is coarse. */
  public Optional<String> warning() {
    double metres = source.disagreement() + target.disagreement();
    return metres <= DATUM_BLUR
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "from %s our datum shift may differ from PROJ's by %.0f m. If that matters,"
                    + " reproject it with ogr2ogr -t_srs.",
                names,
                metres));
  }

  public static boolean couldBeDegrees(double x, double y) {
    return Math.abs(x) <= 360 && Math.abs(y) <= 90.000001;
  }
}
