package org.shaplm.geometry.domain;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.linalg.Ranks;

/**
 * Finds sites so far from the others that they would stretch the plane and the mesh over empty
 * space. The network grows from its central sites by taking in whatever is near. Sites that are far
 * but have company are islands, and join it too, unless a slip of the pen explains them.
 */
@Internal
public final class RemoteSites {
  /** Fewer sites have no shape that one could stand out from. */
  private static final int LEAST_SITES = 10;

  /**
   * Gaps are in diameters of the network. A lone site needs a wide one: a town's stations may well
   * have one rural reference, and Spain's one on the Canaries.
   */
  private static final double LONE_GAP = 3;

  /** Nearer than this, a real island can mirror into the network, as the Chathams do. */
  private static final double SLIP_GAP = 1;

  /** Longitude and latitude of exactly 0 are hardly ever a place. */
  private static final double ZERO_GAP = 0.25;

  /** What may have put a site where it is. */
  public enum Cause {
    ZERO,
    SIGN,
    SWAP,
    UNKNOWN
  }

  /** A remote site, with its rows in ascending order. */
  public record Remote(int[] rows, Cause cause) {}

  private final Points sites;
  private final boolean geographic;

  /** The corners of a box in space around the network. */
  private final double[] low = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};

  private final double[] high = {-Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};

  private RemoteSites(Points sites, boolean geographic) {
    this.sites = sites;
    this.geographic = geographic;
  }

  /** The remote sites, whatever the rows' order. */
  public static List<Remote> of(Points rows, boolean geographic) {
    Sites distinct = rows.size() < LEAST_SITES ? null : Sites.of(rows);
    if (distinct == null || distinct.size() < LEAST_SITES) {
      return List.of();
    }
    RemoteSites search = new RemoteSites(distinct.points(), geographic);
    int[] siteOfRow = distinct.siteOfRow();
    return Arrays.stream(search.grow(search.seed()))
        .mapToObj(
            site ->
                new Remote(
                    IntStream.range(0, siteOfRow.length)
                        .filter(row -> siteOfRow[row] == site)
                        .toArray(),
                    search.cause(site)))
        .toList();
  }

  /** Starts with the nine tenths that are nearest to the median, and returns the others. */
  private int[] seed() {
    int n = sites.size();
    double[][] places = IntStream.range(0, n).mapToObj(this::place).toArray(double[][]::new);
    double[] centre = new double[3];
    Arrays.setAll(
        centre,
        axis -> Ranks.value(Arrays.stream(places).mapToDouble(p -> p[axis]).toArray(), n / 2));
    double[] distance = Arrays.stream(places).mapToDouble(p -> distance(p, centre)).toArray();
    double reach = Ranks.value(distance, n - 1 - Math.max(2, n / 10));
    IntPredicate central = site -> distance[site] <= reach;
    IntStream.range(0, n).filter(central).forEach(site -> include(places[site]));
    return IntStream.range(0, n).filter(central.negate()).toArray();
  }

  private int[] grow(int[] outer) {
    int[] left = outer;
    while (true) {
      int[] far = Arrays.stream(left).filter(this::isFar).toArray();
      int[] remote =
          far.length < left.length
              ? far
              : Arrays.stream(far)
                  .filter(site -> cause(site) != Cause.UNKNOWN || isLone(site, far))
                  .toArray();
      if (remote.length == left.length) {
        return remote;
      }
      Arrays.stream(left)
          .filter(site -> Arrays.binarySearch(remote, site) < 0)
          .forEach(site -> include(place(site)));
      left = remote;
    }
  }

  private boolean isFar(int site) {
    double gap = gap(place(site));
    return gap > ZERO_GAP * diameter()
        && gap
            > diameter()
                * switch (cause(site)) {
                  case ZERO -> ZERO_GAP;
                  case SIGN, SWAP -> SLIP_GAP;
                  case UNKNOWN -> LONE_GAP;
                };
  }

  private boolean isLone(int site, int[] others) {
    double[] place = place(site);
    return Arrays.stream(others)
        .noneMatch(
            other ->
                other != site
                    && distance(place, place(other)) < gap(place) / 2
                    && cause(other) == Cause.UNKNOWN);
  }

  private Cause cause(int site) {
    double x = sites.x()[site];
    double y = sites.y()[site];
    if (x == 0 && y == 0) {
      // The corner of a plot is a place.
      return geographic ? Cause.ZERO : Cause.UNKNOWN;
    }
    if (isBeside(-x, y) || isBeside(x, -y) || isBeside(-x, -y)) {
      return Cause.SIGN;
    }
    return isBeside(y, x) ? Cause.SWAP : Cause.UNKNOWN;
  }

  private boolean isBeside(double x, double y) {
    return !(geographic && Math.abs(y) > 90) && gap(place(x, y)) <= 0.05 * diameter();
  }

  private void include(double[] place) {
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], place[axis]);
      high[axis] = Math.max(high[axis], place[axis]);
    }
  }

  private double diameter() {
    return distance(low, high);
  }

  private double gap(double[] place) {
    double[] nearest = new double[3];
    Arrays.setAll(nearest, axis -> Math.max(low[axis], Math.min(high[axis], place[axis])));
    return distance(place, nearest);
  }

  private double[] place(int site) {
    return place(sites.x()[site], sites.y()[site]);
  }

  /** On the unit sphere, neither the antimeridian nor a pole parts neighbours. */
  private double[] place(double x, double y) {
    if (!geographic) {
      return new double[] {x, y, 0};
    }
    double lon = Math.toRadians(x);
    double lat = Math.toRadians(y);
    double cos = StrictMath.cos(lat);
    return new double[] {cos * StrictMath.cos(lon), cos * StrictMath.sin(lon), StrictMath.sin(lat)};
  }

  private static double distance(double[] a, double[] b) {
    double x = a[0] - b[0];
    double y = a[1] - b[1];
    double z = a[2] - b[2];
    return Math.sqrt(x * x + y * y + z * z);
  }
}
