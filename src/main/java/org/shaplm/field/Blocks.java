package org.shaplm.field;

import java.util.Arrays;
import java.util.List;

/**
 * The covariances of a batch of rows with their conditioning sets, one row to each of the {@link
 * Lanes}. The row itself is the last member. A short set is padded in front with members that have
 * no load, and so no weight. It is reused from batch to batch.
 */
final class Blocks {
  final int size;
  final int lanes;
  final double[][][] factor;

  /** Per field, then member. */
  final double[][][] load;

  /** Per field and pair of members in either order, if derivatives are wanted. */
  final double[][][][] correlation;

  final double[][][][] byLogRange;

  /** A row's error given its neighbours, at variance 1, is these times the members. */
  final double[][] weight;

  /** Per member, 1, or 0 for padding. */
  final double[][] present;

  private final Conditioning sets;
  private final FieldRows rows;
  private final List<Field> fields;
  private final boolean derivatives;

  /** Per member and lane, its row, or -1. */
  private final int[][] member;

  private final double[][][] place;
  private final double[][] floor;
  private final double[] distance;
  private final double[] scaled;
  private final double[] values;

  /** For work on so many rows in all, which it shares evenly among its batches. */
  Blocks(Conditioning sets, FieldRows rows, List<Field> fields, int count, boolean derivatives) {
    this.sets = sets;
    this.rows = rows;
    this.fields = fields;
    this.derivatives = derivatives;
    size = sets.largest;
    int batches = (count + Lanes.WIDTH - 1) / Lanes.WIDTH;
    lanes = (count + batches - 1) / batches;
    factor = Lanes.triangle(size, lanes);
    load = new double[fields.size()][size][lanes];
    correlation = new double[derivatives ? fields.size() : 0][][][];
    byLogRange = new double[correlation.length][][][];
    Arrays.setAll(correlation, f -> symmetric(1));
    Arrays.setAll(byLogRange, f -> symmetric(0));
    weight = new double[size][lanes];
    present = new double[size][lanes];
    member = new int[size][lanes];
    place = new double[size][3][lanes];
    floor = new double[size][lanes];
    distance = new double[lanes];
    scaled = new double[lanes];
    values = new double[lanes];
  }

  private double[][][] symmetric(double diagonal) {
    double[][][] matrix = new double[size][size][];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = new double[lanes];
        matrix[j][i] = matrix[i][j];
      }
      Arrays.fill(matrix[i][i], diagonal);
    }
    return matrix;
  }

  /** Fills and factors the blocks of the chosen rows from a position on. Spare lanes are empty. */
  void condition(int[] chosen, int from) {
    for (int lane = 0; lane < lanes; lane++) {
      int row = from + lane < chosen.length ? chosen[from + lane] : -1;
      int end = row < 0 ? 0 : sets.start[row + 1];
      int padding = row < 0 ? size : size - (end - sets.start[row]);
      for (int i = 0; i < size; i++) {
        member[i][lane] = i < padding ? -1 : sets.member[end - size + i];
      }
    }
    for (int i = 0; i < size; i++) {
      gatherMember(i);
      for (int j = 0; j < i; j++) {
        fillPair(i, j);
      }
      Arrays.fill(weight[i], i == size - 1 ? 1 : 0);
    }
    Lanes.factor(factor, floor);
    Lanes.backward(factor, weight);
  }

  /** One member's value in each lane, and 0 for padding. */
  void gather(int i, double[] byRow, double shift, double[] target) {
    int[] own = member[i];
    for (int lane = 0; lane < lanes; lane++) {
      target[lane] = own[lane] < 0 ? 0 : byRow[own[lane]] - shift;
    }
  }

  private void gatherMember(int i) {
    int[] own = member[i];
    for (int lane = 0; lane < lanes; lane++) {
      int row = own[lane];
      double noise = row < 0 ? 1 : rows.noise()[row];
      present[i][lane] = row < 0 ? 0 : 1;
      factor[i][i][lane] = noise;
      // No row is surer than its own noise allows, whatever rounding says.
      floor[i][lane] = noise;
      sets.space.copy(rows.siteOfRow()[Math.max(0, row)], place[i], lane);
    }
    for (int f = 0; f < load.length; f++) {
      Field field = fields.get(f);
      gather(i, rows.carriers()[field.carrier()], field.pivot(), load[f][i]);
      Lanes.addProduct(factor[i][i], field.variance(), load[f][i], load[f][i]);
    }
  }

  private void fillPair(int i, int j) {
    Lanes.distance(distance, place[i], place[j]);
    Arrays.fill(factor[i][j], 0);
    for (int f = 0; f < load.length; f++) {
      Field field = fields.get(f);
      double[] own = derivatives ? correlation[f][i][j] : values;
      double[] t = derivatives ? byLogRange[f][i][j] : scaled;
      field.shape().correlations(distance, lanes, field.range(), t, own);
      Lanes.addProduct(factor[i][j], field.variance(), own, load[f][i], load[f][j]);
      if (derivatives) {
        field.shape().byLogRange(t, own);
      }
    }
  }
}
