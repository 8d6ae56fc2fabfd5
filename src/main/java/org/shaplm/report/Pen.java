package org.shaplm.report;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;

/** What a figure is drawn with. Lengths are in points, y runs down, and colours are 0xRRGGBB. */
interface Pen {
  /** The opacity of a faint line. map.js has the same. */
  double FAINT = 0.4;

  /** Which part of a text stands at its place. */
  enum Anchor {
    START,
    MIDDLE,
    END
  }

  /** Fills by the even-odd rule. */
  void fill(Shape shape, int rgb);

  void stroke(Shape shape, int rgb, double width);

  /** Strokes so that what lies beneath shows through. */
  void strokeFaintly(Shape shape, int rgb, double width);

  void dot(double x, double y, double radius, int rgb);

  /** The place is on the baseline. */
  void text(String text, double x, double y, double size, Anchor anchor, int rgb);

  void image(BufferedImage image, Rectangle2D area);

  /** Draws only inside the shape. */
  void within(Shape shape, Runnable drawing);

  /** Pixels per point, for the parts of a map that are images. */
  double density();

  void writeTo(OutputStream out) throws IOException;
}
