package org.shaplm.field;

import java.util.List;
import org.shaplm.linalg.Dense;

/**
 * The rows of a patch's sites, each over its noise's deviation. Givens rotations fold a tall stack
 * at one site into the few rows that say as much.
 */
final class PatchRows {
  /** The squared distance between pieces of land. */
  static final double APART = 1e30;

  /** Pairs of rows that are worked on together: enough for vector loops, and few for the cache. */
  private static final int PAIRS = 512;

  /** Per row, its site's position among the patch's. */
  final int[] owner;

  /** 1, the carriers and the residual; by column, then row. */
  final double[][] columns;

  /** Per axis, then row. */
  final double[][] place;

  /** Per field, then row. */
  final double[][] load;

  private final List<Field> fields;

  PatchRows(SiteSpace space, FieldData data, int[] firstRow, int[] sites) {
    fields = data.fields();
    int width = data.rows().carriers().length + 1;
    int size = 0;
    for (int site : sites) {
      size += Math.min(firstRow[site + 1] - firstRow[site], width);
    }
    owner = new int[size];
    columns = Lanes.arrays(width + 1, size);
    place = Lanes.arrays(3, size);
    double[] row = new double[width + 1];
    for (int s = 0, at = 0; s < sites.length; s++) {
      int from = firstRow[sites[s]];
      int count = firstRow[sites[s] + 1] - from;
      for (int j = 0; j < count; j++) {
        read(data, from + j, row);
        if (count > width) {
          fold(row, at);
        } else {
          for (int c = 0; c < row.length; c++) {
            columns[c][at + j] = row[c];
          }
        }
      }
      for (int end = at + Math.min(count, width); at < end; at++) {
        owner[at] = s;
        space.copy(sites[s], place, at);
      }
    }
    load = new double[fields.size()][];
    for (int f = 0; f < load.length; f++) {
      load[f] = columns[1 + fields.get(f).carrier()].clone();
      Dense.add(load[f], -fields.get(f).pivot(), columns[0]);
    }
  }

  private static void read(FieldData data, int i, double[] row) {
    double[][] carriers = data.rows().carriers();
    row[0] = 1 / Math.sqrt(data.rows().noise()[i]);
    for (int c = 0; c < carriers.length; c++) {
      row[1 + c] = row[0] * carriers[c][i];
    }
    row[row.length - 1] = row[0] * data.residual()[i];
  }

  /** Rotates a row into the triangle that starts at a position. */
  private void fold(double[] row, int first) {
    for (int column = 0; column < row.length - 1; column++) {
      int at = first + column;
      double kept = columns[column][at];
      double length = Math.sqrt(kept * kept + row[column] * row[column]);
      if (length > 0) {
        double cos = kept / length;
        double sin = row[column] / length;
        for (int j = column; j < row.length; j++) {
          double value = cos * columns[j][at] + sin * row[j];
          row[j] = cos * row[j] - sin * columns[j][at];
          columns[j][at] = value;
        }
      }
    }
  }

  /** As a lower triangle in the {@link Workspace}. Different pieces of land are independent. */
  double[][] covariance(int[] piece, boolean divided) {
    int size = owner.length;
    Workspace work = Workspace.get();
    double[][] matrix = work.triangle(size);
    double[] squares = work.squares(PAIRS + size);
    for (int from = 0, to = 0; from < size; from = to) {
      int pairs = 0;
      for (; to < size && pairs < PAIRS; pairs += ++to) {
        squaredDistances(place, to + 1, place[0][to], place[1][to], place[2][to], squares, pairs);
        for (int j = 0; divided && j < to; j++) {
          squares[pairs + j] = piece[j] == piece[to] ? squares[pairs + j] : APART;
        }
      }
      double[][] correlation = work.correlations(fields, pairs);
      for (int i = from, pair = 0; i < to; pair += ++i) {
        for (int first = 0; first < load.length; first += 3) {
          addThree(matrix[i], first, correlation, pair);
        }
        matrix[i][i] += 1;
      }
    }
    return matrix;
  }

  /** Most models have three fields or fewer, and a row is too short to be passed over for each. */
  private void addThree(double[] row, int first, double[][] correlation, int pair) {
    int i = row.length - 1;
    int second = Math.min(first + 1, load.length - 1);
    int third = Math.min(first + 2, load.length - 1);
    double[] a = load[first];
    double[] b = load[second];
    double[] c = load[third];
    double ofA = scale(first, i);
    double ofB = scale(first + 1, i);
    double ofC = scale(first + 2, i);
    double[] p = correlation[first];
    double[] q = correlation[second];
    double[] r = correlation[third];
    for (int j = 0; j < row.length; j++) {
      row[j] += ofA * a[j] * p[pair + j] + ofB * b[j] * q[pair + j] + ofC * c[j] * r[pair + j];
    }
  }

  private double scale(int f, int row) {
    return f < load.length ? fields.get(f).variance() * load[f][row] : 0;
  }

  /** From a point to the first so many places, into the target from a position on. */
  static void squaredDistances(
      double[][] places, int count, double x, double y, double z, double[] target, int at) {
    double[] xs = places[0];
    double[] ys = places[1];
    double[] zs = places[2];
    for (int j = 0; j < count; j++) {
      double dx = xs[j] - x;
      double dy = ys[j] - y;
      double dz = zs[j] - z;
      target[at + j] = dx * dx + dy * dy + dz * dz;
    }
  }
}
