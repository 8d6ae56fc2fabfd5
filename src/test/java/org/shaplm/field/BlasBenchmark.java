package org.shaplm.field;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.shaplm.Fixtures;

/** A patch's triangular solve, which is the core of its factor too, beside the pure-Java BLAS. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class BlasBenchmark {
  private static final int SIZE = 70;

  private final BLAS blas = JavaBLAS.getInstance();
  private final double[][] rows = Triangle.of(SIZE);
  private final double[] square = new double[SIZE * SIZE];
  private final double[] values = Fixtures.normals(SIZE, new Random(1));

  @Setup
  public void fill() {
    for (int i = 0; i < SIZE; i++) {
      for (int j = 0; j <= i; j++) {
        rows[i][j] = 1.0 / (1 + i - j);
        square[i + SIZE * j] = rows[i][j];
      }
    }
  }

  @Benchmark
  public double[] own() {
    double[] solved = values.clone();
    Triangle.forward(rows, SIZE, solved);
    return solved;
  }

  @Benchmark
  public double[] netlib() {
    double[] solved = values.clone();
    blas.dtrsv("L", "N", "N", SIZE, square, SIZE, solved, 1);
    return solved;
  }
}
