package org.shaplm.report;

import java.util.stream.IntStream;

/**
 * The limits that bound the size of a scene.
 *
 * @param gridSide cells along the longer side of a surface
 * @param tolerance how far simplifying may move a line, as a share of the map
 * @param vertices for one covariate's clusters
 */
record Detail(
    int sites, int gridSide, double tolerance, int vertices, int placeDigits, int valueDigits) {
  private static final int PAGE_SITES = 120_000;
  private static final int PAGE_VALUES = 2_400_000;
  private static final int INDEX_CHARACTERS = 20_000_000;

  static final Detail DIGEST = new Detail(8_000, 112, 4e-4, 20_000, 3, 3);

  /** A surface through few sites is smooth, so a coarse lattice draws it. */
  static Detail page(int sites, int covariates) {
    int side = (int) Math.min(256, 40 + 2 * Math.sqrt(sites));
    int most = Math.min(PAGE_SITES, PAGE_VALUES / (5 + 5 * covariates));
    return new Detail(most, side, 5e-5, 400_000 / Math.max(1, covariates), 4, 5);
  }

  /** One of the index's frames, which share a budget. */
  static Detail frame(int frames, int layers) {
    int characters = INDEX_CHARACTERS / frames;
    int sites = Math.max(150, characters / 2 / (4 + 3 * layers));
    int side = (int) Math.max(20, Math.sqrt(characters / 8.0));
    double tolerance = frames > 500 ? 1e-3 : DIGEST.tolerance;
    return new Detail(sites, side, tolerance, Math.max(600, characters / 16), 2, 3);
  }

  /** The sites to keep, evenly spread, since sites come in the order of a space-filling curve. */
  int[] keep(int count) {
    int kept = Math.min(count, sites);
    return IntStream.range(0, kept).map(i -> (int) ((2L * i + 1) * count / (2L * kept))).toArray();
  }
}
