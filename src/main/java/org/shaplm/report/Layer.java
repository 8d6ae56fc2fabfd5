package org.shaplm.report;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One mapped quantity.
 *
 * @param key its name on the command line, such as {@code beta_elev_m}
 * @param values at the scene's sites
 * @param grid only for a {@link Kind#SURFACE}
 * @param tiling the index of the clusters that it fills or outlines, or -1
 * @param spare whether it adds little to the others, and so is drawn only when asked for
 * @param interval only of a slope, where the method gives one for each site
 */
record Layer(
    String key,
    String title,
    String unit,
    Role role,
    Kind kind,
    Packed values,
    @Nullable Grid grid,
    int tiling,
    boolean spare,
    @Nullable Interval interval) {

  Layer(
      String key,
      String title,
      String unit,
      Role role,
      Kind kind,
      Packed values,
      @Nullable Grid grid,
      int tiling,
      boolean spare) {
    this(key, title, unit, role, kind, values, grid, tiling, spare, null);
  }

  /**
   * The ends of an interval at the scene's sites, reversed where a site has none; the index leaves
   * them out.
   *
   * @param zero over one half where the nearest site's interval holds zero; absent if none does
   */
  record Interval(String name, Packed lower, Packed upper, @Nullable Grid zero) {}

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
    BOUNDARY,
    LOCAL_R_SQUARED;

    String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A surface's values at the centres of a lattice, and the jumps to add to them. */
  record Grid(Lattice lattice, Packed values, List<Step> steps) {
    Grid {
      // A scene of format 1 has none.
      steps = Objects.requireNonNullElse(steps, List.of());
    }

    static Grid smooth(Lattice lattice, Packed values) {
      return new Grid(lattice, values, List.of());
    }

    /** The surface at the centres of other cells, jumps and all. */
    double[] over(Lattice cells, List<Tiling> tilings) {
      double[] own = values.values();
      double[] surface = new double[cells.size()];
      Arrays.setAll(surface, c -> lattice.interpolate(own, cells.centreX(c), cells.centreY(c)));
      for (Step step : steps) {
        int[] id = tilings.get(step.tiling()).idsOver(cells);
        Arrays.setAll(surface, c -> surface[c] + step.rises().get(id[c] - 1));
      }
      return surface;
    }
  }

  /** What each of a tiling's clusters adds to a surface, in order of id. */
  record Step(int tiling, List<Double> rises) {}

  /** Layers with the same scale key share their colours, as a slope and its average do. */
  @JsonProperty(value = "scaleKey", access = JsonProperty.Access.READ_ONLY)
  String scaleKey() {
    return role == Role.AVERAGED ? Role.BETA.key() + key.substring(role.key().length()) : key;
  }

  Layer with(Packed newValues, @Nullable Grid newGrid) {
    return new Layer(key, title, unit, role, kind, newValues, newGrid, tiling, spare, interval);
  }

  Layer with(@Nullable Interval newInterval) {
    return new Layer(key, title, unit, role, kind, values, grid, tiling, spare, newInterval);
  }

  /** Where it is hatched, if anywhere. */
  @Nullable Grid zero() {
    return interval == null ? null : interval.zero();
  }

  Layer withoutEnds() {
    Packed none = Packed.of(new double[0], 1);
    return interval == null
        ? this
        : with(new Interval(interval.name(), none, none, interval.zero()));
  }

  /** The tilings whose borders are drawn on it. */
  List<Integer> bordered() {
    if (tiling >= 0) {
      return List.of(tiling);
    }
    return grid == null ? List.of() : grid.steps().stream().map(Step::tiling).toList();
  }
}
