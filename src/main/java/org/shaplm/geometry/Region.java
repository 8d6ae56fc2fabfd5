package org.shaplm.geometry;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.mesh.GivenMesh;
import org.shaplm.geometry.mesh.Mesher;

/**
 * Where a fit takes place. The domain is the true outline; an automatic mesh covers a simplified
 * one, so a few sites may lie just beyond it.
 */
@Internal
public record Region(Plane plane, Domain domain, Mesh mesh, List<String> warnings)
    implements Serializable {
  private static final Cache<Request, Mesh> MESHES = new Cache<>();

  public Region {
    warnings = List.copyOf(warnings);
  }

  /** Without an outline, the domain is the user's own mesh or else the sites' convex hull. */
  public static Region of(
      Points userSites, boolean geographic, @Nullable Outline outline, MeshSpec spec) {
    if (spec instanceof MeshSpec.Given given) {
      Outline union = GivenMesh.union(given.mesh(), geographic);
      Extent extent = Extent.of(userSites, geographic, outline == null ? union : outline);
      Points vertices = extent.plane().project(new Points(given.mesh().x(), given.mesh().y()));
      Mesh mesh = new Mesh(vertices.x(), vertices.y(), given.mesh().triangles());
      GivenMesh.checkMeets(mesh, extent.domain());
      return new Region(extent.plane(), extent.domain(), mesh, extent.warnings());
    }
    Extent extent = Extent.of(userSites, geographic, outline);
    Request request = new Request(extent.domain(), target(spec, extent));
    Mesh mesh = MESHES.get(request, () -> Mesher.mesh(request.domain(), request.target()));
    if (spec instanceof MeshSpec.Triangles) {
      mesh = Mesher.followDensity(mesh, extent.plane().project(userSites));
    }
    return new Region(extent.plane(), extent.domain(), mesh, extent.warnings());
  }

  private static int target(MeshSpec spec, Extent extent) {
    if (spec instanceof MeshSpec.Triangles triangles) {
      return triangles.count();
    }
    double length = ((MeshSpec.EdgeLength) spec).length();
    double edge = length / extent.plane().scale();
    long count = Math.round(extent.domain().area() / (Mesher.UNIT_TRIANGLE * edge * edge));
    if (count > MeshSpec.MAX_TRIANGLES) {
      throw new InputException(
          ("A mesh edge of " + length + (extent.plane().geographic() ? " km" : ""))
              + (" needs about " + count + " triangles, and the limit is ")
              + (MeshSpec.MAX_TRIANGLES + "; give a longer edge."));
    }
    return (int) Math.max(1, count);
  }

  private record Request(Domain domain, int target) {}
}
