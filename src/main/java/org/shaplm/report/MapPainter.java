package org.shaplm.report;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.report.Pen.Anchor;

/** Draws one layer inside a frame of a figure, as map.js does on a page. */
final class MapPainter {
  static final int INK = 0x1c2430;
  static final int SOFT_INK = 0x4d5866;

  /** So many dots would hide the outline, so it goes on top. */
  private static final int CROWDED = 1000;

  /** The distance across from one line of hatching to the next. */
  private static final double HATCH = 5;

  private final Pen pen;
  private final Scene scene;
  private final Layer layer;
  private final ColourScale scale;
  private final Rectangle2D frame;

  /** Points per unit of the working plane, the same across and up. */
  private final double unit;

  MapPainter(Pen pen, Scene scene, Layer layer, ColourScale scale, Rectangle2D frame) {
    this.pen = pen;
    this.scene = scene;
    this.layer = layer;
    this.scale = scale;
    this.frame = frame;
    this.unit = frame.getWidth() / scene.view().width();
  }

  void draw() {
    List<Graticule.Line> graticule = Graticule.of(scene.plane(), scene.view());
    Shape outline = path(scene.outline().unpack());
    pen.within(
        frame,
        () -> {
          pen.stroke(path(graticule.stream().map(Graticule.Line::xy).toList()), 0xe3e7ec, 0.6);
          pen.fill(outline, layer.role() == Layer.Role.RESIDUAL ? 0xdfe3e7 : 0xf1f3f5);
          pen.within(outline, () -> drawAreas(outline));
          if (layer.kind() == Layer.Kind.MESH) {
            pen.stroke(path(scene.mesh().unpack()), 0x2f6db0, 0.4);
          }
          boolean dotted = !isFilled(layer);
          boolean crowded = scene.sites().size() / 2 > CROWDED;
          if (dotted && crowded) {
            drawDots();
          }
          pen.stroke(outline, 0x39434f, 0.6);
          if (dotted && !crowded) {
            drawDots();
          }
        });
    if (layer.role() == Layer.Role.CLUSTER) {
      drawNumbers();
    }
    pen.stroke(frame, 0x9aa4b0, 0.6);
    drawAxes(graticule);
  }

  /** Whether it colours the places between the sites. */
  static boolean isFilled(Layer layer) {
    return layer.kind() != Layer.Kind.DOTS && layer.kind() != Layer.Kind.MESH;
  }

  private void drawAreas(Shape outline) {
    Lattice pixels =
        new Lattice(
            scene.view(),
            (int) Math.ceil(frame.getWidth() * pen.density()),
            (int) Math.ceil(frame.getHeight() * pen.density()));
    if (layer.kind() == Layer.Kind.CELLS || layer.kind() == Layer.Kind.SURFACE) {
      drawImage(pixels, field(pixels), BufferedImage.TYPE_INT_RGB, scale::colour);
    }
    if (layer.kind() == Layer.Kind.REGIONS) {
      for (Tiling.Region region : scene.tilings().get(layer.tiling()).regions()) {
        int colour =
            layer.role() == Layer.Role.CLUSTER
                ? region.colour()
                : scale.colour(region.coefficient());
        pen.fill(region.id() == 1 ? outline : path(region.rings().unpack()), colour);
      }
    }
    Layer.Grid zero = layer.zero();
    if (zero != null) {
      pen.strokeFaintly(hatching(zero, 0.7), 0xffffff, 0.5);
      pen.strokeFaintly(hatching(zero, 0), INK, 0.5);
    }
    for (int index : layer.bordered()) {
      Tiling tiling = scene.tilings().get(index);
      if (!tiling.doubtfulBorders().isEmpty()) {
        pen.strokeFaintly(path(tiling.doubtfulBorders()), INK, 0.55);
      }
      pen.stroke(path(tiling.borders().unpack()), INK, tiling.doubtful() == null ? 0.55 : 1.1);
    }
    Layer.Grid remote = scene.remote();
    if (remote != null && isFilled(layer)) {
      drawImage(
          pixels,
          remote.over(pixels, List.of()),
          BufferedImage.TYPE_INT_ARGB,
          share -> ((int) Math.round(255 * Remoteness.FADE * share) << 24) | 0xffffff);
    }
  }

