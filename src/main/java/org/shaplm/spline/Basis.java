package org.shaplm.spline;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.Internal;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;

/**
 * The matrix B of a spline space's functions at the rows' places. It is stored as one dense block
 * per triangle, by column, so that its products run as long vector loops.
 */
@Internal
public final class Basis implements Serializable {
  private static final long serialVersionUID = 1L;

  private final SplineSpace space;
  private final int[] triangleOf;
  private final int[] positionOf;
  private final int[][] rowsIn;

  /** Per triangle and function, the values at the triangle's rows. */
  private final double[][][] blocks;

  private final int fullest;

  public Basis(SplineSpace space, Points rows) {
    this.space = space;
    Mesh mesh = space.mesh();
    triangleOf = new int[rows.size()];
    positionOf = new int[rows.size()];
    int[] count = new int[mesh.triangleCount()];
    for (int i = 0; i < triangleOf.length; i++) {
      triangleOf[i] = mesh.locate(rows.x()[i], rows.y()[i]);
      positionOf[i] = count[triangleOf[i]]++;
    }
    fullest = Arrays.stream(count).max().orElse(0);
    rowsIn = new int[count.length][];
    Arrays.setAll(rowsIn, t -> new int[count[t]]);
    for (int i = 0; i < triangleOf.length; i++) {
      rowsIn[triangleOf[i]][positionOf[i]] = i;
    }
    blocks = new double[count.length][][];
    for (int t = 0; t < count.length; t++) {
      blocks[t] = evaluate(space, t, rowsIn[t], rows);
    }
  }

  private static double[][] evaluate(SplineSpace space, int t, int[] members, Points rows) {
    Bernstein triangle = new Bernstein(space.mesh(), t);
    double[][] block = new double[space.elements[t].functions().length][members.length];
    for (int r = 0; r < members.length; r++) {
      double x = rows.x()[members[r]];
      double y = rows.y()[members[r]];
      double[] nearest = space.mesh().nearestPoint(t, x, y);
      double[] values = space.elements[t].apply(triangle.continued(space.degree(), x, y, nearest));
      for (int a = 0; a < values.length; a++) {
        block[a][r] = values[a];
      }
    }
    return block;
  }

  public SplineSpace space() {
    return space;
  }

  public int rows() {
    return triangleOf.length;
  }

  /** {@code values -= B psi}. */
  public void subtract(double[] psi, double[] values) {
    double[] local = new double[fullest];
    double[] factors = new double[psi.length];
    for (int t = 0; t < blocks.length; t++) {
      int[] rows = rowsIn[t];
      int[] functions = space.elements[t].functions();
      for (int a = 0; a < functions.length; a++) {
        factors[a] = psi[functions[a]];
      }
      Dense.subtract(local, blocks[t], 0, functions.length, factors, 0, rows.length);
      for (int r = 0; r < rows.length; r++) {
        values[rows[r]] += local[r];
        local[r] = 0;
      }
    }
  }

  /** {@code B' W values}. */
  public double[] transposeTimes(double[] weight, double[] values) {
    double[] sums = new double[space.dimension()];
    double[] local = new double[fullest];
    for (int t = 0; t < blocks.length; t++) {
      int[] rows = rowsIn[t];
      for (int r = 0; r < rows.length; r++) {
        local[r] = weight[rows[r]] * values[rows[r]];
      }
      int[] functions = space.elements[t].functions();
      for (int a = 0; a < functions.length; a++) {
        sums[functions[a]] += Dense.dot(blocks[t][a], local, 0, rows.length);
      }
    }
    return sums;
  }

  /** Adds {@code factor} times one row of B to {@code sums}. */
  public void addRow(int row, double factor, double[] sums) {
    double[][] block = blocks[triangleOf[row]];
    int[] functions = space.elements[triangleOf[row]].functions();
    int position = positionOf[row];
    for (int a = 0; a < functions.length; a++) {
      sums[functions[a]] += factor * block[a][position];
    }
  }

  /** {@code B' W B} on the space's pattern. */
  double[] gram(double[] weight) {
    double[] gram = new double[space.pattern.entries()];
    double[] weighted = new double[fullest];
    for (int t = 0; t < blocks.length; t++) {
      int[] rows = rowsIn[t];
      int slot = 0;
      for (int a = 0; a < blocks[t].length; a++) {
        for (int r = 0; r < rows.length; r++) {
          weighted[r] = weight[rows[r]] * blocks[t][a][r];
        }
        for (int b = 0; b <= a; b++) {
          gram[space.slots[t][slot++]] += Dense.dot(blocks[t][b], weighted, 0, rows.length);
        }
      }
    }
    return gram;
  }

  /** {@code b' A b} for each row b, given the symmetric A on the space's pattern. */
  double[] quadraticForms(double[] matrix) {
    double[] forms = new double[rows()];
    for (int t = 0; t < blocks.length; t++) {
      double[][] block = blocks[t];
      double[] local = new double[rowsIn[t].length];
      int slot = 0;
      for (int a = 0; a < block.length; a++) {
        for (int b = 0; b <= a; b++) {
          double entry = (a == b ? 1 : 2) * matrix[space.slots[t][slot++]];
          for (int r = 0; r < local.length; r++) {
            local[r] += entry * block[a][r] * block[b][r];
          }
        }
      }
      for (int r = 0; r < local.length; r++) {
        forms[rowsIn[t][r]] = local[r];
      }
    }
    return forms;
  }
}
