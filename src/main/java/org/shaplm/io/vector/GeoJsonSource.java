package org.shaplm.io.vector;

import org.shaplm.geometry.Outline;
import org.shaplm.io.GeoJsonOutline;
import org.shaplm.io.Storage;

/** GeoJSON has no signature and goes by many extensions, so it takes any file. */
final class GeoJsonSource implements OutlineSource {
  @Override
  public boolean recognises(Storage storage, String path) {
    return true;
  }

  @Override
  public Outline read(Storage storage, String path) {
    return GeoJsonOutline.read(storage, path);
  }
}
