package org.shaplm.estimate.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.field.Field;
import org.shaplm.field.FieldData;
import org.shaplm.field.Kriged;
import org.shaplm.field.Kriging;
import org.shaplm.field.SiteSpace;
import org.shaplm.field.Stretch;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;
import org.shaplm.model.FieldParts;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * The splines and the kriged fields of the final surface. A patch sees too few rows to tell a
 * long-range drift from the intercept, so its slope would differ visibly from the next patch's.
 * Such a drift is smoothed over all patches into the slope's spline, and only its short ranges are
 * left to kriging.
 *
 * @param psi per term, its spline's coefficients; empty for a slope that does not drift
 * @param variance per slope, of the error in its spline
 */
record SmoothParts(double[][] psi, double[] variance, FieldData data) {

  static SmoothParts of(Design design, FieldFit fit, double[] residual, @Nullable Domain barrier) {
    Terms terms = fit.metric().terms();
    int p = terms.intercept();
    double[][] psi = new double[p + 1][0];
    double[] variance = new double[p];
    for (int term : fit.model().trends()) {
      int from = fit.system().trendColumn(term);
      psi[term] = terms.trend().coefficients(fit.posterior().mean(), from);
      // As a mean over the rows, since the shapes are nearly orthonormal there.
      for (int a = from; term < p && a < from + terms.trend().size(); a++) {
        variance[term] += fit.posterior().covariance(a)[a];
      }
    }
    Stretch stretch = fit.model().sets().stretch();
    FieldData data =
        new FieldData(fit.model().covariance().fields(), stretch, fit.metric().rows(), residual);
    SmoothParts parts = new SmoothParts(psi, variance, data);
    double resolution =
        Math.sqrt(design.extent().domain().area() / terms.trend().basis().space().dimension());
    Predicate<Field> broad =
        field -> field.carrier() >= FieldParts.FIRST_COVARIATE && field.range() > resolution;
    if (Kriging.isExact(terms.graph().size(), barrier) || data.fields().stream().noneMatch(broad)) {
      return parts;
    }
    return parts.split(design, terms, barrier, broad, resolution);
  }

  private SmoothParts split(
      Design design,
      Terms terms,
      @Nullable Domain barrier,
      Predicate<Field> broad,
      double resolution) {
    Basis basis = terms.trend().basis();
    Points sites = design.sites();
    SiteSpace space = terms.space().with(data.stretch());
    // Patches overlap, so one for each of the spline's functions sees nearly all the rows.
    int stride = Math.max(1, sites.size() / basis.space().dimension());
    double[] weight = new double[terms.rows()];
    double[][] kriged = new double[data.fields().size()][weight.length];
    for (int site = 0; site < sites.size(); site += stride) {
      Kriged at =
          Kriging.centred(space, data, terms.firstRow(), barrier, sites.x()[site], sites.y()[site]);
      weight[terms.firstRow()[site]] = stride;
      for (int f = 0; f < kriged.length; f++) {
        kriged[f][terms.firstRow()[site]] = at.mean(f);
      }
    }
    double rho = RhoSearch.rhoFor(basis.space().dimension() / 2.0, design.extent().domain().area());
    Smoother smoother = new Smoother(basis, weight, rho);
    List<Field> fields = new ArrayList<>(data.fields());
    double[] residual = data.residual().clone();
    for (int f = 0; f < kriged.length; f++) {
      Field field = fields.get(f);
      if (broad.test(field)) {
        int slope = field.carrier() - FieldParts.FIRST_COVARIATE;
        double[] own = smoother.coefficients(kriged[f]);
        Dense.add(psi[slope], 1, own);
        Dense.add(psi[terms.intercept()], -field.pivot(), own);
        double[] values = Trend.values(basis, own);
        for (int i = 0; i < residual.length; i++) {
          residual[i] -= (terms.covariate(slope)[i] - field.pivot()) * values[i];
          variance[slope] +=
              weight[i] * (kriged[f][i] - values[i]) * (kriged[f][i] - values[i]) / sites.size();
        }
        // At smoothness 3/2, variance over range cubed sets a field's short ranges.
        double share = resolution / field.range();
        fields.set(
            f,
            new Field(
                field.carrier(),
                field.shape(),
                field.variance() * share * share * share,
                resolution,
                field.pivot()));
      }
    }
    return new SmoothParts(
        psi, variance, new FieldData(fields, data.stretch(), data.rows(), residual));
  }
}