  /** Rising lines over the places where a grid exceeds one half. */
  private Shape hatching(Layer.Grid mask, double shift) {
    double[] values = mask.values().values();
    Path2D path = new Path2D.Double();
    for (double start = shift - frame.getHeight(); start < frame.getWidth(); start += HATCH) {
      boolean drawing = false;
      for (double up = 0; drawing || up <= frame.getHeight(); up += 0.5) {
        double x = scene.view().left() + (start + up) / unit;
        double y = scene.view().bottom() + up / unit;
        boolean covered =
            scene.view().contains(x, y) && mask.lattice().interpolate(values, x, y) > 0.5;
        if (covered && !drawing) {
          path.moveTo(across(x), down(y));
        } else if (drawing && !covered) {
          path.lineTo(across(x), down(y));
        }
        drawing = covered;
      }
    }
    return path;
  }

  private void drawImage(Lattice pixels, double[] values, int type, DoubleToIntFunction colour) {
    int width = pixels.columns();
    BufferedImage image = new BufferedImage(width, pixels.rows(), type);
    for (int pixel = 0; pixel < values.length; pixel++) {
      image.setRGB(
          pixel % width, pixels.rows() - 1 - pixel / width, colour.applyAsInt(values[pixel]));
    }
    pen.image(image, frame);
  }

  private double[] field(Lattice pixels) {
    Layer.Grid grid = layer.grid();
    if (grid != null) {
      return grid.over(pixels, scene.tilings());
    }
    double[] values = layer.values().values();
    double[] xs = new double[values.length];
    double[] ys = new double[values.length];
    Arrays.setAll(xs, site -> scene.sites().value(2 * site));
    Arrays.setAll(ys, site -> scene.sites().value(2 * site + 1));
    SiteIndex index = new SiteIndex(new Points(xs, ys));
    return IntStream.range(0, pixels.size())
        .mapToDouble(p -> values[index.nearest(pixels.centreX(p), pixels.centreY(p))])
        .toArray();
  }

  private void drawDots() {
    double[] xy = scene.sites().values();
    double[] values = layer.values().values();
    double spacing = Math.sqrt(2 * frame.getWidth() * frame.getHeight() / xy.length);
    boolean plain = values.length == 0;
    double radius =
        plain ? Math.min(1.2, 0.1 * spacing) : Math.max(0.5, Math.min(3.4, 0.36 * spacing));
    for (int site = 0; 2 * site < xy.length; site++) {
      double x = across(xy[2 * site]);
      double y = down(xy[2 * site + 1]);
      if (radius > 2.5) {
        pen.dot(x, y, radius + 0.4, SOFT_INK);
      }
      pen.dot(x, y, radius, plain ? SOFT_INK : scale.colour(values[site]));
    }
  }

  private void drawNumbers() {
    for (Tiling.Region region : scene.tilings().get(layer.tiling()).regions()) {
      List<Double> label = region.label();
      if (!label.isEmpty() && label.get(2) * unit > 4) {
        String id = Integer.toString(region.id());
        pen.text(id, across(label.get(0)), down(label.get(1)) + 3.6, 10, Anchor.MIDDLE, INK);
      }
    }
  }

  private void drawAxes(List<Graticule.Line> graticule) {
    double taken = 0;
    for (Graticule.Line line : graticule) {
      Optional<Double> crossing = line.crossing(scene.view());
      if (crossing.isPresent() && line.vertical()) {
        double x = across(crossing.get());
        double half = Figure.textWidth(line.label(), Figure.SMALL) / 2;
        if (x - half > taken && x + half < frame.getMaxX() + 8) {
          pen.text(line.label(), x, frame.getMaxY() + 11, Figure.SMALL, Anchor.MIDDLE, SOFT_INK);
          taken = x + half + 4;
        }
      } else if (crossing.isPresent()) {
        double y = down(crossing.get()) + 3;
        pen.text(line.label(), frame.getX() - 3, y, Figure.SMALL, Anchor.END, SOFT_INK);
      }
    }
  }

  private Shape path(List<double[]> lines) {
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (double[] line : lines) {
      path.moveTo(across(line[0]), down(line[1]));
      for (int i = 2; i < line.length; i += 2) {
        path.lineTo(across(line[i]), down(line[i + 1]));
      }
    }
    return path;
  }

  private double across(double x) {
    return frame.getX() + (x - scene.view().left()) * unit;
  }

  private double down(double y) {
    return frame.getMaxY() - (y - scene.view().bottom()) * unit;
  }
}
