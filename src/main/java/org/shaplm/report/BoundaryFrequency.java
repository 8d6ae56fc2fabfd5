package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * For each covariate and each cell of a lattice, the share of days on which a border between
 * clusters crosses the cell, among the days whose domain reaches it.
 */
final class BoundaryFrequency {
  private final Scene model;
  private final Lattice lattice;
  private final int[] covered;

  /** By coefficient, since days may differ in their classes. */
  private final Map<String, int[]> crossed = new LinkedHashMap<>();

  private List<double[]> outline;
  private boolean oneOutline = true;

  /** A border's place is known only to the spacing of the sites, so cells are about that size. */
  BoundaryFrequency(Scene model, View view, int sites) {
    this.model = model;
    lattice = Lattice.over(view, (int) Math.min(128, 20 + 0.7 * Math.sqrt(sites)));
    covered = new int[lattice.size()];

    outline = model.outline().unpack();
  }

  void add(Scene day) {
    List<double[]> rings = day.outlineIn(model.plane());
    oneOutline &= day.plane().equals(model.plane()) && day.outline().equals(model.outline());
    if (!oneOutline) {
      outline = List.of(Shapes.hull(Stream.concat(outline.stream(), rings.stream()).toList()));
    }
    boolean[] inside = lattice.touchedBy(rings);
    for (int cell = 0; cell < inside.length; cell++) {
      covered[cell] += inside[cell] ? 1 : 0;
    }
    for (int k = 0; k < day.tilings().size(); k++) {
      int[] count =
          crossed.computeIfAbsent(
              day.facts().tables().get(k).covariate(), unused -> new int[lattice.size()]);
      boolean[] onBorder = lattice.crossedBy(day.bordersIn(k, model.plane()));
      for (int cell = 0; cell < inside.length; cell++) {
        count[cell] += inside[cell] && onBorder[cell] ? 1 : 0;
      }
    }
  }

  /** A scene without sites, with a layer of percentages per coefficient that ever jumps. */
  Scene scene() {
    Packed none = Packed.of(new double[0], 1);
    List<Layer> layers = new ArrayList<>();
    for (Map.Entry<String, int[]> coefficient : crossed.entrySet()) {
      int[] count = coefficient.getValue();
      if (Arrays.stream(count).allMatch(days -> days == 0)) {
        continue;
      }
      double[] percent = new double[count.length];
      Arrays.setAll(percent, cell -> 100.0 * count[cell] / Math.max(1, covered[cell]));
      String name = coefficient.getKey();
      layers.add(
          new Layer(
              Layer.Role.BOUNDARY.key() + "_" + name,
              "Boundaries between clusters of " + name,
              "%",
              Layer.Role.BOUNDARY,
              Layer.Kind.SURFACE,
              none,
              Layer.Grid.smooth(lattice, Packed.of(percent, 3)),
              -1,
              false));
    }
    return new Scene(
        Scene.FORMAT,
        model.facts(),
        model.plane(),
        lattice.view(),
        Lines.of(outline, 3),
        Lines.NONE,
        none,
        List.of(),
        layers,
        List.of(),
        null);
  }

  /** One scale for all of the scene's layers, from 0 to the highest share. */
  static Map<String, ColourScale> scales(Scene scene) {
    double most =
        scene.layers().stream()
            .mapToDouble(layer -> Objects.requireNonNull(layer.grid()).values().high())
            .max()
            .orElse(0);
    ColourScale scale = ColourScale.of(Layer.Role.BOUNDARY, new double[] {0, most});
    return scene.layers().stream().collect(Collectors.toMap(Layer::key, layer -> scale));
  }
}
