package org.shaplm.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Takes the step out of a map at a cloud's edge. The main model's difference from the {@link
 * Fallback} at the clear pixels along the edge is carried into the cloud, and fades there. A
 * pixel's shift does not depend on which others were asked for. For one thread.
 *
 * @since 1.1
 */
public final class CloudEdges {
  /** In pixels. Fewer would leave part of the step; the cost goes as the square of the most. */
  private static final double LEAST_REACH = 6;

  private static final double MOST_REACH = 32;

  /**
   * Over the reach, the weight of no shift at all. Behind a straight edge it leaves nearly all of
   * the difference at the first pixel and under half midway. A lone clear pixel fades sooner.
   */
  private static final double FADE = 2;

  /** Enough for a band of tiles, so that each row's edges are found once. */
  private static final int ROWS_KEPT = 640;

  private final int width;
  private final int height;
  private final IntFunction<Row> source;
  private final double reach;
  private final int side;
  private final double[][] weight;
  private final Map<Integer, Row> rows = new HashMap<>();
  private final Map<Integer, Edge> edges = new HashMap<>();
  private Edge[] window = {};
  private int windowRow = -1;

  /** One row of a grid. A pixel that gets no prediction is neither clear nor cloud. */
  public interface Row {
    boolean isClear(int column);

    boolean isCloud(int column);

    Step step(int column);
  }

  /**
   * What a clear pixel's covariates change.
   *
   * @param difference the prediction with them, less that without the optional ones
   * @param standardError of the latter
   */
  public record Step(double difference, double standardError) {
    /**
     * Falls steeply beyond the fallback's interval. Such a pixel is likely a cloud that the mask
     * missed, and must not spread.
     */
    private double trust() {
      double size = difference / (2 * standardError);
      return difference == 0 ? 1 : 1 / (1 + StrictMath.pow(size, 6));
    }
  }

  /** A row's clear pixels that touch cloud, from left to right. */
  private record Edge(int[] column, double[] difference, double[] trust) {}

  /**
   * Reads rows as they are needed.
   *
   * @param spacing the stations' typical distance, in pixels. Beyond it they know the difference
   *     themselves, so it is carried no further.
   */
  public CloudEdges(int width, int height, double spacing, IntFunction<Row> source) {
    this.width = width;
    this.height = height;
    this.source = source;
    reach = spacing > LEAST_REACH ? Math.min(spacing, MOST_REACH) : LEAST_REACH;
    side = (int) reach;
    weight = new double[side + 1][side + 1];
    for (int down = 0; down <= side; down++) {
      for (int across = 0; across <= side; across++) {
        double square = Math.max(1, down * down + across * across);
        double taper = Math.max(0, 1 - square / (reach * reach));
        weight[down][across] = taper * taper / square;
      }
    }
  }

  /** What to add to the fallback's prediction and interval at a pixel under cloud. */
  public double shift(int column, int row) {
    int top = Math.max(0, row - side);
    if (row != windowRow) {
      if (edges.size() > ROWS_KEPT) {
        edges.keySet().removeIf(other -> Math.abs(other - row) > ROWS_KEPT / 2);
      }
      window =
          IntStream.rangeClosed(top, Math.min(height - 1, row + side))
              .mapToObj(other -> edges.computeIfAbsent(other, this::edge))
              .toArray(Edge[]::new);
      windowRow = row;
    }
    double sum = 0;
    double total = FADE / reach;
    for (int r = 0; r < window.length; r++) {
      int[] columns = window[r].column();
      double[] weights = weight[Math.abs(top + r - row)];
      int found = Arrays.binarySearch(columns, column - side);
      for (int i = found < 0 ? -found - 1 : found;
          i < columns.length && columns[i] <= column + side;
          i++) {
        double share = weights[Math.abs(columns[i] - column)] * window[r].trust()[i];
        sum += share * window[r].difference()[i];
        total += share;
      }
    }
    return sum / total;
  }

  private Edge edge(int index) {
    rows.keySet().removeIf(other -> Math.abs(other - index) > 1);
    Row above = rows.computeIfAbsent(Math.max(0, index - 1), source::apply);
    Row row = rows.computeIfAbsent(index, source::apply);
    Row below = rows.computeIfAbsent(Math.min(height - 1, index + 1), source::apply);
    int[] columns =
        IntStream.range(0, width)
            .filter(row::isClear)
            .filter(
                c ->
                    above.isCloud(c)
                        || below.isCloud(c)
                        || row.isCloud(Math.max(0, c - 1))
                        || row.isCloud(Math.min(width - 1, c + 1)))
            .toArray();
    Edge edge = new Edge(columns, new double[columns.length], new double[columns.length]);
    for (int i = 0; i < columns.length; i++) {
      // A speck in a cloud says less than a straight edge, where six of nine pixels are clear.
      int clear = 0;
      for (int c = columns[i] - 1; c <= columns[i] + 1; c++) {
        for (Row near : List.of(above, row, below)) {
          clear += near.isClear(Math.max(0, Math.min(width - 1, c))) ? 1 : 0;
        }
      }
      Step step = row.step(columns[i]);
      edge.difference()[i] = step.difference();
      edge.trust()[i] = step.trust() * Math.min(1, clear / 6.0);
    }
    return edge;
  }
}
