package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.InterceptName;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.FittedModel;

/**
 * What a fit found for one coefficient that can have clusters.
 *
 * @param kind absent unless the auto preset was fitted
 * @param clusters by id. The coefficient of one of the intercept's is its step from the first.
 * @param low the least of its values at the sites
 */
record Effect(
    String name,
    boolean intercept,
    @Nullable CoefficientKind kind,
    List<Cluster> clusters,
    ClusterPolygons polygons,
    double low,
    double high) {
  /** One for each covariate, and under the auto preset last the intercept; none under GWR. */
  static List<Effect> of(Fit fit) {
    FittedModel model = fit.model();
    Labelling labelling = Labelling.of(model.surface());
    if (labelling == null) {
      return List.of();
    }
    List<ClusterPolygons> polygons = labelling.polygons(model.domain());
    List<Effect> effects = new ArrayList<>();
    for (String name : model.covariates()) {
      int k = effects.size();
      DoubleSummaryStatistics span = Arrays.stream(fit.estimates().beta()[k]).summaryStatistics();
      effects.add(
          new Effect(
              name,
              false,
              fit.kinds().isEmpty() ? null : fit.kinds().get(k),
              fit.clusters().stream().filter(c -> c.covariate().equals(name)).toList(),
              polygons.get(k),
              span.getMin(),
              span.getMax()));
    }
    if (model.surface() instanceof FieldSurface fields) {
      int own = effects.size();
      effects.add(intercept(fit, fields.parts().terms().get(own), polygons.get(own)));
    }
    return effects;
  }

  private static Effect intercept(Fit fit, FieldParts.Term term, ClusterPolygons polygons) {
    String name = InterceptName.among(fit.model().covariates());
    int[] sites = new int[term.offset().length];
    int[] rows = new int[sites.length];
    Arrays.stream(term.cluster()).forEach(id -> sites[id - 1]++);
    Arrays.stream(fit.estimates().interceptCluster()).forEach(id -> rows[id - 1]++);
    double scale = fit.model().plane().scale();
    List<Cluster> clusters = new ArrayList<>();
    for (int c = 0; c < sites.length; c++) {
      double area = polygons.byId().get(c).getArea() * scale * scale;
      double step = term.offset()[c] - term.offset()[0];
      clusters.add(new Cluster(name, c + 1, sites[c], rows[c], area, step, Double.NaN));
    }
    DoubleSummaryStatistics span = Arrays.stream(fit.estimates().intercept()).summaryStatistics();
    CoefficientKind kind = CoefficientKind.of(true, sites.length > 1);
    return new Effect(name, true, kind, clusters, polygons, span.getMin(), span.getMax());
  }
}
