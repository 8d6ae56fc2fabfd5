package org.shaplm.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Polygon;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.TableWriter;
import org.shaplm.io.vector.GeoPackage;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;

/** A fit's clusters as features for a GIS, one for each covariate and cluster. */
@Internal
public final class ClusterFeatures {
  private static final List<Column> COLUMNS =
      List.of(
          Column.text("group"),
          Column.text("covariate"),
          Column.integer("cluster"),
          Column.integer("sites"),
          Column.integer("rows"),
          Column.number("area"),
          Column.number("coefficient"),
          Column.number("conditional_se"),
          Column.number("conditional_lower"),
          Column.number("conditional_upper"),
          Column.text("kind"));

  /** The polygons are in the user's coordinates. */
  record Feature(Effect effect, Cluster cluster, List<Polygon> polygons) {}

  private ClusterFeatures() {}

  static List<Feature> of(Fit fit, List<Effect> effects) {
    UserCoordinates user = new UserCoordinates(fit.model().plane());
    List<Feature> features = new ArrayList<>();
    for (Effect effect : effects) {
      // An intercept without jumps would only repeat the domain.
      boolean wanted = !effect.intercept() || effect.clusters().size() > 1 || effects.size() == 1;
      for (Cluster cluster : wanted ? effect.clusters() : List.<Cluster>of()) {
        features.add(
            new Feature(effect, cluster, user.of(effect.polygons().byId().get(cluster.id() - 1))));
      }
    }
    return features;
  }

  /** Adds the layer "clusters", with the GeoJSON's properties, unless the method finds none. */
  public static void addTo(GeoPackage file, String group, Fit fit) throws IOException {
    List<Feature> features = of(fit, Effect.of(fit));
    if (features.isEmpty()) {
      return;
    }
    try (TableWriter layer =
        file.areas("clusters", COLUMNS, row -> Shapes.multiPolygon(features.get(row).polygons()))) {
      for (Feature feature : features) {
        Cluster cluster = feature.cluster();
        CoefficientKind kind = feature.effect().kind();
        layer.text(group).text(cluster.covariate()).integer(cluster.id());
        layer.integer(cluster.sites()).integer(cluster.rows()).number(cluster.area());
        layer.number(cluster.coefficient()).optional(cluster.standardError());
        layer.optional(cluster.lower()).optional(cluster.upper());
        layer.text(kind == null ? "" : kind.word()).endRow();
      }
    }
  }
}
