package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;

/**
 * One fit as the pages and figures draw it, of bounded size. Pages and digests hold it as JSON, so
 * the names of its components and theirs are a format: raise {@link #FORMAT} when they change.
 *
 * @param sites x0, y0, x1, y1 and so on, of the sites that are drawn
 * @param names for each drawn site, its id or how many rows it stands for; or empty
 * @param remote see {@link Remoteness}; absent where nothing is faded
 */
record Scene(
    int format,
    Facts facts,
    Plane plane,
    View view,
    Lines outline,
    Lines mesh,
    Packed sites,
    List<String> names,
    List<Layer> layers,
    List<Tiling> tilings,
    Layer.@Nullable Grid remote) {
  static final int FORMAT = 3;

  private static final Set<Layer.Role> IN_DIGEST =
      Set.of(Layer.Role.RESPONSE, Layer.Role.INTERCEPT, Layer.Role.BETA, Layer.Role.AVERAGED);

  Optional<Layer> layer(String key) {
    return layers.stream().filter(layer -> layer.key().equals(key)).findFirst();
  }

  /** The little that the index needs. */
  Scene digest() {
    List<Layer> kept =
        layers.stream()
            .filter(layer -> IN_DIGEST.contains(layer.role()) && !layer.spare())
            .map(Layer::withoutEnds)
            .toList();
    return new Scene(
            FORMAT,
            facts.brief(),
            plane,
            view,
            outline,
            Lines.NONE,
            sites,
            List.of(),
            kept,
            tilings,
            remote)
        .redrawn(plane, view, Detail.DIGEST);
  }

  Scene withOutline(Lines rings) {
    return new Scene(
        FORMAT, facts, plane, view, rings, mesh, sites, names, layers, tilings, remote);
  }

  /** The outline's rings in another plane. */
  List<double[]> outlineIn(Plane target) {
    return outline.unpack().stream().map(ring -> move(ring, plane, target)).toList();
  }

  List<double[]> bordersIn(int tiling, Plane target) {
    Tiling own = tilings.get(tiling);
    return Stream.concat(own.borders().unpack().stream(), own.doubtfulBorders().stream())
        .map(b -> move(b, plane, target))
        .toList();
  }

  /** The bounding box of the outline and the sites in another plane. */
  Envelope boxIn(Plane target) {
    Envelope box = new Envelope();
    outlineIn(target).forEach(r -> box.expandToInclude(Shapes.line(r).getEnvelopeInternal()));
    double[] places = move(sites.values(), plane, target);
    for (int i = 0; i < places.length; i += 2) {
      box.expandToInclude(places[i], places[i + 1]);
    }
    return box;
  }

  /** The same fit in another plane and view, and with no more than this detail. */
  Scene redrawn(Plane target, View newView, Detail detail) {
    UnaryOperator<double[]> move = line -> move(line, plane, target);
    int[] kept = detail.keep(sites.size() / 2);
    double[] places = new double[2 * kept.length];
    Arrays.setAll(places, i -> sites.value(2 * kept[i / 2] + i % 2));
    List<double[]> rings =
        Shapes.simplified(outlineIn(target), detail.tolerance() * newView.longerSide());
    UnaryOperator<Packed> thin =
        values ->
            values.size() == 0
                ? values
                : Packed.of(
                    Arrays.stream(kept).mapToDouble(values::value).toArray(), detail.valueDigits());
    List<Layer> newLayers = new ArrayList<>();
    for (Layer layer : layers) {
      Layer.Interval old = layer.interval();
      Layer.Interval interval =
          old == null
              ? null
              : new Layer.Interval(
                  old.name(),
                  thin.apply(old.lower()),
                  thin.apply(old.upper()),
                  resampled(old.zero(), target, newView, detail));
      newLayers.add(
          layer
              .with(thin.apply(layer.values()), resampled(layer.grid(), target, newView, detail))
              .with(interval));
    }
    return new Scene(
        FORMAT,
        facts,
        target,
        newView,
        Lines.of(rings, detail.placeDigits()),
        Lines.of(mesh.unpack().stream().map(move).toList(), detail.placeDigits()),
        Packed.of(move.apply(places), detail.placeDigits()),
        names.isEmpty() ? names : Arrays.stream(kept).mapToObj(names::get).toList(),
        newLayers,
        tilings.stream().map(tiling -> tiling.redrawn(move, newView, detail)).toList(),
        resampled(remote, target, newView, detail));
  }

  private Layer.@Nullable Grid resampled(
      Layer.@Nullable Grid grid, Plane target, View newView, Detail detail) {
    if (grid == null) {
      return null;
    }
    Lattice old = grid.lattice();
    int side = Math.min(detail.gridSide(), Math.max(old.columns(), old.rows()));
    Lattice lattice = Lattice.over(newView, side);
    double[] values = grid.values().values();
    double[] centres = new double[2 * lattice.size()];
    Arrays.setAll(centres, i -> i % 2 == 0 ? lattice.centreX(i / 2) : lattice.centreY(i / 2));
    double[] back = move(centres, target, plane);
    double[] sampled = new double[lattice.size()];
    Arrays.setAll(sampled, cell -> old.interpolate(values, back[2 * cell], back[2 * cell + 1]));
    int digits = Math.min(grid.values().digits(), detail.valueDigits());
    return new Layer.Grid(lattice, Packed.of(sampled, digits), grid.steps());
  }

  private static double[] move(double[] line, Plane from, Plane to) {
    if (from.equals(to)) {
      return line;
    }
    double[] x = new double[line.length / 2];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double[] user = from.inverse(line[2 * i], line[2 * i + 1]);
      x[i] = user[0];
      y[i] = user[1];
    }
    return flat(to.project(new Points(x, y)));
  }

  static double[] flat(Points points) {
    double[] flat = new double[2 * points.size()];
    Arrays.setAll(flat, i -> i % 2 == 0 ? points.x()[i / 2] : points.y()[i / 2]);
    return flat;
  }
}
