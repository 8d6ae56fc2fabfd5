package org.shaplm.report;

import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.report.Pen.Anchor;

/** Maps of one view in rows and columns, each with a title and a legend. Lengths are in points. */
final class Figure {
  static final double SMALL = 8.5;

  private static final double MAP_AREA = 300 * 230;
  private static final double LEAST_MAP_WIDTH = 230;
  private static final double TITLE = 22;
  private static final double LEGEND = 62;
  private static final double KEY = 12;
  private static final double GAP = 12;
  private static final double BAR_HEIGHT = 8;
  private static final long MOST_PIXELS = 100_000_000;

  /** A cell of the figure; it is blank without a layer. */
  record Panel(Scene scene, @Nullable Layer layer, String title) {}

  private final List<Panel> panels;
  private final Map<String, ColourScale> scales;
  private final int columns;
  private final double axis;
  private final double mapWidth;
  private final double mapHeight;

  Figure(List<Panel> panels, Map<String, ColourScale> scales, int columns) {
    this.panels = panels;
    this.scales = scales;
    this.columns = columns;
    Scene first = panels.get(0).scene();
    double aspect = first.view().height() / first.view().width();
    mapWidth = Math.max(LEAST_MAP_WIDTH, Math.sqrt(MAP_AREA / aspect));
    mapHeight = mapWidth * aspect;
    axis =
        Graticule.of(first.plane(), first.view()).stream()
            .filter(line -> !line.vertical())
            .mapToDouble(line -> textWidth(line.label(), SMALL) + 8)
            .max()
            .orElse(GAP);
  }

  /** A generous guess, since laying out must not need a font. */
  static double textWidth(String text, double size) {
    return 0.62 * size * text.length();
  }

  /** Draws the figure; an SVG's width in pixels sets only the resolution of its images. */
  Pen draw(boolean vector, int pixelsWide) {
    int rows = (panels.size() + columns - 1) / columns;
    double width = columns * (axis + mapWidth + GAP);
    boolean keyed = panels.stream().anyMatch(panel -> !key(panel).isEmpty());
    double rowHeight = TITLE + mapHeight + LEGEND + (keyed ? KEY : 0);
    double height = rows * rowHeight;
    double density = pixelsWide / width;
    if (width * height * density * density > MOST_PIXELS) {
      throw new InputException(
          "The figure would have over 100 million pixels. Lower --width or raise --columns.");
    }
    Pen pen = vector ? new SvgPen(width, height, density) : new PngPen(width, height, density);
    for (int i = 0, letter = 0; i < panels.size(); i++) {
      Panel panel = panels.get(i);
      Layer layer = panel.layer();
      if (layer != null) {
        int row = i / columns;
        double x = (i % columns) * (axis + mapWidth + GAP) + axis;
        double y = row * rowHeight + TITLE;
        boolean lettered = panels.size() > 1 && panels.size() <= 26;
        String title = (lettered ? "(" + (char) ('a' + letter++) + ") " : "") + panel.title();
        Rectangle2D frame = new Rectangle2D.Double(x, y, mapWidth, mapHeight);
        ColourScale scale = Objects.requireNonNull(scales.get(layer.scaleKey()));
        pen.text(title, x, y - 6, fitting(title, 11.5), Anchor.START, MapPainter.INK);
        new MapPainter(pen, panel.scene(), layer, scale, frame).draw();
        boolean faded = panel.scene().remote() != null && MapPainter.isFilled(layer);
        String caption = caption(panel.scene(), layer) + (faded ? "; faded far from data" : "");
        legend(pen, scale, caption, key(panel), frame);
      }
    }
    return pen;
  }

  private double fitting(String text, double size) {
    return Math.min(size, 1.12 * mapWidth / textWidth(text, 1));
  }

  private static String caption(Scene scene, Layer layer) {
    if (layer.role() == Layer.Role.BETA && layer.values().low() == layer.values().high()) {
      BigDecimal slope = BigDecimal.valueOf(layer.values().low()).round(new MathContext(4));
      return Tick.label(slope) + " " + layer.unit() + " everywhere";
    }
    if (layer.role() == Layer.Role.BETA && layer.kind() == Layer.Kind.SURFACE) {
      return layer.unit()
          + (scene.facts().tables().get(layer.tiling()).count() > 1
              ? "; drifts and jumps"
              : "; drifts smoothly");
    }
    if (layer.role() != Layer.Role.CLUSTER) {
      return layer.unit();
    }
    int count = scene.facts().tables().get(layer.tiling()).count();
    return count + (count == 1 ? " cluster" : " clusters");
  }

  /** What the marks on a map mean. */
  private static String key(Panel panel) {
    Layer layer = panel.layer();
    if (layer == null) {
      return "";
    }
    List<String> marks = new ArrayList<>();
    Layer.Interval interval = layer.interval();
    if (interval != null && interval.zero() != null) {
      marks.add("hatched: " + interval.name() + " holds 0");
    }
    if (layer.bordered().stream()
        .anyMatch(k -> !panel.scene().tilings().get(k).doubtfulBorders().isEmpty())) {
      marks.add("faint borders are doubtful");
    }
    return String.join("; ", marks);
  }

  private void legend(Pen pen, ColourScale scale, String caption, String key, Rectangle2D frame) {
    double top = frame.getMaxY() + 20;
    double captionAt = scale.ticks().isEmpty() ? top + 8 : top + 33;
    double size = fitting(caption, 9.5);
    pen.text(caption, frame.getCenterX(), captionAt, size, Anchor.MIDDLE, MapPainter.INK);
    if (!key.isEmpty()) {
      pen.text(
          key,
          frame.getCenterX(),
          captionAt + KEY,
          fitting(key, SMALL),
          Anchor.MIDDLE,
          MapPainter.SOFT_INK);
    }
    if (scale.ticks().isEmpty()) {
      return;
    }
    double width = Math.min(260, mapWidth - 20);
    Rectangle2D bar =
        new Rectangle2D.Double(frame.getCenterX() - width / 2, top, width, BAR_HEIGHT);
    double range = scale.high() - scale.low();
    BufferedImage ramp = new BufferedImage(256, 1, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < ramp.getWidth(); i++) {
      ramp.setRGB(i, 0, scale.colour(scale.low() + range * i / 255));
    }
    pen.image(ramp, bar);
    if (scale.below()) {
      pen.fill(point(bar.getMinX(), top, -7), scale.colour(scale.low()));
    }
    if (scale.above()) {
      pen.fill(point(bar.getMaxX(), top, 7), scale.colour(scale.high()));
    }
    pen.stroke(bar, 0x9aa4b0, 0.4);
    for (Tick tick : scale.ticks()) {
      double x = bar.getX() + width * (tick.value() - scale.low()) / range;
      pen.stroke(new Line2D.Double(x, bar.getMaxY(), x, bar.getMaxY() + 3), MapPainter.INK, 0.6);
      pen.text(tick.label(), x, bar.getMaxY() + 12, SMALL, Anchor.MIDDLE, MapPainter.INK);
    }
  }

  private static Shape point(double x, double top, double length) {
    Path2D path = new Path2D.Double();
    path.moveTo(x, top);
    path.lineTo(x + length, top + BAR_HEIGHT / 2);
    path.lineTo(x, top + BAR_HEIGHT);
    path.closePath();
    return path;
  }
}
