package org.shaplm.estimate.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Region;
import org.shaplm.model.FitOptions;
import org.shaplm.spline.SplineSpace;

/**
 * The plane, domain and mesh of a fit. Pooled days share one.
 *
 * @param clip what the results cover: the extent's domain, unless the outline merely clips
 * @param spline absent, with the mesh, where the method has none
 */
@Internal
public record Ground(Extent extent, Domain clip, @Nullable SplineChoice spline, @Nullable Mesh mesh)
    implements Serializable {
  /** For rows at these places, in the user's coordinates. */
  public static Ground of(
      Points places,
      boolean geographic,
      @Nullable Outline outline,
      FitOptions options,
      @Nullable SplineChoice spline) {
    boolean clipOnly = Boolean.FALSE.equals(options.barrier());
    Outline barrier = clipOnly ? null : outline;
    Region region =
        spline == null
            ? null
            : Region.of(places, geographic, barrier, spline.mesh(options, places.size()));
    Extent extent =
        region == null
            ? Extent.of(places, geographic, barrier)
            : new Extent(region.plane(), region.domain(), region.warnings());
    Mesh mesh = region == null ? null : region.mesh();
    if (!clipOnly || outline == null) {
      return new Ground(extent, extent.domain(), spline, mesh);
    }
    Extent own = Extent.of(places, geographic, outline);
    List<String> warnings = new ArrayList<>(extent.warnings());
    warnings.addAll(own.warnings());
    return new Ground(
        new Extent(extent.plane(), extent.domain(), warnings),
        moved(own, extent.plane()),
        spline,
        mesh);
  }

  /** The splines on the mesh, for the methods that have one. */
  public SplineSpace space(FitOptions options) {
    if (spline == null || mesh == null) {
      throw new IllegalStateException(options.method() + " has no spline");
    }
    return spline.space(options, mesh);
  }

  /** An outline in the plane of a fit that took no notice of it. */
  private static Domain moved(Extent own, Plane plane) {
    List<List<double[]>> polygons =
        own.domain().outline().polygons().stream()
            .map(rings -> rings.stream().map(ring -> reproject(ring, own.plane(), plane)).toList())
            .toList();
    return Domain.of(new Outline(polygons));
  }

  private static double[] reproject(double[] ring, Plane from, Plane to) {
    double[] moved = new double[ring.length];
    for (int i = 0; i < ring.length; i += 2) {
      double[] user = from.inverse(ring[i], ring[i + 1]);
      System.arraycopy(to.forward(user[0], user[1]), 0, moved, i, 2);
    }
    return moved;
  }
}
