package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.model.Cluster;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;
import org.shaplm.report.Layer.Kind;
import org.shaplm.report.Layer.Role;
import org.shaplm.spline.Spline;

/** Turns a fit into a {@link Scene}. Rows that share a site are drawn as their mean. */
final class SceneBuilder {
  /** Sites beyond the domain widen the map by at most this share of it. */
  private static final double REACH = 0.1;

  private static final int LONGEST_ID = 60;

  private final Observations data;
  private final Fit fit;
  private final Labels labels;
  private final Points sites;
  private final Detail detail;
  private final View view;
  private final int offMap;
  private final int[] drawn;
  private final int[] rowsAt;

  /** Each row's place among the drawn sites, or -1. */
  private final int[] slotOfRow;

  private final List<Layer> layers = new ArrayList<>();

  SceneBuilder(Observations data, Fit fit, Labels labels) {
    this.data = data;
    this.fit = fit;
    this.labels = labels;
    Sites distinct = Sites.of(fit.model().plane().project(data.points()));
    sites = distinct.points();
    detail = Detail.page(sites.size(), data.covariateCount());
    view = view(fit.model().domain(), sites);
    int[] onMap =
        IntStream.range(0, sites.size())
            .filter(site -> view.contains(sites.x()[site], sites.y()[site]))
            .toArray();
    offMap = sites.size() - onMap.length;
    drawn = Arrays.stream(detail.keep(onMap.length)).map(i -> onMap[i]).toArray();
    int[] slotOfSite = new int[sites.size()];
    Arrays.fill(slotOfSite, -1);
    for (int slot = 0; slot < drawn.length; slot++) {
      slotOfSite[drawn[slot]] = slot;
    }
    slotOfRow = Arrays.stream(distinct.siteOfRow()).map(site -> slotOfSite[site]).toArray();
    rowsAt = new int[drawn.length];
    for (int slot : slotOfRow) {
      if (slot >= 0) {
        rowsAt[slot]++;
      }
    }
  }

  private static View view(Domain domain, Points sites) {
    Envelope box = domain.geometry().getEnvelopeInternal().copy();
    Envelope near = box.copy();
    near.expandBy(REACH);
    for (int site = 0; site < sites.size(); site++) {
      if (near.contains(sites.x()[site], sites.y()[site])) {
        box.expandToInclude(sites.x()[site], sites.y()[site]);
      }
    }
    return View.around(box);
  }

  /** The polygons go by covariate, and are empty where the method has no clusters. */
  Scene build(
      String group,
      List<ClusterPolygons> polygons,
      @Nullable List<String> ids,
      List<String> warnings) {
    List<double[]> outline =
        Shapes.simplified(Shapes.lines(fit.model().domain().geometry()), detail.tolerance());
    String unit = labels.unit(labels.response());
    add(Role.RESPONSE, "", "Observed " + labels.response(), unit, Kind.DOTS, data.response());
    List<String> covariates = data.covariateNames();
    for (int k = 0; k < covariates.size(); k++) {
      String name = covariates.get(k);
      add(Role.COVARIATE, name, name, labels.unit(name), Kind.DOTS, data.covariate(k));
    }
    addIntercept(unit, outline);
    List<Tiling> tilings = new ArrayList<>();
    for (int k = 0; k < covariates.size(); k++) {
      addSlopes(k, covariates.get(k));
      if (!polygons.isEmpty()) {
        List<Cluster> clusters = Facts.clustersOf(fit, covariates.get(k));
        tilings.add(Tiling.of(polygons.get(k), clusters, view, detail));
      }
    }
    add(Role.RESIDUAL, "", "Residuals", unit, Kind.DOTS, fit.estimates().residual());
    Lines mesh = addMesh();
    double[] places = new double[2 * drawn.length];
    Arrays.setAll(places, i -> (i % 2 == 0 ? sites.x() : sites.y())[drawn[i / 2]]);
    return new Scene(
        Scene.FORMAT,
        Facts.of(group, fit, labels, sites.size(), offMap, warnings),
        fit.model().plane(),
        view,
        Lines.of(outline, detail.placeDigits()),
        mesh,
        Packed.of(places, detail.placeDigits()),
        names(ids),
        List.copyOf(layers),
        tilings);
  }

