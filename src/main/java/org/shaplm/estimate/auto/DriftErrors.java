package org.shaplm.estimate.auto;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shaplm.field.Field;
import org.shaplm.field.Knots;
import org.shaplm.field.Triangle;
import org.shaplm.field.Vecchia;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;
import org.shaplm.model.FieldParts;

/**
 * The posterior variance of the slopes that drift, given the clusters. A drift's field has errors
 * that offset those of its level and its trend, so here it joins them as unknowns, by its values at
 * some {@link Knots}. The intercept's fields stay integrated out.
 *
 * <p>A slope changes little among one row's neighbours, so a column is whitened by whitening only
 * its covariate. That forgoes what a boundary's sharpness says, and errs on the wide side.
 */
final class DriftErrors {
  /** A drifting slope's field, and the column of its first knot. */
  private record Drift(int slope, Field field, int column) {}

  private final FieldFit fit;
  private final Terms terms;
  private final Partition partition;
  private final Knots knots;
  private final Drift[] drifts;
  private final double[][] precision;

  /** Per cell, the inner products of the terms' whitened covariates. */
  private final double[][][] information;

  /** One site's columns: each is a value times a term's covariate. */
  private final int[] column;

  private final int[] term;
  private final double[] value;
  private int entries;

  private DriftErrors(FieldFit fit, List<Field> fields) {
    this.fit = fit;
    terms = fit.metric().terms();
    partition = fit.partition();
    int count = AutoConstants.knots(terms.graph().size(), fields.size());
    knots = new Knots(terms.space().with(fit.model().sets().stretch()), count);
    drifts = new Drift[fields.size()];
    int first = fit.system().columns();
    Arrays.setAll(
        drifts,
        j ->
            new Drift(
                fields.get(j).carrier() - FieldParts.FIRST_COVARIATE,
                fields.get(j),
                first + j * count));
    precision = Triangle.of(first + drifts.length * count);
    int width = terms.intercept() + 1;
    information = new double[count][width][width];
    column = new int[width * (terms.trend().size() + 5)];
    term = new int[column.length];
    value = new double[column.length];
  }

  /** Per slope and site, on the standardised scale; empty for a slope that does not drift. */
  static double[][] of(FieldFit fit) {
    double[][] variance = new double[fit.metric().terms().intercept()][0];
    List<Field> fields = fields(fit, true);
    if (!fields.isEmpty()) {
      DriftErrors errors = new DriftErrors(fit, fields);
      errors.addPriors();
      errors.addRows();
      Triangle.factor(errors.precision, errors.precision.length);
      for (Drift drift : errors.drifts) {
        variance[drift.slope()] = errors.variance(drift);
      }
    }
    return variance;
  }

  private static List<Field> fields(FieldFit fit, boolean ofSlopes) {
    return fit.model().covariance().fields().stream()
        .filter(field -> (field.carrier() >= FieldParts.FIRST_COVARIATE) == ofSlopes)
        .toList();
  }

  private void addPriors() {
    fit.system().addPrior(precision, fit.model());
    for (Drift drift : drifts) {
      double[][] own = knots.precision(drift.field());
      for (int a = 0; a < own.length; a++) {
        System.arraycopy(own[a], 0, precision[drift.column() + a], drift.column(), a + 1);
      }
    }
  }

  /** Takes short runs of sites that share their cell and clusters as lying at the middle one. */
  private void addRows() {
    Vecchia factor = new Vecchia(fit.model().sets(), fit.metric().rows(), fields(fit, false));
    double[][] white = factor.whiten(terms.problem().covariates());
    int sites = terms.graph().size();
    int longest = 1 + sites / (4 * knots.count());
    double[][] products = new double[white.length][white.length];
    for (int from = 0, to = 1; from < sites; from = to++) {
      while (to < sites && to - from < longest && areAlike(from, to)) {
        to++;
      }
      for (int k = 0; k < white.length; k++) {
        for (int l = 0; l < white.length; l++) {
          products[k][l] =
              Dense.dot(white[k], white[l], terms.firstRow()[from], terms.firstRow()[to]);
          information[knots.cell(from)][k][l] += products[k][l];
        }
      }
      listColumns((from + to) / 2);
      addRun(products);
    }
  }

