package org.shaplm.field;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.Internal;

/**
 * The sparse factor {@code Q = U'U} of the rows' precision, by Vecchia's (1988) approximation: the
 * density is the product of each row's density given a few neighbours. Row i of U turns residuals
 * into that row's innovation, of variance 1. Immutable.
 */
@Internal
public final class Vecchia {
  /** Work on more rows than this is shared among the cores, in runs that do not interact. */
  private static final int RUN = 1 << 15;

  private final Conditioning sets;
  private final double[] weight;
  private final double[] diagonal;
  private final double logDeterminant;

  public Vecchia(Conditioning sets, FieldRows rows, List<Field> fields) {
    this.sets = sets;
    double[] values = new double[sets.member.length];
    double[] logs =
        IntStream.range(0, (rows.size() + RUN - 1) / RUN)
            .parallel()
            .mapToDouble(run -> fill(sets, rows, fields, run * RUN, values))
            .toArray();
    weight = values;
    logDeterminant = Arrays.stream(logs).sum();
    diagonal = new double[rows.size()];
    for (int q = 0; q < weight.length; q++) {
      diagonal[sets.member[q]] += weight[q] * weight[q];
    }
  }

  private static double fill(
      Conditioning sets, FieldRows rows, List<Field> fields, int first, double[] values) {
    int[] run = IntStream.range(first, Math.min(first + RUN, rows.size())).toArray();
    Blocks blocks = new Blocks(sets, rows, fields, run.length, false);
    double log = 0;
    for (int from = 0; from < run.length; from += blocks.lanes) {
      blocks.condition(run, from);
      for (int lane = 0; lane < Math.min(blocks.lanes, run.length - from); lane++) {
        int end = sets.start[run[from + lane] + 1];
        for (int q = sets.start[run[from + lane]]; q < end; q++) {
          values[q] = blocks.weight[blocks.size - end + q][lane];
        }
        log += 2 * FastMath.log(values[end - 1]);
      }
    }
    return log;
  }

  /** Of Q. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** Row i of U has entries from {@code start(i)} up to {@code start(i + 1)}. */
  public int start(int row) {
    return sets.start[row];
  }

  public int column(int entry) {
    return sets.member[entry];
  }

  public double value(int entry) {
    return weight[entry];
  }

  /** The innovations {@code U r}. */
  public double[] whiten(double[] residual) {
    double[] white = new double[residual.length];
    for (int row = 0; row < white.length; row++) {
      double sum = 0;
      for (int q = sets.start[row]; q < sets.start[row + 1]; q++) {
        sum += weight[q] * residual[sets.member[q]];
      }
      white[row] = sum;
    }
    return white;
  }

  /** The same for several vectors. */
  public double[][] whiten(double[][] vectors) {
    double[][] white = Lanes.arrays(vectors.length, diagonal.length);
    whiten(vectors, 0, diagonal.length, white);
    return white;
  }

  /**
   * Writes the innovations of a run of rows. The vectors share the factor's loads four at a time.
   */
  public void whiten(double[][] vectors, int from, int to, double[][] white) {
    for (int first = 0; first < vectors.length; first += 4) {
      int second = Math.min(first + 1, vectors.length - 1);
      int third = Math.min(first + 2, vectors.length - 1);
      int fourth = Math.min(first + 3, vectors.length - 1);
      double[] a = vectors[first];
      double[] b = vectors[second];
      double[] c = vectors[third];
      double[] d = vectors[fourth];
      for (int row = from; row < to; row++) {
        double ofA = 0;
        double ofB = 0;
        double ofC = 0;
        double ofD = 0;
        for (int q = sets.start[row]; q < sets.start[row + 1]; q++) {
          int i = sets.member[q];
          ofA += weight[q] * a[i];
          ofB += weight[q] * b[i];
          ofC += weight[q] * c[i];
          ofD += weight[q] * d[i];
        }
        white[first][row - from] = ofA;
        white[second][row - from] = ofB;
        white[third][row - from] = ofC;
        white[fourth][row - from] = ofD;
      }
    }
  }

  /** Whether all the rows on which one is conditioned have its label. */
  public boolean isWithin(int row, int[] labelOfRow) {
    int differences = 0;
    for (int q = sets.start[row]; q < sets.start[row + 1]; q++) {
      differences |= labelOfRow[sets.member[q]] ^ labelOfRow[row];
    }
    return differences == 0;
  }

  /** One over the variance of a row given all others. */
  public double precision(int row) {
    return diagonal[row];
  }

  /** {@code (Q r)} at one row. Over {@link #precision}, it is the row's error when left out. */
  public double pull(int row, double[] innovations) {
    double sum = 0;
    for (int q = sets.useStart[row]; q < sets.useStart[row + 1]; q++) {
      sum += weight[sets.usePosition[q]] * innovations[sets.useRow[q]];
    }
    return sum;
  }

  /** Updates the innovations for a change in one row's residual. */
  public void add(int row, double change, double[] innovations) {
    for (int q = sets.useStart[row]; q < sets.useStart[row + 1]; q++) {
      innovations[sets.useRow[q]] += change * weight[sets.usePosition[q]];
    }
  }
}
