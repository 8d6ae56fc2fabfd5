package org.shaplm.linalg;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.Internal;

/**
 * The supernodal factor {@code A = LL'} of a sparse positive definite matrix. A pivot that rounding
 * has wiped out is raised to a tiny share of its diagonal, so a singular matrix gives large, finite
 * solutions.
 */
@Internal
public final class Cholesky implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double PIVOT_FLOOR = 1e-13;

  private final Supernodes blocks;

  /** Per block and column, the entries at the block's rows. */
  private final double[][][] columns;

  private final int tallest;

  /** Factors the matrix that has {@code values} on the pattern of {@code blocks}. */
  public Cholesky(Supernodes blocks, double[] values) {
    this.blocks = blocks;
    columns = new double[blocks.count][][];
    int[] position = new int[blocks.pattern.size()];
    int height = 0;
    for (int s = 0; s < blocks.count; s++) {
      columns[s] = load(s, values, position);
      height = Math.max(height, blocks.rows[s].length);
    }
    tallest = height;
    double[] factors = new double[height];
    double[] update = new double[height];
    for (int s = 0; s < blocks.count; s++) {
      factorBlock(s, values, factors);
      updateLaterBlocks(s, factors, update, position);
    }
  }

  /** Factors a dense matrix, read at {@code [j][i]} for {@code i >= j}. */
  public static Cholesky dense(double[][] matrix) {
    int size = matrix.length;
    Pattern pattern = Pattern.full(size);
    double[] values = new double[pattern.entries()];
    for (int j = 0; j < size; j++) {
      System.arraycopy(matrix[j], j, values, pattern.start()[j], size - j);
    }
    return new Cholesky(new Supernodes(pattern), values);
  }

  private double[][] load(int s, double[] values, int[] position) {
    int[] rows = blocks.rows[s];
    int[] start = blocks.pattern.start();
    int[] row = blocks.pattern.row();
    for (int i = 0; i < rows.length; i++) {
      position[rows[i]] = i;
    }
    double[][] block = new double[blocks.first[s + 1] - blocks.first[s]][];
    for (int c = 0; c < block.length; c++) {
      block[c] = new double[rows.length];
      for (int q = start[rows[c]]; q < start[rows[c] + 1]; q++) {
        block[c][position[row[q]]] = values[q];
      }
    }
    return block;
  }

  private void factorBlock(int s, double[] values, double[] factors) {
    double[][] block = columns[s];
    for (int c = 0; c < block.length; c++) {
      double[] column = block[c];
      for (int k = 0; k < c; k++) {
        factors[k] = block[k][c];
      }
      Dense.subtract(column, block, 0, c, factors, c, column.length);
      double diagonal = Math.abs(values[blocks.pattern.start()[blocks.first[s] + c]]);
      double pivot = Math.sqrt(Math.max(column[c], PIVOT_FLOOR * diagonal + 1e-100));
      double inverse = 1 / pivot;
      for (int i = c + 1; i < column.length; i++) {
        column[i] *= inverse;
      }
      column[c] = pivot;
    }
  }

  private void updateLaterBlocks(int s, double[] factors, double[] update, int[] position) {
    double[][] block = columns[s];
    int[] rows = blocks.rows[s];
    int current = -1;
    for (int r = block.length; r < rows.length; r++) {
      int owner = blocks.blockOf[rows[r]];
      if (owner != current) {
        blocks.positions(rows, r, owner, position);
        current = owner;
      }
      for (int k = 0; k < block.length; k++) {
        factors[k] = block[k][r];
      }
      Dense.subtract(update, block, 0, block.length, factors, r, rows.length);
      double[] target = columns[owner][position[r]];
      for (int i = r; i < rows.length; i++) {
        target[position[i]] += update[i];
        update[i] = 0;
      }
    }
  }

  /** Replaces {@code b} with {@code A^-1 b}. */
  public void solve(double[] b) {
    forward(b);
    backward(b);
  }

  /** Replaces {@code b} with {@code L^-1 b}. Zeros in {@code b} save work. */
  public void forward(double[] b) {
    double[] local = new double[tallest];
    for (int s = 0; s < blocks.count; s++) {
      double[][] block = columns[s];
      int[] rows = blocks.rows[s];
      int width = block.length;
      System.arraycopy(b, rows[0], local, 0, width);
      boolean any = false;
      for (int c = 0; c < width; c++) {
        if (local[c] != 0) {
          any = true;
          local[c] /= block[c][c];
          Dense.subtractOne(local, block[c], local[c], c + 1, width);
        }
        b[rows[c]] = local[c];
      }
      if (any) {
        for (int i = width; i < rows.length; i++) {
          local[i] = b[rows[i]];
        }
        Dense.subtract(local, block, 0, width, local, width, rows.length);
        for (int i = width; i < rows.length; i++) {
          b[rows[i]] = local[i];
        }
      }
    }
  }

  /** {@link #forward(double[])} for many right-hand sides, which are the columns of {@code b}. */
  public void forward(double[][] b) {
    double[] factors = new double[b.length];
    for (int s = 0; s < blocks.count; s++) {
      double[][] block = columns[s];
      int[] rows = blocks.rows[s];
      int first = blocks.first[s];
      for (int i = 0; i < rows.length; i++) {
        int solved = Math.min(i, block.length);
        for (int k = 0; k < solved; k++) {
          factors[first + k] = block[k][i];
        }
        double[] target = b[rows[i]];
        Dense.subtract(target, b, first, first + solved, factors, 0, target.length);
        if (i < block.length) {
          double inverse = 1 / block[i][i];
          for (int j = 0; j < target.length; j++) {
            target[j] *= inverse;
          }
        }
      }
    }
  }

  /** Replaces {@code b} with {@code L'^-1 b}. */
  public void backward(double[] b) {
    double[] local = new double[tallest];
    for (int s = blocks.count - 1; s >= 0; s--) {
      double[][] block = columns[s];
      int[] rows = blocks.rows[s];
      for (int i = block.length; i < rows.length; i++) {
        local[i] = b[rows[i]];
      }
      for (int c = block.length - 1; c >= 0; c--) {
        local[c] = (b[rows[c]] - Dense.dot(block[c], local, c + 1, rows.length)) / block[c][c];
        b[rows[c]] = local[c];
      }
    }
  }

  public double logDeterminant() {
    double sum = 0;
    for (double[][] block : columns) {
      for (int c = 0; c < block.length; c++) {
        sum += 2 * StrictMath.log(block[c][c]);
      }
    }
    return sum;
  }

  /** The entries of {@code A^-1} on the pattern of {@code A}, by Takahashi's recurrence. */
  public double[] inverseOnPattern() {
    Pattern pattern = blocks.pattern;
    double[] entries = new double[pattern.entries()];
    double[][][] inverse = new double[blocks.count][][];
    double[][] front = new double[tallest][tallest];
    int[] position = new int[pattern.size()];
    for (int s = blocks.count - 1; s >= 0; s--) {
      int[] rows = blocks.rows[s];
      gatherFront(s, inverse, front, position);
      inverse[s] = invertBlock(columns[s], front);
      for (int i = 0; i < rows.length; i++) {
        position[rows[i]] = i;
      }
      for (int c = 0; c < inverse[s].length; c++) {
        for (int q = pattern.start()[rows[c]]; q < pattern.start()[rows[c] + 1]; q++) {
          entries[q] = inverse[s][c][position[pattern.row()[q]]];
        }
      }
    }
    return entries;
  }

  private void gatherFront(int s, double[][][] inverse, double[][] front, int[] position) {
    int[] rows = blocks.rows[s];
    int current = -1;
    for (int r = columns[s].length; r < rows.length; r++) {
      int owner = blocks.blockOf[rows[r]];
      if (owner != current) {
        blocks.positions(rows, r, owner, position);
        current = owner;
      }
      double[] source = inverse[owner][position[r]];
      for (int i = r; i < rows.length; i++) {
        front[r][i] = source[position[i]];
        front[i][r] = source[position[i]];
      }
    }
  }

  private static double[][] invertBlock(double[][] block, double[][] front) {
    double[][] inverse = new double[block.length][];
    for (int c = block.length - 1; c >= 0; c--) {
      double[] column = block[c];
      int height = column.length;
      double[] z = front[c];
      Arrays.fill(z, c, height, 0);
      Dense.subtract(z, front, c + 1, height, column, c + 1, height);
      for (int i = c + 1; i < height; i++) {
        z[i] /= column[c];
        front[i][c] = z[i];
      }
      z[c] = (1 / column[c] - Dense.dot(z, column, c + 1, height)) / column[c];
      inverse[c] = Arrays.copyOf(z, height);
    }
    return inverse;
  }
}
