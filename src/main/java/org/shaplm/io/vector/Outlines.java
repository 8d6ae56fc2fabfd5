package org.shaplm.io.vector;

import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;
import org.shaplm.io.Storage;

/** The one way in which commands and spark.ml read an outline, whatever its format. */
@Internal
public final class Outlines {
  /** Asked in order. The last takes any file, and says what is wrong with it. */
  private static final List<OutlineSource> SOURCES = List.of(new GeoJsonSource());

  private Outlines() {}

  public static Outline read(Storage storage, String path) {
    return SOURCES.stream()
        .filter(source -> source.recognises(storage, path))
        .findFirst()
        .orElseThrow()
        .read(storage, path);
  }
}
