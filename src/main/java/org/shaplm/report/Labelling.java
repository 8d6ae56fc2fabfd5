package org.shaplm.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Surface;

/**
 * The clusters of a model's sites.
 *
 * @param labels per covariate, and under the auto preset last for the intercept; then per site
 * @param acrossGaps whether a place may take the cluster of a site beyond a hole or a bay
 */
record Labelling(Points sites, int[][] labels, boolean acrossGaps) {
  /** Absent where the method has no clusters. */
  static @Nullable Labelling of(Surface surface) {
    if (surface instanceof FieldSurface fields) {
      FieldParts parts = fields.parts();
      int[][] labels = parts.terms().stream().map(FieldParts.Term::cluster).toArray(int[][]::new);
      return new Labelling(parts.clusterSites(), labels, parts.clipOnly());
    }
    return surface instanceof ClusterSurface clusters
        ? new Labelling(clusters.sites(), clusters.cluster(), false)
        : null;
  }

  List<ClusterPolygons> polygons(Domain domain) {
    return ClusterPolygons.of(sites, labels, domain, acrossGaps);
  }
}
