package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.construct.MaximumInscribedCircle;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.shaplm.model.Cluster;

/**
 * One covariate's clusters, ready to draw. The first is painted over the whole domain and the rest
 * on top, so it needs no rings, and simplifying the others leaves no gaps.
 *
 * @param borders the firm ones, or all if they were not judged
 * @param doubtful the other borders; absent if they were not judged
 * @param tolerance the most by which the lines were simplified, as a share of the map
 */
record Tiling(List<Region> regions, Lines borders, @Nullable Lines doubtful, double tolerance) {
  private static final int MOST_LABELS = 40;

  /**
   * One cluster.
   *
   * @param colour as 0xRRGGBB, on the map of clusters
   * @param label the centre and radius of a circle inside it; empty if it goes without a label
   */
  record Region(int id, int colour, double coefficient, List<Double> label, Lines rings) {}

  /** The clusters are one covariate's, in order of id. */
  static Tiling of(
      ClusterPolygons polygons,
      List<Cluster> clusters,
      @Nullable Firmness firmness,
      View view,
      Detail detail) {
    List<Region> regions = new ArrayList<>();
    ClusterPolygons.Borders borders = polygons.borders(firmness);
    for (Cluster cluster : clusters) {
      Geometry area = polygons.byId().get(cluster.id() - 1);
      boolean labelled = clusters.size() > 1 && cluster.id() <= MOST_LABELS && !area.isEmpty();
      Lines rings = cluster.id() == 1 ? Lines.NONE : Lines.of(Shapes.lines(area), 5);
      int colour = colour(regions, borders.earlier().get(regions.size()));
      regions.add(
          new Region(
              cluster.id(),
              colour,
              cluster.coefficient(),
              labelled ? label(area) : List.of(),
              rings));
    }
    Lines doubtful = firmness == null ? null : Lines.of(borders.doubtful(), 5);
    return new Tiling(regions, Lines.of(borders.lines(), 5), doubtful, 0)
        .redrawn(UnaryOperator.identity(), view, detail);
  }

  /** The next colour in turn that no neighbour has, if there is one. */
  private static int colour(List<Region> earlier, Set<Integer> neighbours) {
    int[] colours = Palette.CATEGORIES.stops();
    return IntStream.range(0, colours.length)
        .map(shift -> colours[(earlier.size() + shift) % colours.length])
        .filter(colour -> neighbours.stream().noneMatch(n -> earlier.get(n).colour == colour))
        .findFirst()
        .orElse(colours[0]);
  }

  /** The centre and the radius of a large circle inside an area. */
  static List<Double> label(Geometry area) {
    double tolerance = Math.max(0.002, area.getEnvelopeInternal().getDiameter() / 40);
    LineString radius = MaximumInscribedCircle.getRadiusLine(area, tolerance);
    return List.of(radius.getCoordinateN(0).x, radius.getCoordinateN(0).y, radius.getLength());
  }

  List<double[]> doubtfulBorders() {
    return doubtful == null ? List.of() : doubtful.unpack();
  }

  /** The cluster that is painted at the centre of each cell. */
  int[] idsOver(Lattice cells) {
    int[] id = new int[cells.size()];
    Arrays.fill(id, 1);
    for (Region region : regions) {
      boolean[] inside = cells.enclosedBy(region.rings().unpack());
      Arrays.setAll(id, cell -> inside[cell] ? region.id() : id[cell]);
    }
    return id;
  }

  /** Moves the lines, and simplifies them until they are within the detail's count of vertices. */
  Tiling redrawn(UnaryOperator<double[]> move, View view, Detail detail) {
    for (double share = detail.tolerance(); ; share *= 2) {
      double distance = share * view.longerSide();
      Function<Lines, Lines> redraw =
          lines ->
              Lines.of(
                  Shapes.simplified(lines.unpack().stream().map(move).toList(), distance),
                  detail.placeDigits());
      List<Region> kept = new ArrayList<>();
      Lines lines = redraw.apply(borders);
      Lines faint = doubtful == null ? null : redraw.apply(doubtful);
      int vertices = (lines.xy().size() + (faint == null ? 0 : faint.xy().size())) / 2;
      for (Region region : regions) {
        Lines rings = redraw.apply(region.rings);
        vertices += rings.xy().size() / 2;
        if (region.id == 1 || !rings.lengths().isEmpty()) {
          kept.add(
              new Region(
                  region.id, region.colour, region.coefficient, moved(region.label, move), rings));
        }
      }
      if (vertices <= detail.vertices()) {
        return new Tiling(kept, lines, faint, Math.max(share, tolerance));
      }
    }
  }

  private static List<Double> moved(List<Double> label, UnaryOperator<double[]> move) {
    if (label.isEmpty()) {
      return label;
    }
    double x = label.get(0);
    double y = label.get(1);
    double[] ends = move.apply(new double[] {x, y, x + label.get(2), y});
    return List.of(ends[0], ends[1], StrictMath.hypot(ends[2] - ends[0], ends[3] - ends[1]));
  }
}
