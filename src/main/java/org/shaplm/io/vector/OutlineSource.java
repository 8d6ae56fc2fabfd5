package org.shaplm.io.vector;

import org.shaplm.geometry.Outline;
import org.shaplm.io.Storage;

/** A file format that holds outlines. {@link Outlines} lists them. */
interface OutlineSource {
  /** Whether the file is in this format. */
  boolean recognises(Storage storage, String path);

  Outline read(Storage storage, String path);
}