  private boolean areAlike(int site, int other) {
    boolean alike = knots.cell(site) == knots.cell(other);
    for (int[] label : partition.label()) {
      alike &= label[site] == label[other];
    }
    return alike;
  }

  /** In rising order, which is that of {@link LevelSystem} and then the knots. */
  private void listColumns(int site) {
    LevelSystem system = fit.system();
    int ones = terms.intercept();
    entries = 0;
    listTrend(ones, site);
    for (Drift drift : drifts) {
      listTrend(drift.slope(), site);
    }
    for (int k = 0; k <= ones; k++) {
      int level = system.levelColumn(partition.label()[k][site]);
      list(level, k, 1);
      list(level, ones, -fit.model().hinge(partition, k).pivot());
    }
    for (int k = 0; k < ones; k++) {
      int offset = system.offsetColumn(partition.label()[k][site]);
      list(offset, ones, offset < 0 ? 0 : 1);
    }
    for (Drift drift : drifts) {
      list(drift.column() + knots.cell(site), drift.slope(), 1);
      list(drift.column() + knots.cell(site), ones, -drift.field().pivot());
    }
  }

  private void listTrend(int k, int site) {
    double[][] shapes = terms.trend().columns();
    int first = fit.system().trendColumn(k);
    for (int a = 0; a < shapes.length; a++) {
      list(first + a, k, shapes[a][terms.firstRow()[site]]);
    }
  }

  private void list(int at, int k, double amount) {
    if (amount != 0) {
      column[entries] = at;
      term[entries] = k;
      value[entries++] = amount;
    }
  }

  private void addRun(double[][] products) {
    for (int i = 0; i < entries; i++) {
      double[] row = precision[column[i]];
      double[] with = products[term[i]];
      for (int j = 0; j < entries && column[j] <= column[i]; j++) {
        row[column[j]] += value[i] * value[j] * with[term[j]];
      }
    }
  }

  private double[] variance(Drift drift) {
    int k = drift.slope();
    int shapes = terms.trend().size();
    int trend = fit.system().trendColumn(k);
    double[][] covariance = new double[precision.length][];
    Stream.of(
            IntStream.range(trend, trend + shapes),
            IntStream.range(partition.first()[k], partition.first()[k + 1])
                .map(fit.system()::levelColumn),
            IntStream.range(drift.column(), drift.column() + knots.count()))
        .flatMapToInt(columns -> columns)
        .forEach(a -> covariance[a] = Triangle.inverseColumn(precision, a));
    double[] detail = new double[knots.count()];
    Arrays.setAll(detail, cell -> knots.detail(drift.field(), cell, ownInformation(drift, cell)));
    double[] variance = new double[terms.graph().size()];
    for (int site = 0; site < variance.length; site++) {
      entries = 0;
      listTrend(k, site);
      list(fit.system().levelColumn(partition.label()[k][site]), k, 1);
      list(drift.column() + knots.cell(site), k, 1);
      variance[site] = Math.max(0, quadratic(covariance)) + detail[knots.cell(site)];
    }
    return variance;
  }

  private double quadratic(double[][] covariance) {
    double sum = 0;
    for (int i = 0; i < entries; i++) {
      double[] row = covariance[column[i]];
      double half = value[i] * row[column[i]] / 2;
      for (int j = 0; j < i; j++) {
        half += value[j] * row[column[j]];
      }
      sum += 2 * value[i] * half;
    }
    return sum;
  }

  /**
   * What a cell says of one drift, beyond what the intercept and the other drifts could explain.
   */
  private double ownInformation(Drift drift, int cell) {
    int[] order =
        IntStream.concat(
                Arrays.stream(fit.model().trends()).filter(k -> k != drift.slope()),
                IntStream.of(drift.slope()))
            .toArray();
    double[][] matrix = Triangle.of(order.length);
    for (int i = 0; i < order.length; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = information[cell][order[i]][order[j]];
      }
      // An indicator may be constant throughout a cell.
      matrix[i][i] += 1e-9 * (1 + matrix[i][i]);
    }
    Triangle.factor(matrix, order.length);
    double inverseRoot = matrix[order.length - 1][order.length - 1];
    return 1 / (inverseRoot * inverseRoot);
  }
}
