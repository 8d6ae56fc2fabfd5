package org.shaplm.io.vector;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/** A file, and the layer that follows it in a path such as {@code survey.gpkg:stations}. */
@Internal
public record LayerPath(String file, @Nullable String layer) {
  private static final Pattern NAMED = Pattern.compile("(?i)(.+?\\.(?:gpkg|zip)):(.+)");

  public static LayerPath of(String path) {
    Matcher named = NAMED.matcher(path);
    return named.matches()
        ? new LayerPath(named.group(1), named.group(2))
        : new LayerPath(path, null);
  }

  /** The path of the same layer in another file. */
  public String in(String other) {
    return layer == null ? other : other + ":" + layer;
  }
}
