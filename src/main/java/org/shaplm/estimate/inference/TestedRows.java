package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.RemoteRows;
import org.shaplm.estimate.RepeatedRows;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/**
 * The rows that are evidence, with what the fit made of them. A filled row is not, since its
 * covariate was a guess; nor is a repeated or a remote one, which the fit left out too.
 */
final class TestedRows {
  private final Fit fit;
  private final Design design;

  /** For each site, one of its rows in the fit's estimates. */
  private final int[] rowAt;

  TestedRows(Fit fit, Observations data, @Nullable Outline outline, FitOptions options) {
    this.fit = fit;
    List<String> names = fit.model().covariates();
    int[] rows = Filling.completeRows(data, names);
    RepeatedRows repeated = RepeatedRows.of(data.select(rows).withOnly(names));
    rows = repeated == null ? rows : pick(rows, repeated.distinct());
    rows = pick(rows, RemoteRows.of(data.select(rows), outline, options.mesh()).otherRows());
    List<String> absent =
        data.covariateNames().stream().filter(name -> !names.contains(name)).toList();
    design =
        new Design(
            data.select(rows).withOnly(names),
            outline,
            Filling.lacking(options, absent),
            Estimators.of(options).spline(options),
            false);
    rowAt = new int[design.sites().size()];
    for (int i = 0; i < rows.length; i++) {
      rowAt[design.problem().siteOfRow()[i]] = rows[design.order()[i]];
    }
  }

  Design design() {
    return design;
  }

  double unit(int k) {
    return design.responseScale().unit() / design.covariateScales()[k].unit();
  }

  FittedSlope slope(int k) {
    String name = fit.model().covariates().get(k);
    Estimates estimates = fit.estimates();
    return new FittedSlope(
        fit.clusters().stream().filter(cluster -> cluster.covariate().equals(name)).toList(),
        unit(k),
        Arrays.stream(rowAt).map(row -> estimates.cluster()[k][row] - 1).toArray(),
        Arrays.stream(rowAt).mapToDouble(row -> estimates.beta()[k][row] / unit(k)).toArray(),
        Arrays.stream(rowAt).mapToDouble(row -> estimates.averaged()[k][row] / unit(k)).toArray());
  }

  /** The fit's clusters in the order of their ids, with the intercept's last. */
  Partition partition() {
    int p = fit.model().covariates().size();
    int[][] label = new int[p + 1][];
    int[] first = new int[p + 2];
    for (int k = 0; k <= p; k++) {
      int[] id = k < p ? fit.estimates().cluster()[k] : fit.estimates().interceptCluster();
      int before = first[k] - 1;
      label[k] = Arrays.stream(rowAt).map(row -> before + id[row]).toArray();
      first[k + 1] = first[k] + Arrays.stream(id).max().orElseThrow();
    }
    return new Partition(label, first);
  }

  private static int[] pick(int[] rows, int[] positions) {
    return Arrays.stream(positions).map(i -> rows[i]).toArray();
  }
}
