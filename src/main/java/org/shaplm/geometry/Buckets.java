package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A square grid whose cells list, in rising order, the items whose boxes touch them. */
final class Buckets implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double minX;
  private final double minY;
  private final double cellsPerUnit;
  private final int side;
  private final int[] start;
  private final int[] items;

  Buckets(Box extent, int side, List<Box> boxes) {
    this.minX = extent.minX();
    this.minY = extent.minY();
    this.side = side;
    this.cellsPerUnit = side / extent.longerSide();
    this.start = new int[side * side + 1];
    for (Box box : boxes) {
      for (int cell : cells(box)) {
        start[cell + 1]++;
      }
    }
    for (int cell = 0; cell < side * side; cell++) {
      start[cell + 1] += start[cell];
    }
    this.items = new int[start[side * side]];
    int[] next = Arrays.copyOf(start, side * side);
    for (int item = 0; item < boxes.size(); item++) {
      for (int cell : cells(boxes.get(item))) {
        items[next[cell]++] = item;
      }
    }
  }

  private int[] cells(Box box) {
    int first = cell(box.minX(), box.minY());
    int width = column(box.maxX()) - column(box.minX()) + 1;
    int[] cells = new int[width * (row(box.maxY()) - row(box.minY()) + 1)];
    Arrays.setAll(cells, i -> first + i / width * side + i % width);
    return cells;
  }

  int side() {
    return side;
  }

  int column(double x) {
    return Math.max(0, Math.min(side - 1, (int) ((x - minX) * cellsPerUnit)));
  }

  int row(double y) {
    return Math.max(0, Math.min(side - 1, (int) ((y - minY) * cellsPerUnit)));
  }

  int cell(double x, double y) {
    return row(y) * side + column(x);
  }

  double centreX(int cell) {
    return minX + (cell % side + 0.5) / cellsPerUnit;
  }

  double centreY(int cell) {
    return minY + (Math.floorDiv(cell, side) + 0.5) / cellsPerUnit;
  }

  /** A cell's items are at the positions from its start up to the next cell's. */
  int start(int cell) {
    return start[cell];
  }

  int item(int position) {
    return items[position];
  }
}
