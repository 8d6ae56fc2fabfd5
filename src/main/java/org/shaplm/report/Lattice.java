package org.shaplm.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Nearly square cells over a view, numbered by rows from the bottom. */
record Lattice(View view, int columns, int rows) {
  static Lattice over(View view, int alongLongerSide) {
    double cell = view.longerSide() / alongLongerSide;
    return new Lattice(
        view,
        Math.max(2, (int) Math.round(view.width() / cell)),
        Math.max(2, (int) Math.round(view.height() / cell)));
  }

  int size() {
    return columns * rows;
  }

  double centreX(int cell) {
    return view.left() + (cell % columns + 0.5) * view.width() / columns;
  }

  double centreY(int cell) {
    int row = cell / columns;
    return view.bottom() + (row + 0.5) * view.height() / rows;
  }

  /** The cells that the lines pass through. */
  boolean[] crossedBy(List<double[]> lines) {
    boolean[] crossed = new boolean[size()];
    for (double[] line : lines) {
      for (int i = 0; i + 3 < line.length; i += 2) {
        double x = column(line[i]);
        double y = row(line[i + 1]);
        double dx = column(line[i + 2]) - x;
        double dy = row(line[i + 3]) - y;
        int steps = 1 + (int) (4 * (Math.abs(dx) + Math.abs(dy)));
        for (int step = 0; step <= steps; step++) {
          int column = (int) clamp(x + dx * step / steps, columns - 1);
          int row = (int) clamp(y + dy * step / steps, rows - 1);
          crossed[row * columns + column] = true;
        }
      }
    }
    return crossed;
  }

  /** The cells that hold any of the area inside the closed rings, by the even-odd rule. */
  boolean[] touchedBy(List<double[]> rings) {
    boolean[] touched = crossedBy(rings);
    boolean[] inside = enclosedBy(rings);
    for (int cell = 0; cell < touched.length; cell++) {
      touched[cell] |= inside[cell];
    }
    return touched;
  }

  /** The cells whose centres are inside. */
  boolean[] enclosedBy(List<double[]> rings) {
    boolean[] flips = new boolean[size()];
    for (double[] ring : rings) {
      for (int i = 0; i + 3 < ring.length; i += 2) {
        double from = row(ring[i + 1]) - 0.5;
        double to = row(ring[i + 3]) - 0.5;
        int end = (int) clamp(Math.ceil(Math.max(from, to)), rows);
        for (int row = (int) clamp(Math.ceil(Math.min(from, to)), rows); row < end; row++) {
          double x = ring[i] + (ring[i + 2] - ring[i]) * (row - from) / (to - from);
          flips[row * columns + (int) clamp(Math.ceil(column(x) - 0.5), columns - 1)] ^= true;
        }
      }
    }
    for (int cell = 1; cell < flips.length; cell++) {
      flips[cell] ^= flips[cell - 1];
    }
    return flips;
  }

  /**
   * Evaluates a surface at the chosen cells and their neighbours. The others repeat a value from
   * near by, since a spline is wild far beyond its mesh.
   */
  double[] evaluate(boolean[] chosen, DoubleBinaryOperator surface) {
    double[] values = new double[size()];
    boolean[] done = chosen.clone();
    int[] queue =
        Arrays.copyOf(IntStream.range(0, size()).filter(c -> chosen[c]).toArray(), size());
    int count = (int) IntStream.range(0, size()).filter(c -> chosen[c]).count();
    for (int at = 0; at < count; at++) {
      int cell = queue[at];
      if (chosen[cell]) {
        values[cell] = surface.applyAsDouble(centreX(cell), centreY(cell));
      }
      int left = cell % columns > 0 ? cell - 1 : -1;
      int right = (cell + 1) % columns > 0 ? cell + 1 : -1;
      for (int next : new int[] {left, right, cell - columns, cell + columns}) {
        if (next >= 0 && next < done.length && !done[next]) {
          done[next] = true;
          queue[count++] = next;
          values[next] =
              chosen[cell] ? surface.applyAsDouble(centreX(next), centreY(next)) : values[cell];
        }
      }
    }
    return values;
  }

  /** Interpolates between the values at the cells' centres. */
  double interpolate(double[] values, double x, double y) {
    double across = clamp(column(x) - 0.5, columns - 1);
    double up = clamp(row(y) - 0.5, rows - 1);
    int column = Math.min((int) across, columns - 2);
    int row = Math.min((int) up, rows - 2);
    int cell = row * columns + column;
    double lower = mix(values[cell], values[cell + 1], across - column);
    return mix(
        lower, mix(values[cell + columns], values[cell + columns + 1], across - column), up - row);
  }

  private double column(double x) {
    return (x - view.left()) / view.width() * columns;
  }

  private double row(double y) {
    return (y - view.bottom()) / view.height() * rows;
  }

  private static double mix(double from, double to, double share) {
    return from + (to - from) * share;
  }

  private static double clamp(double value, int most) {
    return Math.max(0, Math.min(most, value));
  }
}
