package org.shaplm;

/**
 * The version of this software, as models and {@code settings.csv} record it.
 *
 * @since 1.1
 */
public final class Version {
  private Version() {}

  /** Not read from the manifest, which is lost when the library is packed into another jar. */
  public static String current() {
    return "1.1.0";
  }
}
