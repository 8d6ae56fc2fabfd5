package org.shaplm.report;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Station;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;

/** One slope's regions in one period, or its lasting drift if it has no regions. */
final class PeriodMap {
  private static final double WIDTH = 560;
  private static final double TALLEST = 380;
  private static final double LEGEND = 40;
  private static final double TOLERANCE = 0.001;
  private static final int MOST_DOTS = 700;
  private static final int INK = 0x1c2430;
  private static final int FAINT = 0x8a94a3;
  private static final int LAND = 0xf1f3f5;

  private final List<String> covariates;
  private final Domain domain;
  private final Points places;
  private final Sites sites;
  private final boolean acrossGaps;

  /** Absent unless the stations are worldwide. */
  private final @Nullable WorldMap world;

  private final View view;
  private final double scale;

  PeriodMap(PooledFit pooled, boolean acrossGaps) {
    this.acrossGaps = acrossGaps;
    covariates = pooled.covariates();
    domain = pooled.domain();
    List<Station> stations = pooled.stations();
    places =
        pooled
            .plane()
            .project(
                new Points(
                    stations.stream().mapToDouble(Station::x).toArray(),
                    stations.stream().mapToDouble(Station::y).toArray()));
    sites = Sites.of(places);
    world = WorldMap.suits(pooled.plane(), domain.geometry()) ? new WorldMap(pooled.plane()) : null;
    view =
        View.around(
            (world == null ? domain.geometry() : world.area(domain.geometry()))
                .getEnvelopeInternal());
    scale = Math.min(WIDTH / view.width(), TALLEST / view.height());
  }

  /** The colour of the cluster with this number, here and on its chart. */
  static int colour(int cluster) {
    int[] colours = Palette.CATEGORIES.stops();
    return colours[(cluster - 1) % colours.length];
  }

  SvgPen draw(Period period, int covariate) {
    boolean drift = period.clusters(covariate) == 1 && period.kinds().get(covariate).drifts();
    double height = scale * view.height();
    SvgPen pen = new SvgPen(WIDTH, height + (drift ? LEGEND : 0), 1);
    Path2D land = path(domain.geometry());
    pen.fill(land, drift ? LAND : colour(1));
    int[] label = new int[sites.size()];
    for (int s = 0; s < places.size(); s++) {
      label[sites.siteOfRow()[s]] = period.cluster()[covariate][s];
    }
    ClusterPolygons polygons =
        ClusterPolygons.of(sites.points(), new int[][] {label}, domain, acrossGaps).get(0);
    List<Geometry> areas = polygons.byId();
    for (int c = 1; c < areas.size(); c++) {
      pen.fill(path(areas.get(c)), colour(c + 1));
    }
    if (areas.size() > 1) {
      double[] certainty = KnownSites.bySite(sites, period.certainty()[covariate]);
      ClusterPolygons.Borders borders =
          polygons.borders(
              Firmness.of(
                  sites.points(), certainty, covariates.get(covariate), period.inference()));
      pen.stroke(path(borders.doubtful()), FAINT, 0.8);
      pen.stroke(path(borders.lines()), INK, 1.6);
    }
    pen.stroke(land, INK, 0.6);
    double[] values = period.drift()[covariate];
    double reach = Arrays.stream(values).map(Math::abs).max().orElse(0);
    int[] order = Sites.hilbertOrder(places);
    for (int i = 0; i < order.length; i += 1 + order.length / MOST_DOTS) {
      double[] at = onPage(places.x()[order[i]], places.y()[order[i]]);
      double x = at[0];
      double y = at[1];
      if (y >= 0 && y <= height) {
        pen.dot(x, y, drift ? 4.6 : 1.3, 0x5a6573);
      }
      if (y >= 0 && y <= height && drift) {
        pen.dot(x, y, 4.1, shade(values[order[i]] / reach));
      }
    }
    for (int c = 0; areas.size() > 1 && c < areas.size(); c++) {
      List<Double> at = areas.get(c).isEmpty() ? List.of() : Tiling.label(areas.get(c));
      if (!at.isEmpty()) {
        double[] place = onPage(at.get(0), at.get(1));
        pen.text(Integer.toString(c + 1), place[0], place[1] + 6, 18, Pen.Anchor.MIDDLE, INK);
      }
    }
    if (drift && reach > 0) {
      legend(pen, height + 6, reach);
    }
    return pen;
  }

  /** For a value from -1 to 1. */
  private static int shade(double share) {
    int[] stops = Palette.BLUE_TO_RED.stops();
    return stops[(int) Math.min(stops.length - 1, (share + 1) / 2 * stops.length)];
  }

  private static void legend(SvgPen pen, double top, double reach) {
    int[] stops = Palette.BLUE_TO_RED.stops();
    double width = WIDTH / 2;
    double left = (WIDTH - width) / 2;
    for (int i = 0; i < stops.length; i++) {
      pen.fill(
          new Rectangle2D.Double(left + i * width / stops.length, top, width / stops.length, 10),
          stops[i]);
    }
    for (Tick tick : Tick.between(-reach, reach, 4)) {
      double x = left + width * (tick.value() / reach + 1) / 2;
      pen.stroke(new Line2D.Double(x, top + 10, x, top + 14), INK, 0.6);
      pen.text(tick.label(), x, top + 27, 12, Pen.Anchor.MIDDLE, INK);
    }
  }

  private Path2D path(Geometry area) {
    return path(Shapes.lines(world == null ? area : world.area(area)), true);
  }

  private Path2D path(List<double[]> borders) {
    return path(world == null ? borders : world.lines(borders), false);
  }

  private Path2D path(List<double[]> lines, boolean closed) {
    Path2D path = new Path2D.Double();
    for (double[] ring : Shapes.simplified(lines, TOLERANCE)) {
      path.moveTo(x(ring[0]), y(ring[1]));
      for (int i = 2; i < ring.length; i += 2) {
        path.lineTo(x(ring[i]), y(ring[i + 1]));
      }
      if (closed) {
        path.closePath();
      }
    }
    return path;
  }

  private double[] onPage(double u, double v) {
    double[] at = world == null ? new double[] {u, v} : world.place(u, v);
    return new double[] {x(at[0]), y(at[1])};
  }

  private double x(double u) {
    return (WIDTH - scale * view.width()) / 2 + scale * (u - view.left());
  }

  private double y(double v) {
    return scale * (view.bottom() + view.height() - v);
  }
}