  private void addIntercept(String unit, List<double[]> outline) {
    Spline spline = spline();
    Kind kind = spline == null ? Kind.CELLS : Kind.SURFACE;
    add(Role.INTERCEPT, "", "Intercept", unit, kind, fit.estimates().intercept());
    if (spline != null && fit.model().surface() instanceof ClusterSurface surface) {
      double[] offset = surface.clustered().offset();
      Domain domain = fit.model().domain();
      DoubleBinaryOperator intercept =
          Arrays.stream(offset).allMatch(value -> value == offset[0])
              ? (x, y) -> spline.value(x, y) + offset[0]
              : (x, y) -> surface.at(x, y, domain, Predictor.CLUSTERED).intercept();
      Lattice lattice = Lattice.over(view, detail.gridSide());
      Packed values = Packed.of(lattice.evaluate(lattice.touchedBy(outline), intercept), 3);
      Layer layer = layers.remove(layers.size() - 1);
      layers.add(layer.with(layer.values(), new Layer.Grid(lattice, values)));
    }
  }

  private void addSlopes(int k, String name) {
    Estimates estimates = fit.estimates();
    String unit = labels.slopeUnit(name);
    boolean clustered = estimates.cluster().length > 0;
    Kind kind = clustered ? Kind.REGIONS : Kind.CELLS;
    add(Role.BETA, name, "Coefficient of " + name, unit, kind, estimates.beta()[k]);
    if (clustered) {
      double[] id = Arrays.stream(estimates.cluster()[k]).asDoubleStream().toArray();
      add(Role.CLUSTER, name, "Clusters of " + name, "", Kind.REGIONS, id);
    }
    if (estimates.averaged().length > 0) {
      String title = "Averaged coefficient of " + name;
      add(Role.AVERAGED, name, title, unit, Kind.CELLS, estimates.averaged()[k]);
    }
    if (estimates.certainty().length > 0) {
      String title = "Cluster certainty for " + name;
      add(Role.CERTAINTY, name, title, "probability", Kind.CELLS, estimates.certainty()[k]);
    }
    double[][] errors = estimates.standardError();
    if (errors.length > 0 && Arrays.stream(errors[k]).allMatch(Double::isFinite)) {
      add(Role.SE, name, "Standard error for " + name, unit, Kind.CELLS, errors[k]);
    }
  }

  private Lines addMesh() {
    Spline spline = spline();
    if (spline == null) {
      return Lines.NONE;
    }
    Mesh mesh = spline.mesh();
    List<double[]> sides = new ArrayList<>();
    for (int t = 0; t < mesh.triangleCount(); t++) {
      for (int corner = 0; corner < 3; corner++) {
        if (mesh.neighbour(t, corner) < t) {
          int a = mesh.vertex(t, (corner + 1) % 3);
          int b = mesh.vertex(t, (corner + 2) % 3);
          sides.add(new double[] {mesh.x(a), mesh.y(a), mesh.x(b), mesh.y(b)});
        }
      }
    }
    String count = String.format(Locale.ROOT, "%,d triangles", mesh.triangleCount());
    Packed none = Packed.of(new double[0], 1);
    layers.add(
        new Layer(Role.MESH.key(), "Mesh and sites", count, Role.MESH, Kind.MESH, none, null, -1));
    return Lines.of(sides, 3);
  }

  private @Nullable Spline spline() {
    return fit.model().surface() instanceof ClusterSurface surface
        ? surface.clustered().spline()
        : null;
  }

  private void add(
      Role role, String covariate, String title, String unit, Kind kind, double[] byRow) {
    double[] mean = new double[drawn.length];
    int[] seen = new int[drawn.length];
    for (int row = 0; row < byRow.length; row++) {
      int slot = slotOfRow[row];
      if (slot >= 0) {
        // A running mean stays exact when the rows agree, as a site's coefficients do.
        mean[slot] += (byRow[row] - mean[slot]) / ++seen[slot];
      }
    }
    String key = covariate.isEmpty() ? role.key() : role.key() + "_" + covariate;
    boolean bordered = kind == Kind.REGIONS || role == Role.CERTAINTY;
    int tiling = bordered ? data.covariateNames().indexOf(covariate) : -1;
    Packed values = Packed.of(mean, detail.valueDigits());
    layers.add(new Layer(key, title, unit, role, kind, values, null, tiling));
  }

  private List<String> names(@Nullable List<String> ids) {
    String[] names = new String[drawn.length];
    Arrays.fill(names, "");
    for (int row = 0; ids != null && row < slotOfRow.length; row++) {
      int slot = slotOfRow[row];
      if (slot >= 0 && (names[slot].isEmpty() || ids.get(row).compareTo(names[slot]) < 0)) {
        String id = ids.get(row);
        names[slot] = id.length() > LONGEST_ID ? id.substring(0, LONGEST_ID) + "…" : id;
      }
    }
    for (int slot = 0; slot < names.length; slot++) {
      if (rowsAt[slot] > 1) {
        names[slot] = (names[slot] + " (mean of " + rowsAt[slot] + " rows)").strip();
      }
    }
    return Arrays.stream(names).allMatch(String::isEmpty) ? List.of() : List.of(names);
  }
}
