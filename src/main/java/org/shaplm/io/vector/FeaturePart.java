package org.shaplm.io.vector;

import org.jspecify.annotations.Nullable;
import org.shaplm.io.TablePart;

/** A file whose rows each have a geometry beside their cells. */
interface FeaturePart extends TablePart {
  Shape shape();

  /** The coordinate system in the file's own words; null if it states none. */
  @Nullable String system();
}
