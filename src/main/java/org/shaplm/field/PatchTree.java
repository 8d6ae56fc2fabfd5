package org.shaplm.field;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.geometry.Box;
import org.shaplm.geometry.Points;

/**
 * A quadtree whose leaves overlap, with weights that change smoothly and add up to 1. A leaf is
 * split while it and its margin hold too many sites, so leaves shrink on approaching dense data.
 */
final class PatchTree {
  /** A leaf reaches this many half-widths from its centre. */
  private static final double REACH = 1.5;

  private static final int MAX_DEPTH = 28;

  /** Is told of each leaf that reaches a point, with a weight that is not yet normalised. */
  @FunctionalInterface
  interface Visitor {
    void visit(int leaf, double x, double y, double weight);
  }

  private final Points sites;
  private final int capacity;
  private final double centreX;
  private final double centreY;
  private final double half;

  /** Per node, the first of its four children, or 0 at a leaf. */
  private int[] children = new int[16];

  private int size = 1;

  PatchTree(Points sites, int capacity) {
    this.sites = sites;
    this.capacity = capacity;
    Box box = Box.of(sites);
    centreX = (box.minX() + box.maxX()) / 2;
    centreY = (box.minY() + box.maxY()) / 2;
    // A pooled day may have a single site.
    half = Math.max(1e-9, box.longerSide() / 2);
    split(0, centreX, centreY, half, IntStream.range(0, sites.size()).toArray(), 0);
  }

  private void split(int node, double x, double y, double radius, int[] candidates, int depth) {
    int[] reached = new int[candidates.length];
    int count = 0;
    for (int site : candidates) {
      if (Math.abs(sites.x()[site] - x) < REACH * radius
          && Math.abs(sites.y()[site] - y) < REACH * radius) {
        reached[count++] = site;
      }
    }
    if (count <= capacity || depth == MAX_DEPTH) {
      return;
    }
    int first = size;
    size += 4;
    children = size > children.length ? Arrays.copyOf(children, 2 * size) : children;
    children[node] = first;
    reached = Arrays.copyOf(reached, count);
    for (int c = 0; c < 4; c++) {
      double r = radius / 2;
      split(first + c, x + (c % 2 == 0 ? -r : r), y + (c < 2 ? -r : r), r, reached, depth + 1);
    }
  }

  /** A point beyond the tree has the leaves of the nearest point in it. */
  void visit(double u, double v, Visitor visitor) {
    double x = Math.max(centreX - half, Math.min(centreX + half, u));
    double y = Math.max(centreY - half, Math.min(centreY + half, v));
    visit(0, centreX, centreY, half, x, y, visitor);
  }

  private void visit(
      int node, double x, double y, double radius, double u, double v, Visitor visitor) {
    if (children[node] == 0) {
      visitor.visit(node, x, y, taper((u - x) / radius) * taper((v - y) / radius));
      return;
    }
    double r = radius / 2;
    int left = Math.abs(u - (x - r)) < REACH * r ? 0 : 1;
    int right = Math.abs(u - (x + r)) < REACH * r ? 1 : 0;
    int bottom = Math.abs(v - (y - r)) < REACH * r ? 0 : 1;
    int top = Math.abs(v - (y + r)) < REACH * r ? 1 : 0;
    for (int row = bottom; row <= top; row++) {
      for (int column = left; column <= right; column++) {
        int child = children[node] + 2 * row + column;
        visit(child, x + (2 * column - 1) * r, y + (2 * row - 1) * r, r, u, v, visitor);
      }
    }
  }

  /** 1 near the centre, a half on the leaf's edge, and 0 at its reach, with a continuous slope. */
  private static double taper(double offset) {
    double t = Math.min(1, (REACH - Math.abs(offset)) / (2 * (REACH - 1)));
    return t * t * (3 - 2 * t);
  }
}
