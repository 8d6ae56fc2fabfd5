package org.shaplm.report;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.estimate.pool.Timeline;

/** Each region's slope through the days of one period, with its 95% band. */
final class SlopeChart {
  private static final double WIDTH = 560;
  private static final double HEIGHT = 320;
  private static final double LEFT = 62;
  private static final double RIGHT = WIDTH - 34;
  private static final double TOP = 10;
  private static final double BOTTOM = HEIGHT - 28;
  private static final int INK = 0x1c2430;
  private static final int RULE = 0xdde2e8;

  /** Each has a colour of its own, and more lines could not be followed. */
  static final int MOST_CLUSTERS = 9;

  /** A gap of more than so many usual steps breaks the lines, as between two winters. */
  private static final double GAP = 10;

  private final SvgPen pen = new SvgPen(WIDTH, HEIGHT, 1);
  private final Timeline days;
  private final double low;
  private final double high;

  /** Where each day lies along the axis. A gap is drawn no wider than the least that breaks. */
  private final double[] place;

  private SlopeChart(Timeline days, List<PeriodSection.Slope> slopes) {
    this.days = days;
    double least = slopes.stream().mapToDouble(PeriodSection.Slope::lower).min().orElse(0);
    double most = slopes.stream().mapToDouble(PeriodSection.Slope::upper).max().orElse(1);
    double margin = most > least ? 0.04 * (most - least) : 1;
    low = least - margin;
    high = most + margin;
    place = new double[days.names().size()];
    for (int t = 1; t < place.length; t++) {
      place[t] = place[t - 1] + Math.min(GAP, days.time()[t] - days.time()[t - 1]);
    }
  }

  /** The slopes are one covariate's, on some or all of these days. */
  static SvgPen draw(List<String> days, List<PeriodSection.Slope> all) {
    List<PeriodSection.Slope> slopes =
        all.stream().filter(slope -> slope.cluster() <= MOST_CLUSTERS).toList();
    SlopeChart chart = new SlopeChart(Timeline.of(days), slopes);
    chart.axes();
    Map<Integer, Map<String, PeriodSection.Slope>> clusters = new TreeMap<>();
    slopes.forEach(
        own -> clusters.computeIfAbsent(own.cluster(), c -> new HashMap<>()).put(own.day(), own));
    clusters.forEach((cluster, own) -> chart.runs(own).forEach(run -> chart.band(cluster, run)));
    clusters.forEach((cluster, own) -> chart.line(cluster, chart.runs(own), clusters.size() > 1));
    return chart.pen;
  }

  private record Point(double x, PeriodSection.Slope slope) {}

  private List<List<Point>> runs(Map<String, PeriodSection.Slope> slopes) {
    List<List<Point>> runs = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < place.length; t++) {
      PeriodSection.Slope slope = slopes.get(days.names().get(t));
      if (slope != null) {
        if (days.time()[t] - last >= GAP) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(new Point(x(t), slope));
        last = days.time()[t];
      }
    }
    return runs;
  }

  private void axes() {
    for (Tick tick : Tick.between(low, high, 6)) {
      double y = y(tick.value());
      pen.stroke(new Line2D.Double(LEFT, y, RIGHT, y), tick.value() == 0 ? 0x8a939e : RULE, 1);
      pen.text(tick.label(), LEFT - 6, y + 4, 12, Pen.Anchor.END, INK);
    }
    double last = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < place.length; t++) {
      if (x(t) - last >= (RIGHT - LEFT) / 4.2) {
        last = x(t);
        pen.stroke(new Line2D.Double(last, BOTTOM, last, BOTTOM + 4), INK, 0.6);
        pen.text(days.names().get(t), last, BOTTOM + 18, 12, Pen.Anchor.MIDDLE, INK);
      }
    }
  }

  private void band(int cluster, List<Point> run) {
    // A lone day's band is a bar.
    double half = run.size() == 1 ? 3 : 0;
    Path2D band = new Path2D.Double();
    Point first = run.get(0);
    band.moveTo(first.x() - half, y(first.slope().upper()));
    run.forEach(point -> band.lineTo(point.x() + half, y(point.slope().upper())));
    for (int i = run.size() - 1; i >= 0; i--) {
      band.lineTo(run.get(i).x() + half, y(run.get(i).slope().lower()));
    }
    band.lineTo(first.x() - half, y(first.slope().lower()));
    pen.tint(band, PeriodMap.colour(cluster));
  }

  private void line(int cluster, List<List<Point>> runs, boolean numbered) {
    int colour = darker(PeriodMap.colour(cluster));
    for (List<Point> run : runs) {
      Path2D line = new Path2D.Double();
      line.moveTo(run.get(0).x() - (run.size() == 1 ? 3 : 0), y(run.get(0).slope().value()));
      run.forEach(
          point -> line.lineTo(point.x() + (run.size() == 1 ? 3 : 0), y(point.slope().value())));
      pen.stroke(line, colour, place.length > 150 ? 0.9 : 1.6);
    }
    if (numbered) {
      List<Point> last = runs.get(runs.size() - 1);
      double y = y(last.get(last.size() - 1).slope().value());
      pen.text(Integer.toString(cluster), RIGHT + 6, y + 4, 12, Pen.Anchor.START, colour);
    }
  }

  private static int darker(int rgb) {
    return ((rgb >> 1) & 0x7f7f7f) + ((rgb >> 3) & 0x1f1f1f);
  }

  private double x(int day) {
    double span = place[place.length - 1];
    return LEFT + (RIGHT - LEFT) * (span > 0 ? place[day] / span : 0.5);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low);
  }
}
