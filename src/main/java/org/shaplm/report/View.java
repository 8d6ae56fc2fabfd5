package org.shaplm.report;

import org.locationtech.jts.geom.Envelope;

/** The rectangle of the working plane that a map shows. */
record View(double left, double bottom, double width, double height) {
  private static final double MARGIN = 0.025;

  /** A long, thin domain gets a taller or wider frame, not a stretched map. */
  private static final double LEAST_ASPECT = 0.3;

  static View around(Envelope box) {
    double longer = Math.max(box.getWidth(), box.getHeight());
    double width = Math.max(box.getWidth(), 2 * LEAST_ASPECT * longer) + 2 * MARGIN * longer;
    double height = Math.max(box.getHeight(), LEAST_ASPECT * longer) + 2 * MARGIN * longer;
    return new View(box.centre().x - width / 2, box.centre().y - height / 2, width, height);
  }

  double longerSide() {
    return Math.max(width, height);
  }

  boolean contains(double x, double y) {
    return x >= left && x <= left + width && y >= bottom && y <= bottom + height;
  }
}
