package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.Internal;

/** A k-d tree over points. Of points equally far away, the one with the lower number is nearer. */
@Internal
public final class SiteIndex implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LEAF = 8;
  private static final int MOST_CANDIDATES = 128;

  private final Points points;

  /** The tree is implicit: the middle of each range splits the rest. */
  private final int[] order;

  private final boolean[] splitsX;

  public SiteIndex(Points points) {
    this.points = points;
    this.order = IntStream.range(0, points.size()).toArray();
    this.splitsX = new boolean[order.length];
    build(0, order.length, Box.of(points));
  }

  public int nearest(double x, double y) {
    return nearest(x, y, 1)[0];
  }

  /** The k nearest points, or all if there are fewer, nearest first. */
  public int[] nearest(double x, double y, int k) {
    Search search = new Search(x, y, Math.min(k, order.length));
    if (search.found.length > 0) {
      search.visit(0, order.length, 0, 0);
    }
    return search.sorted();
  }

  /** The nearest point that is not across a hole or a bay, or the nearest if none close by is. */
  public int nearest(double x, double y, Domain domain) {
    int tried = 0;
    for (int k = 1; ; k = Math.min(MOST_CANDIDATES, 12 * k)) {
      int[] near = nearest(x, y, k);
      for (; tried < near.length; tried++) {
        if (!domain.separates(x, y, points.x()[near[tried]], points.y()[near[tried]])) {
          return near[tried];
        }
      }
      if (k == MOST_CANDIDATES) {
        return near[0];
      }
    }
  }

  /** All that the search with a domain may try, from any place within a radius of this one. */
  public int[] candidates(double x, double y, double radius) {
    int[] near = nearest(x, y, MOST_CANDIDATES);
    double farthest = Math.sqrt(squaredDistance(near[near.length - 1], x, y));
    return within(x, y, (farthest + 2 * radius) * (1 + 1e-9));
  }

  /** The points at most a radius away, in an order that depends only on the index. */
  public int[] within(double x, double y, double radius) {
    IntStream.Builder found = IntStream.builder();
    collect(0, order.length, x, y, radius, found);
    return found.build().toArray();
  }

  private void collect(int from, int to, double x, double y, double radius, IntStream.Builder out) {
    if (to - from <= LEAF) {
      for (int at = from; at < to; at++) {
        if (squaredDistance(order[at], x, y) <= radius * radius) {
          out.add(order[at]);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double offset = offset(middle, x, y);
    if (offset <= radius) {
      collect(from, middle, x, y, radius, out);
    }
    collect(middle, middle + 1, x, y, radius, out);
    if (-offset <= radius) {
      collect(middle + 1, to, x, y, radius, out);
    }
  }

  private double offset(int middle, double x, double y) {
    return splitsX[middle] ? x - points.x()[order[middle]] : y - points.y()[order[middle]];
  }

  private double squaredDistance(int point, double x, double y) {
    double dx = points.x()[point] - x;
    double dy = points.y()[point] - y;
    return dx * dx + dy * dy;
  }

  private void build(int from, int to, Box box) {
    if (to - from <= LEAF) {
      return;
    }
    int middle = (from + to) >>> 1;
    splitsX[middle] = box.maxX() - box.minX() >= box.maxY() - box.minY();
    double[] key = splitsX[middle] ? points.x() : points.y();
    select(key, from, to - 1, middle);
    double cut = key[order[middle]];
    if (splitsX[middle]) {
      build(from, middle, new Box(box.minX(), box.minY(), cut, box.maxY()));
      build(middle + 1, to, new Box(cut, box.minY(), box.maxX(), box.maxY()));
    } else {
      build(from, middle, new Box(box.minX(), box.minY(), box.maxX(), cut));
      build(middle + 1, to, new Box(box.minX(), cut, box.maxX(), box.maxY()));
    }
  }

  /** Hoare's selection, with scattered pivots because the points often come sorted. */
  private void select(double[] key, int first, int last, int rank) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = key[order[low + Math.floorMod((low + high) * 0x9E3779B1, high - low + 1)]];
      int i = low;
      int j = high;
      while (i <= j) {
        while (key[order[i]] < pivot) {
          i++;
        }
        while (key[order[j]] > pivot) {
          j--;
        }
        if (i <= j) {
          int swapped = order[i];
          order[i++] = order[j];
          order[j--] = swapped;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }

  /** The best points so far, in a heap with the farthest on top. */
  private final class Search {
    private final double x;
    private final double y;
    private final int[] found;
    private final double[] squared;

    Search(double x, double y, int k) {
      this.x = x;
      this.y = y;
      this.found = new int[k];
      this.squared = new double[k];
      Arrays.fill(found, order.length - 1);
      Arrays.fill(squared, Double.POSITIVE_INFINITY);
    }

    /** The range's cell is dx and dy away. */
    void visit(int from, int to, double dx, double dy) {
      if (dx * dx + dy * dy > squared[0]) {
        return;
      }
      if (to - from <= LEAF) {
        for (int at = from; at < to; at++) {
          offer(order[at]);
        }
        return;
      }
      int middle = (from + to) >>> 1;
      double offset = offset(middle, x, y);
      boolean low = offset < 0;
      visit(low ? from : middle + 1, low ? middle : to, dx, dy);
      offer(order[middle]);
      visit(
          low ? middle + 1 : from,
          low ? to : middle,
          splitsX[middle] ? offset : dx,
          splitsX[middle] ? dy : offset);
    }

    int[] sorted() {
      for (int size = found.length - 1; size > 0; size--) {
        int farthest = found[0];
        sink(found[size], squared[size], size);
        found[size] = farthest;
      }
      return found;
    }

    private void offer(int point) {
      double distance = squaredDistance(point, x, y);
      if (nearer(point, distance, 0)) {
        sink(point, distance, found.length);
      }
    }

    private boolean nearer(int point, double distance, int slot) {
      return distance < squared[slot] || (distance == squared[slot] && point < found[slot]);
    }

    private void sink(int point, double distance, int size) {
      int slot = 0;
      for (int child = 1; child < size; child = 2 * slot + 1) {
        boolean right = child + 1 < size && nearer(found[child], squared[child], child + 1);
        int farther = right ? child + 1 : child;
        if (!nearer(point, distance, farther)) {
          break;
        }
        found[slot] = found[farther];
        squared[slot] = squared[farther];
        slot = farther;
      }
      found[slot] = point;
      squared[slot] = distance;
    }
  }
}
