package org.shaplm.field;

import java.util.Arrays;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;

/**
 * The sites in the space where fields measure distance. Longitude and latitude go back onto their
 * sphere, since no plane holds the world and chords keep a covariance valid.
 *
 * <p>Sites come along a Hilbert curve. Runs of them are therefore compact and serve as a search
 * tree, and every 2^k-th site is an evenly thinned network.
 */
@Internal
public final class SiteSpace {
  private static final double EARTH_RADIUS_KM = 6371.0088;
  private static final int LEAF = 8;

  private final Plane plane;
  private final Points sites;
  private final Stretch stretch;
  private final double[] xyz;
  private final int leaves;

  /** For each node of a binary heap, the least and then the greatest of each coordinate. */
  private final double[] boxes;

  public SiteSpace(Plane plane, Points sites, Stretch stretch) {
    this.stretch = stretch;
    this.plane = plane;
    this.sites = sites;
    xyz = new double[3 * sites.size()];
    leaves = Math.max(1, Integer.highestOneBit(2 * sites.size() - 1) / LEAF);
    boxes = new double[12 * leaves];
    Arrays.setAll(boxes, i -> i % 6 < 3 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    for (int site = 0; site < sites.size(); site++) {
      double[] point = embed(sites.x()[site], sites.y()[site]);
      System.arraycopy(point, 0, xyz, 3 * site, 3);
      enclose(leaves + site / LEAF, point, 0, 0);
    }
    for (int node = 2 * leaves - 1; node > 1; node--) {
      enclose(node / 2, boxes, 6 * node, 6 * node + 3);
    }
  }

  private void enclose(int node, double[] values, int least, int greatest) {
    for (int axis = 0; axis < 3; axis++) {
      int at = 6 * node + axis;
      boxes[at] = Math.min(boxes[at], values[least + axis]);
      boxes[at + 3] = Math.max(boxes[at + 3], values[greatest + axis]);
    }
  }

  public SiteSpace with(Stretch other) {
    return other.equals(stretch) ? this : new SiteSpace(plane, sites, other);
  }

  public Stretch stretch() {
    return stretch;
  }

  /** In the working plane. */
  public Points sites() {
    return sites;
  }

  /** The median distance from a site to the nearest other one, over a sample of them. */
  public double spacing() {
    int step = 1 + sites.size() / 1000;
    double[] gaps = new double[(sites.size() + step - 1) / step];
    for (int i = 0; i < gaps.length; i++) {
      double[] point = point(i * step);
      gaps[i] = distance(point, nearest(point, 2, 1, Integer.MAX_VALUE)[1]);
    }
    Arrays.sort(gaps);
    return gaps[gaps.length / 2];
  }

  /** Undoes Lambert's projection, about its own centre and in working units. */
  double[] embed(double u, double v) {
    if (!plane.geographic()) {
      return stretch.apply(u, v, 0);
    }
    double radius = EARTH_RADIUS_KM / plane.scale();
    double east = plane.originX() / plane.scale() + u;
    double north = plane.originY() / plane.scale() + v;
    double squared = Math.min(4, (east * east + north * north) / (radius * radius));
    double shrink = Math.sqrt(1 - squared / 4);
    return stretch.apply(east * shrink, north * shrink, radius * squared / 2);
  }

  double[] point(int site) {
    return Arrays.copyOfRange(xyz, 3 * site, 3 * site + 3);
  }

  /** Writes a site's coordinates into one array for each axis. */
  void copy(int site, double[][] axes, int index) {
    axes[0][index] = xyz[3 * site];
    axes[1][index] = xyz[3 * site + 1];
    axes[2][index] = xyz[3 * site + 2];
  }

  double distance(double[] point, int site) {
    return Math.sqrt(squared(point, 0, site));
  }

  boolean separated(Domain barrier, int first, int second) {
    double[] x = sites.x();
    double[] y = sites.y();
    return barrier.separates(x[first], y[first], x[second], y[second]);
  }

  private double squared(double[] point, int at, int site) {
    double dx = xyz[3 * site] - point[at];
    double dy = xyz[3 * site + 1] - point[at + 1];
    double dz = xyz[3 * site + 2] - point[at + 2];
    return dx * dx + dy * dy + dz * dz;
  }

  /**
   * Up to {@code count} sites, nearest first, of those whose number is a multiple of the stride.
   *
   * @param stride a power of two
   * @param before from this site on, only multiples of twice the stride count
   */
  int[] nearest(double[] point, int count, int stride, int before) {
    return nearest(point, count, stride, before, new int[0]);
  }

  /** The same, and sooner, given sites nearby that are known to count. */
  int[] nearest(double[] point, int count, int stride, int before, int[] known) {
    Search search = new Search(point, count, stride, before);
    if (known.length >= count) {
      double farthest = 0;
      for (int site : known) {
        farthest = Math.max(farthest, squared(point, 0, site));
      }
      search.bound = Math.nextUp(farthest);
    }
    search.visit(1, 0, leaves * LEAF);
    return search.size == count ? search.found : Arrays.copyOf(search.found, search.size);
  }

  private final class Search {
    private final double[] point;
    private final int stride;
    private final int before;
    private final int[] found;
    private final double[] squares;
    private int size;
    private double bound = Double.POSITIVE_INFINITY;

    Search(double[] point, int count, int stride, int before) {
      this.point = point;
      this.stride = stride;
      this.before = before;
      found = new int[count];
      squares = new double[count];
    }

    void visit(int node, int from, int length) {
      if (length / LEAF <= stride) {
        int end = Math.min(from + length, sites.size());
        for (int site = from; site < end; site += stride) {
          if (site < before || (site & stride) == 0) {
            offer(site, squared(point, 0, site));
          }
        }
        return;
      }
      double left = toBox(2 * node);
      double right = toBox(2 * node + 1);
      int first = left <= right ? 0 : 1;
      if (Math.min(left, right) < bound) {
        visit(2 * node + first, from + first * length / 2, length / 2);
      }
      if (Math.max(left, right) < bound) {
        visit(2 * node + 1 - first, from + (1 - first) * length / 2, length / 2);
      }
    }

    private double toBox(int node) {
      double sum = 0;
      for (int axis = 0; axis < 3; axis++) {
        double below = boxes[6 * node + axis] - point[axis];
        double above = point[axis] - boxes[6 * node + 3 + axis];
        // Whichever is positive, if either is, without a branch to mispredict.
        double gap = ((below + Math.abs(below)) + (above + Math.abs(above))) / 2;
        sum += gap * gap;
      }
      return sum;
    }

    private void offer(int site, double square) {
      if (square >= bound) {
        return;
      }
      int at = size < found.length ? size++ : size - 1;
      for (; at > 0 && squares[at - 1] > square; at--) {
        found[at] = found[at - 1];
        squares[at] = squares[at - 1];
      }
      found[at] = site;
      squares[at] = square;
      bound = size == found.length ? squares[size - 1] : bound;
    }
  }
}
