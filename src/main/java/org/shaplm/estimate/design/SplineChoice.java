package org.shaplm.estimate.design;

import org.shaplm.Internal;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.MeshSpec;
import org.shaplm.model.FitOptions;
import org.shaplm.spline.SplineSpace;

/** An estimator's default mesh and spline space, which the user's options may replace. */
@Internal
public enum SplineChoice {
  /** Argyris quintics on a fine mesh, for a spline that is penalised throughout. */
  RICH,
  /** C1 quadratics, for choosing lambda with no penalty: a rich spline would swallow clusters. */
  LEAN,
  /** Argyris quintics on a coarse mesh, for a trend that leaves the detail to a field. */
  BROAD;

  private static final int MIN_TRIANGLES = 16;
  private static final int MAX_TRIANGLES = 1500;

  private static final int DEFAULT_DEGREE = 5;
  private static final int BYTES_PER_PAIR = 100;

  MeshSpec mesh(FitOptions options, int rows) {
    MeshSpec given = options.mesh();
    if (given != null) {
      return given;
    }
    // Sizes go in steps of two, so that days of about one size share a mesh.
    double thousands = StrictMath.pow(2, Math.rint(StrictMath.log(rows / 1e3) / StrictMath.log(2)));
    double count =
        switch (this) {
          case RICH -> 64 * StrictMath.pow(thousands, 0.75);
          case LEAN -> 72 * Math.sqrt(thousands);
          case BROAD -> 20 * Math.sqrt(thousands);
        };
    return new MeshSpec.Triangles((int) Math.max(MIN_TRIANGLES, Math.min(MAX_TRIANGLES, count)));
  }

  /**
   * What the spline takes beyond the default's share of each row: its matrices and their factors.
   */
  public long bytesNeeded(FitOptions options, int rows) {
    MeshSpec spec = mesh(options, rows);
    // The number of triangles that an edge length gives is not known before the domain is.
    long triangles = MAX_TRIANGLES;
    if (spec instanceof MeshSpec.Triangles about) {
      triangles = about.count();
    } else if (spec instanceof MeshSpec.Given given) {
      triangles = given.mesh().triangleCount();
    }
    Integer given = options.degree();
    long degree = given == null ? DEFAULT_DEGREE : given;
    long functions = (degree + 1) * (degree + 2) / 2;
    return triangles * functions * functions * BYTES_PER_PAIR
        + rows * Math.max(0, functions - 21) * 2 * Double.BYTES;
  }

  SplineSpace space(FitOptions options, Mesh mesh) {
    Integer degree = options.degree();
    Integer smoothness = options.smoothness();
    if (degree != null) {
      return SplineSpace.exact(
          mesh, degree, smoothness == null ? Math.min(1, degree - 1) : smoothness);
    }
    if (smoothness != null) {
      return SplineSpace.exact(
          mesh, Math.max(this != LEAN ? DEFAULT_DEGREE : 2, smoothness + 1), smoothness);
    }
    return this != LEAN ? SplineSpace.argyris(mesh) : SplineSpace.exact(mesh, 2, 1);
  }
}
