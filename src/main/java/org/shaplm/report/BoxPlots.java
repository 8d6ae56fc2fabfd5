package org.shaplm.report;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.shaplm.Internal;

/**
 * A grid of box plots as SVG, on logarithmic axes that each column shares. A box spans the
 * quartiles, and its whiskers reach the last values within 1.5 times that span.
 */
@Internal
public final class BoxPlots {
  private static final int LABELS = 130;
  private static final int PANEL = 270;
  private static final int GUTTER = 30;
  private static final int LINE = 22;
  private static final double LEAST = 1e-9;

  private final StringBuilder svg = new StringBuilder();

  /** One line of boxes: a label, and the values for each column. */
  public record Series(String label, List<double[]> columns) {}

  private BoxPlots() {}

  /** Draws a row of panels for each heading, in the map's order. */
  public static String svg(String title, List<String> columns, Map<String, List<Series>> rows) {
    BoxPlots plots = new BoxPlots();
    plots.text(12, 26, "font-size='16' font-weight='bold'", title);
    int top = 62;
    for (Map.Entry<String, List<Series>> row : rows.entrySet()) {
      List<Series> lines = row.getValue();
      plots.text(12, top - 8, "font-weight='bold'", row.getKey());
      for (int i = 0; i < lines.size(); i++) {
        plots.text(LABELS - 10, top + LINE * (i + 0.7), "text-anchor='end'", lines.get(i).label());
      }
      for (int column = 0; column < columns.size(); column++) {
        plots.panel(Axis.of(rows, column), top, lines, column, columns.get(column));
      }
      top += LINE * lines.size() + 68;
    }
    int width = LABELS + columns.size() * (PANEL + GUTTER);
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='12'>%n"
            + "<rect width='%1$d' height='%2$d' fill='white'/>%n%3$s</svg>%n",
        width,
        top - 20,
        plots.svg);
  }

  private void panel(Axis axis, int top, List<Series> lines, int column, String name) {
    int bottom = top + LINE * lines.size();
    for (int power = (int) Math.floor(axis.low()); power <= axis.high(); power++) {
      for (int digit : axis.digits()) {
        BigDecimal tick = BigDecimal.valueOf(digit, -power);
        double x = axis.x(tick.doubleValue());
        if (x >= axis.left() && x <= axis.left() + PANEL) {
          path("stroke='#e2e2e2'", "M%.1f %dV%d", x, top, bottom);
          text(x, bottom + 15, "text-anchor='middle' font-size='10'", tick.toPlainString());
        }
      }
    }
    path("stroke='#888' fill='none'", "M%d %dh%dV%dh-%dz", axis.left(), top, PANEL, bottom, PANEL);
    text(axis.left() + PANEL / 2.0, bottom + 32, "text-anchor='middle'", name);
    for (int i = 0; i < lines.size(); i++) {
      box(axis, top + LINE * (i + 0.5), lines.get(i).columns().get(column));
    }
  }

  private void box(Axis axis, double y, double[] values) {
    Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    double lower = percentile.evaluate(values, 25);
    double upper = percentile.evaluate(values, 75);
    double from = lower;
    double to = upper;
    for (double value : values) {
      if (Math.max(lower - value, value - upper) > 1.5 * (upper - lower)) {
        path(
            "stroke='#333' stroke-width='3' stroke-linecap='round'",
            "M%.1f %.1fh0.1",
            axis.x(value),
            y);
      } else {
        from = Math.min(from, value);
        to = Math.max(to, value);
      }
    }
    path("stroke='#333'", "M%.1f %.1fH%.1f", axis.x(from), y, axis.x(to));
    double left = axis.x(lower);
    path(
        "stroke='#333' fill='#9ecae1'",
        "M%.1f %.1fH%.1fv14H%.1fz",
        left,
        y - 7,
        axis.x(upper),
        left);
    double median = axis.x(percentile.evaluate(values, 50));
    path("stroke='#08306b' stroke-width='2'", "M%.1f %.1fv14", median, y - 7);
  }

  private void path(String style, String shape, Object... numbers) {
    svg.append("<path ").append(style).append(" d='");
    svg.append(String.format(Locale.ROOT, shape, numbers)).append("'/>\n");
  }

  private void text(double x, double y, String style, String text) {
    String safe = text.replace("&", "&amp;").replace("<", "&lt;");
    svg.append(
        String.format(Locale.ROOT, "<text x='%.1f' y='%.1f' %s>%s</text>%n", x, y, style, safe));
  }

  /** From 10^low at the left to 10^high. */
  private record Axis(int left, double low, double high) {
    static Axis of(Map<String, List<Series>> rows, int column) {
      double[] logs =
          rows.values().stream()
              .flatMap(List::stream)
              .flatMapToDouble(series -> Arrays.stream(series.columns().get(column)))
              .map(value -> Math.log10(Math.max(value, LEAST)))
              .sorted()
              .toArray();
      double margin = Math.max(0.08, (0.8 - (logs[logs.length - 1] - logs[0])) / 2);
      return new Axis(
          LABELS + column * (PANEL + GUTTER), logs[0] - margin, logs[logs.length - 1] + margin);
    }

    double x(double value) {
      return left + PANEL * (Math.log10(Math.max(value, LEAST)) - low) / (high - low);
    }

    int[] digits() {
      return high - low > 2.5 ? new int[] {1} : new int[] {1, 2, 5};
    }
  }
}
