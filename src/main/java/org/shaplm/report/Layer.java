package org.shaplm.report;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One mapped quantity.
 *
 * @param key its name on the command line, such as {@code beta_elev_m}
 * @param values at the scene's sites
 * @param grid only for a {@link Kind#SURFACE}
 * @param tiling the index of the clusters that it fills or outlines, or -1
 */
record Layer(
    String key,
    String title,
    String unit,
    Role role,
    Kind kind,
    Packed values,
    @Nullable Grid grid,
    int tiling) {

  /** How a layer is drawn. */
  enum Kind {
    /** A dot at each site. */
    DOTS,
    /** Each place has the value of its nearest site. */
    CELLS,
    SURFACE,
    /** Each cluster is filled. */
    REGIONS,
    MESH
  }

  /** What a layer shows, which decides its colours and the pages that it appears on. */
  enum Role {
    RESPONSE,
    COVARIATE,
    INTERCEPT,
    BETA,
    AVERAGED,
    CLUSTER,
    CERTAINTY,
    SE,
    RESIDUAL,
    MESH,
    BOUNDARY;

    String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A surface's values at the centres of a lattice. */
  record Grid(Lattice lattice, Packed values) {}

  /** Layers with the same scale key share their colours, as a slope and its average do. */
  @JsonProperty(value = "scaleKey", access = JsonProperty.Access.READ_ONLY)
  String scaleKey() {
    return role == Role.AVERAGED ? Role.BETA.key() + key.substring(role.key().length()) : key;
  }

  Layer with(Packed newValues, @Nullable Grid newGrid) {
    return new Layer(key, title, unit, role, kind, newValues, newGrid, tiling);
  }
}
