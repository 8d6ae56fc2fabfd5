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
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Estimates;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.GwrStatistics;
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
  private final Sites distinct;
  private final Points sites;
  private final Detail detail;
  private final View view;
  private final List<double[]> outline;
  private final Lattice lattice;
  private final boolean[] inside;

  /** Only under the auto preset. */
  private final @Nullable FieldGrids grids;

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
    distinct = Sites.of(fit.model().plane().project(data.points()));
    sites = distinct.points();
    detail = Detail.page(sites.size(), data.covariateCount());
    view = view(fit.model().domain(), sites);
    outline = Shapes.simplified(Shapes.lines(fit.model().domain().geometry()), detail.tolerance());
    lattice = Lattice.over(view, detail.gridSide());
    inside = lattice.touchedBy(outline);
    grids =
        fit.model().surface() instanceof FieldSurface fields
            ? new FieldGrids(fit.model(), fields.parts(), lattice, inside)
            : null;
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

  Scene build(
      String group, List<Effect> effects, @Nullable List<String> ids, List<String> warnings) {
    String unit = labels.unit(labels.response());
    add(Role.RESPONSE, "", "Observed " + labels.response(), unit, Kind.DOTS, data.response());
    List<String> covariates = data.covariateNames();
    for (int k = 0; k < covariates.size(); k++) {
      String name = covariates.get(k);
      if (isWhole(data.covariate(k))) {
        add(Role.COVARIATE, name, name, labels.unit(name), Kind.DOTS, data.covariate(k));
      }
    }
    addIntercept(unit, effects);
    List<Statement> statements = new ArrayList<>();
    for (int k = 0; k < fit.model().covariates().size(); k++) {
      SiteIntervals intervals = SiteIntervals.of(fit.estimates(), k, distinct);
      addSlopes(k, fit.model().covariates().get(k), intervals);
      statements.add(Statement.of(fit, k, labels, sites.size(), intervals));
    }
    GwrStatistics gwr = fit.estimates().gwr();
    if (gwr != null && isWhole(gwr.localRSquared())) {
      add(
          Role.LOCAL_R_SQUARED,
          "",
          "Local R²",
          "share of the variance",
          Kind.CELLS,
          gwr.localRSquared());
    }
    add(Role.RESIDUAL, "", "Residuals", unit, Kind.DOTS, fit.estimates().residual());
    Lines mesh = addMesh();
    double[] places = new double[2 * drawn.length];
    Arrays.setAll(places, i -> (i % 2 == 0 ? sites.x() : sites.y())[drawn[i / 2]]);
    Scene scene =
        new Scene(
            Scene.FORMAT,
            Facts.of(group, fit, effects, labels, sites.size(), offMap, warnings, statements),
            fit.model().plane(),
            view,
            Lines.of(outline, detail.placeDigits()),
            mesh,
            Packed.of(places, detail.placeDigits()),
            names(ids),
            List.copyOf(layers),
            IntStream.range(0, effects.size()).mapToObj(k -> tiling(effects.get(k), k)).toList(),
            Remoteness.of(sites, fit.model().domain().area(), lattice, inside));
    return WorldMap.suits(scene.plane(), fit.model().domain().geometry())
        ? new WorldMap(scene.plane()).of(scene, detail)
        : scene;
  }

  private Tiling tiling(Effect effect, int k) {
    double[][] certainty = fit.estimates().certainty();
    Firmness firmness = null;
    if (effect.intercept()) {
      // Its sites have no certainty, so nothing shows its borders to be firm.
      firmness = Firmness.NOWHERE;
    } else if (certainty.length > 0 && effect.clusters().size() > 1) {
      firmness =
          Firmness.of(
              sites, KnownSites.bySite(distinct, certainty[k]), effect.name(), fit.inference());
    }
    return Tiling.of(effect.polygons(), effect.clusters(), firmness, view, detail);
  }

  private void addIntercept(String unit, List<Effect> effects) {
    Layer.Grid grid = grids == null ? splineGrid() : grids.intercept();
    Kind kind = grid == null ? Kind.CELLS : Kind.SURFACE;
    Packed values = atSites(fit.estimates().intercept());
    layers.add(
        new Layer(
            Role.INTERCEPT.key(),
            "Intercept",
            unit,
            Role.INTERCEPT,
            kind,
            values,
            grid,
            -1,
            false));
    if (grids != null) {
      int own = effects.size() - 1;
      addClusters(
          effects.get(own).name(), "the intercept", own, fit.estimates().interceptCluster());
    }
  }

  private Layer.@Nullable Grid splineGrid() {
    Spline spline = spline();
    if (spline == null || !(fit.model().surface() instanceof ClusterSurface surface)) {
      return null;
    }
    double[] offset = surface.clustered().offset();
    Domain domain = fit.model().domain();
    DoubleBinaryOperator intercept =
        Arrays.stream(offset).allMatch(value -> value == offset[0])
            ? (x, y) -> spline.value(x, y) + offset[0]
            : (x, y) -> surface.at(x, y, domain, Predictor.CLUSTERED).intercept();
    return Layer.Grid.smooth(lattice, Packed.of(lattice.evaluate(inside, intercept), 3));
  }

  private void addClusters(String name, String subject, int tiling, int[] id) {
    boolean spare = grids != null && Arrays.stream(id).allMatch(each -> each == 1);
    Packed values = atSites(Arrays.stream(id).asDoubleStream().toArray());
    layers.add(
        new Layer(
            key(Role.CLUSTER, name),
            "Clusters of " + subject,
            "",
            Role.CLUSTER,
            Kind.REGIONS,
            values,
            null,
            tiling,
            spare));
  }

  private void addSlopes(int k, String name, @Nullable SiteIntervals intervals) {
    Estimates estimates = fit.estimates();
    String unit = labels.slopeUnit(name);
    boolean clustered = estimates.cluster().length > 0;
    Layer.Grid grid = grids != null && fit.kinds().get(k).drifts() ? grids.slope(k) : null;
    Kind kind = grid != null ? Kind.SURFACE : clustered ? Kind.REGIONS : Kind.CELLS;
    Packed beta = atSites(estimates.beta()[k]);
    layers.add(
        new Layer(
            key(Role.BETA, name),
            "Coefficient of " + name,
            unit,
            Role.BETA,
            kind,
            beta,
            grid,
            clustered ? k : -1,
            false,
            intervals == null
                ? null
                : intervals.packed(drawn, detail.valueDigits() - 1, lattice, inside)));
    if (clustered) {
      addClusters(name, name, k, estimates.cluster()[k]);
    }
    if (estimates.averaged().length > 0) {
      // The auto preset predicts with the whole slope, so a page shows no other.
      String title = "Averaged coefficient of " + name;
      Packed values = atSites(estimates.averaged()[k]);
      // Without a border to average over, it is the slope itself.
      Layer.Grid same = grid != null && !fit.kinds().get(k).jumps() ? grid : null;
      Kind form = same == null ? Kind.CELLS : Kind.SURFACE;
      layers.add(
          new Layer(
              key(Role.AVERAGED, name),
              title,
              unit,
              Role.AVERAGED,
              form,
              values,
              same,
              -1,
              grids != null));
    }
    if (estimates.certainty().length > 0 && isWhole(estimates.certainty()[k])) {
      String title = "Cluster certainty for " + name;
      Packed values = atSites(estimates.certainty()[k]);
      boolean spare = grids != null && !fit.kinds().get(k).jumps();
      layers.add(
          new Layer(
              key(Role.CERTAINTY, name),
              title,
              "probability",
              Role.CERTAINTY,
              Kind.CELLS,
              values,
              null,
              k,
              spare));
    }
    double[][] errors = estimates.standardError();
    if (errors.length > 0 && isWhole(errors[k])) {
      boolean spare = grids != null && fit.kinds().get(k) == CoefficientKind.CONSTANT;
      layers.add(
          new Layer(
              key(Role.SE, name),
              "Standard error for " + name,
              unit,
              Role.SE,
              Kind.CELLS,
              atSites(errors[k]),
              null,
              -1,
              spare));
    }
  }

  /** A layer needs a value at every site that is drawn. */
  private boolean isWhole(double[] byRow) {
    return IntStream.range(0, byRow.length)
        .allMatch(row -> slotOfRow[row] < 0 || Double.isFinite(byRow[row]));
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
        new Layer(
            Role.MESH.key(), "Mesh and sites", count, Role.MESH, Kind.MESH, none, null, -1, false));
    return Lines.of(sides, 3);
  }

  private @Nullable Spline spline() {
    if (grids != null) {
      return grids.spline();
    }
    return fit.model().surface() instanceof ClusterSurface surface
        ? surface.clustered().spline()
        : null;
  }

  private void add(
      Role role, String covariate, String title, String unit, Kind kind, double[] byRow) {
    layers.add(
        new Layer(key(role, covariate), title, unit, role, kind, atSites(byRow), null, -1, false));
  }

  private static String key(Role role, String covariate) {
    return covariate.isEmpty() ? role.key() : role.key() + "_" + covariate;
  }

  private Packed atSites(double[] byRow) {
    double[] mean = new double[drawn.length];
    int[] seen = new int[drawn.length];
    for (int row = 0; row < byRow.length; row++) {
      int slot = slotOfRow[row];
      if (slot >= 0) {
        // A running mean stays exact when the rows agree, as a site's coefficients do.
        mean[slot] += (byRow[row] - mean[slot]) / ++seen[slot];
      }
    }
    return Packed.of(mean, detail.valueDigits());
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
