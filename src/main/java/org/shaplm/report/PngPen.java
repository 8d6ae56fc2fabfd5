package org.shaplm.report;

import java.awt.AlphaComposite;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.shaplm.InputException;

/** Draws to a PNG. Its text needs a font on this machine, but no display. */
final class PngPen implements Pen {
  private final BufferedImage image;
  private final double density;
  private Graphics2D graphics;

  PngPen(double width, double height, double density) {
    this.density = density;
    image =
        new BufferedImage(
            (int) Math.round(width * density),
            (int) Math.round(height * density),
            BufferedImage.TYPE_INT_RGB);
    graphics = image.createGraphics();
    graphics.setBackground(Color.WHITE);
    graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(density, density);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
  }

  static void write(BufferedImage image, OutputStream out) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ImageWriteParam smallest = writer.getDefaultWriteParam();
    smallest.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    smallest.setCompressionQuality(0);
    // The default stream would keep its cache in a temporary file.
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      writer.setOutput(stream);
      writer.write(null, new IIOImage(image, null, null), smallest);
    } finally {
      writer.dispose();
    }
  }

  @Override
  public void fill(Shape shape, int rgb) {
    graphics.setColor(new Color(rgb));
    graphics.fill(shape);
  }

  @Override
  public void stroke(Shape shape, int rgb, double width) {
    graphics.setColor(new Color(rgb));
    graphics.setStroke(
        new BasicStroke((float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    graphics.draw(shape);
  }

  @Override
  public void strokeFaintly(Shape shape, int rgb, double width) {
    graphics.setComposite(AlphaComposite.SrcOver.derive((float) FAINT));
    stroke(shape, rgb, width);
    graphics.setComposite(AlphaComposite.SrcOver);
  }

  @Override
  public void dot(double x, double y, double radius, int rgb) {
    fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius), rgb);
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor, int rgb) {
    try {
      graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont((float) size));
      double width = graphics.getFontMetrics().getStringBounds(text, graphics).getWidth();
      double share = anchor == Anchor.START ? 0 : anchor == Anchor.MIDDLE ? 0.5 : 1;
      graphics.setColor(new Color(rgb));
      graphics.drawString(text, (float) (x - share * width), (float) y);
    } catch (LinkageError | InternalError | RuntimeException e) {
      throw new InputException(
          "Java finds no fonts on this machine, and a PNG needs one. Write an .svg, or install"
              + " fontconfig and a font such as DejaVu Sans.",
          e);
    }
  }

  @Override
  public void image(BufferedImage picture, Rectangle2D area) {
    AffineTransform place = AffineTransform.getTranslateInstance(area.getX(), area.getY());
    place.scale(area.getWidth() / picture.getWidth(), area.getHeight() / picture.getHeight());
    graphics.drawImage(picture, place, null);
  }

  @Override
  public void within(Shape shape, Runnable drawing) {
    Graphics2D outer = graphics;
    graphics = (Graphics2D) outer.create();
    graphics.clip(shape);
    drawing.run();
    graphics.dispose();
    graphics = outer;
  }

  @Override
  public double density() {
    return density;
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    write(image, out);
  }
}
