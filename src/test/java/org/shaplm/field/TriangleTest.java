package org.shaplm.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.DenseAnswers;

class TriangleTest {
  /** Rows are taken four and two at a time, so each remainder has its own path. */
  static IntStream sizes() {
    return IntStream.rangeClosed(1, 13);
  }

  @ParameterizedTest
  @MethodSource("sizes")
  void itsInverseIsTheDenseOne(int size) {
    double[][] whole = Network.of(13, 1, size).covariance(Network.FIELDS, 1);
    double[][] matrix = new double[size][];
    double[][] factor = new double[size][];
    Arrays.setAll(matrix, i -> Arrays.copyOf(whole[i], size));
    Arrays.setAll(factor, i -> Arrays.copyOf(whole[i], i + 1));
    Triangle.factor(factor, size);
    double[][] inverse = DenseAnswers.inverse(matrix);
    for (int column = 0; column < size; column++) {
      assertThat(Triangle.inverseColumn(factor, column))
          .containsExactly(inverse[column], within(1e-10));
    }
  }
}
