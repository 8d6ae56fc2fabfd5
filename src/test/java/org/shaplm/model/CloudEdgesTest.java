package org.shaplm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CloudEdgesTest {
  private static final int WIDTH = 60;
  private static final int HEIGHT = 1500;
  private static final double REACH = 12.5;

  private static CloudEdges edges(BiPredicate<Integer, Integer> cloud, DoubleBinaryOperator value) {
    return new CloudEdges(
        WIDTH,
        HEIGHT,
        REACH,
        row ->
            new CloudEdges.Row() {
              @Override
              public boolean isClear(int column) {
                return !cloud.test(column, row);
              }

              @Override
              public boolean isCloud(int column) {
                return cloud.test(column, row);
              }

              @Override
              public CloudEdges.Step step(int column) {
                return new CloudEdges.Step(value.applyAsDouble(column, row), 1);
              }
            });
  }

  @Test
  void theShiftStartsAtTheEdgesDifferenceAndFadesToNothing() {
    CloudEdges edges = edges((column, row) -> column > 20, (column, row) -> 1);
    double before = 1;
    for (int column = 21; column < WIDTH; column++) {
      double shift = edges.shift(column, 100);
      assertThat(before - shift).isBetween(0.0, 0.15);
      before = shift;
    }
    assertThat(edges.shift(21, 100)).isGreaterThan(0.9);
    assertThat(edges.shift(33, 100)).isZero();
  }

  @Test
  void pixelsInAnyOrderGetTheSumOverAllEdges() {
    Random random = new Random(1);
    boolean[][] cloud = new boolean[HEIGHT][WIDTH];
    for (int row = 0; row < HEIGHT; row++) {
      for (int column = 0; column < WIDTH; column++) {
        cloud[row][column] = Math.sin(row / 9.0) + Math.cos(column / 7.0) > random.nextDouble();
      }
    }
    BiPredicate<Integer, Integer> isCloud =
        (c, r) -> c >= 0 && r >= 0 && c < WIDTH && r < HEIGHT && cloud[r][c];
    CloudEdges edges = edges(isCloud, (column, row) -> Math.sin(column * row));
    for (int trial = 0; trial < 100; trial++) {
      int column = random.nextInt(WIDTH);
      int row = trial < 2 ? trial * (HEIGHT - 1) : random.nextInt(HEIGHT);
      double sum = 0;
      double total = 2 / REACH;
      for (int r = 0; r < HEIGHT; r++) {
        for (int c = 0; c < WIDTH; c++) {
          double square = Math.max(1, (r - row) * (r - row) + (c - column) * (c - column));
          if (square < REACH * REACH
              && !cloud[r][c]
              && (isCloud.test(c - 1, r)
                  || isCloud.test(c + 1, r)
                  || isCloud.test(c, r - 1)
                  || isCloud.test(c, r + 1))) {
            double weight =
                Math.pow(1 - square / (REACH * REACH), 2)
                    / square
                    * Math.min(1, clearAround(cloud, c, r) / 6.0)
                    / (1 + Math.pow(Math.sin((double) c * r) / 2, 6));
            sum += weight * Math.sin((double) c * r);
            total += weight;
          }
        }
      }
      assertThat(edges.shift(column, row)).isCloseTo(sum / total, within(1e-12));
    }
  }

  private static long clearAround(boolean[][] cloud, int column, int row) {
    return IntStream.range(0, 9)
        .filter(
            k ->
                !cloud[Math.max(0, Math.min(HEIGHT - 1, row + k / 3 - 1))][
                    Math.max(0, Math.min(WIDTH - 1, column + k % 3 - 1))])
        .count();
  }

  @Test
  void aSpeckOfMissedCloudDoesNotSpread() {
    CloudEdges edges =
        edges((column, row) -> column / 2 != 10 || row / 2 != 10, (column, row) -> -6);
    assertThat(edges.shift(22, 20)).isCloseTo(0, within(0.1));
  }
}
