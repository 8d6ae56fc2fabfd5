package org.shaplm.report;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;

/** Draws to an SVG, whose text stays editable. It needs no fonts. */
final class SvgPen implements Pen {
  private final StringBuilder svg = new StringBuilder();
  private final double density;
  private int clips;

  SvgPen(double width, double height, double density) {
    this.density = density;
    svg.append("<svg xmlns=\"http://www.w3.org/2000/svg\"")
        .append(" xmlns:xlink=\"http://www.w3.org/1999/xlink\"");
    number("width", width);
    number("height", height);
    svg.append(" viewBox=\"0 0 " + text(width) + " " + text(height) + "\"")
        .append(" font-family=\"Helvetica, Arial, sans-serif\" fill-rule=\"evenodd\"")
        .append(" stroke-linejoin=\"round\">\n");
    fill(new Rectangle2D.Double(0, 0, width, height), 0xffffff);
  }

  @Override
  public void fill(Shape shape, int rgb) {
    path(shape);
    colour("fill", rgb);
    svg.append("/>\n");
  }

  /** Fills so that what lies beneath shows through. */
  void tint(Shape shape, int rgb) {
    path(shape);
    colour("fill", rgb);
    svg.append(" fill-opacity=\"0.45\"/>\n");
  }

  /** The whole picture to stand in a page, whose parser needs no namespaces. */
  String markup() {
    return "<svg" + svg.substring(svg.indexOf(" width=")) + "</svg>\n";
  }

  @Override
  public void stroke(Shape shape, int rgb, double width) {
    path(shape);
    colour("stroke", rgb);
    number("stroke-width", width);
    svg.append(" fill=\"none\"/>\n");
  }

  @Override
  public void strokeFaintly(Shape shape, int rgb, double width) {
    svg.append("<g opacity=\"" + FAINT + "\">");
    stroke(shape, rgb, width);
    svg.append("</g>\n");
  }

  @Override
  public void dot(double x, double y, double radius, int rgb) {
    svg.append("<circle");
    number("cx", x);
    number("cy", y);
    number("r", radius);
    colour("fill", rgb);
    svg.append("/>\n");
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor, int rgb) {
    svg.append("<text text-anchor=\"" + anchor.name().toLowerCase(Locale.ROOT) + "\"");
    number("x", x);
    number("y", y);
    number("font-size", size);
    colour("fill", rgb);
    svg.append('>').append(Page.escape(text)).append("</text>\n");
  }

  @Override
  public void image(BufferedImage image, Rectangle2D area) {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      PngPen.write(image, png);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    svg.append("<image preserveAspectRatio=\"none\"");
    number("x", area.getX());
    number("y", area.getY());
    number("width", area.getWidth());
    number("height", area.getHeight());
    svg.append(" xlink:href=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(png.toByteArray()))
        .append("\"/>\n");
  }

  @Override
  public void within(Shape shape, Runnable drawing) {
    String id = "clip" + clips++;
    svg.append("<clipPath id=\"" + id + "\">");
    path(shape);
    svg.append(" clip-rule=\"evenodd\"/></clipPath>\n<g clip-path=\"url(#" + id + ")\">\n");
    drawing.run();
    svg.append("</g>\n");
  }

  @Override
  public double density() {
    return density;
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    out.write((svg + "</svg>\n").getBytes(StandardCharsets.UTF_8));
  }

  private void path(Shape shape) {
    svg.append("<path d=\"");
    double[] point = new double[6];
    for (PathIterator steps = shape.getPathIterator(null, 0.05); !steps.isDone(); steps.next()) {
      int step = steps.currentSegment(point);
      if (step == PathIterator.SEG_CLOSE) {
        svg.append('Z');
      } else {
        svg.append(step == PathIterator.SEG_MOVETO ? 'M' : 'L');
        svg.append(text(point[0])).append(' ').append(text(point[1]));
      }
    }
    svg.append('"');
  }

  private void number(String name, double value) {
    svg.append(' ').append(name).append("=\"").append(text(value)).append('"');
  }

  private void colour(String name, int rgb) {
    String hex = Integer.toHexString(0x1000000 | rgb).substring(1);
    svg.append(' ').append(name).append("=\"#").append(hex).append('"');
  }

  private static String text(double value) {
    return Double.toString(Math.rint(100 * value) / 100);
  }
}
