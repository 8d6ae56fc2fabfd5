package org.shaplm.geometry;

import java.io.Serializable;
import org.shaplm.InputException;

/** How a region is to be meshed. */
public sealed interface MeshSpec extends Serializable {
  /** The most triangles that automatic meshing makes. */
  int MAX_TRIANGLES = 20_000;

  /** About this many triangles, and a few more where the sites are much denser than elsewhere. */
  record Triangles(int count) implements MeshSpec {
    public Triangles {
      if (count < 1 || count > MAX_TRIANGLES) {
        throw new InputException(
            "The number of triangles must be from 1 to " + MAX_TRIANGLES + ", not " + count + ".");
      }
    }
  }

  /** Edges of about this length, in the user's units, or kilometres for longitude and latitude. */
  record EdgeLength(double length) implements MeshSpec {
    public EdgeLength {
      if (!(length > 0) || Double.isInfinite(length)) {
        throw new InputException("The mesh's edge length must be positive, not " + length + ".");
      }
    }
  }

  /** The user's own mesh, in the user's coordinates. */
  record Given(Mesh mesh) implements MeshSpec {}
}
