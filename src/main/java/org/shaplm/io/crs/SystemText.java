package org.shaplm.io.crs;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shaplm.InputException;
import org.shaplm.Internal;

/** A coordinate system as files state it: a code, a URN, well-known text or PROJJSON. */
@Internal
public final class SystemText {
  public static final String WGS84 = "EPSG:4326";
  public static final int MAX_CHARS = 100_000;

  private static final Pattern CODE =
      Pattern.compile(
          "(?i)(?:urn:[\\w:-]*:|https?://[\\w./]*/|\\+init=)?EPSG[:/](?:[\\d.]*[:/])?(\\d{1,9})");
  private static final Pattern DEGREES = Pattern.compile("(?i)[\\w.:/]*CRS:?(84h?|83|27)|WGS.?84");
  private static final Pattern NAME = Pattern.compile("(?:\\[|\"name\"\\s*:)\\s*\"([^\"]{1,80})");

  private SystemText() {}

  /**
   * The system as {@link CoordinateSystem#of} takes it: an EPSG code if one matches, or else a PROJ
   * string. A refusal begins "the coordinate system", and names it.
   */
  public static String definition(String stated) {
    String text = stated.strip();
    Matcher code = CODE.matcher(text);
    String definition;
    if (code.matches()) {
      definition = "EPSG:" + code.group(1);
    } else if (DEGREES.matcher(text).matches()) {
      definition = text.endsWith("83") ? "EPSG:4269" : text.endsWith("27") ? "EPSG:4267" : WGS84;
    } else {
      definition = text.startsWith("+") ? text : spelled(text);
    }
    CoordinateSystem.of(definition);
    return definition;
  }

  public static boolean isUsable(String stated) {
    try {
      definition(stated);
      return true;
    } catch (InputException refused) {
      return false;
    }
  }

  /** Whether the text only says that the system is not known. */
  public static boolean isUndefined(String text) {
    return text.isBlank()
        || text.strip().matches("(?is)undefined|(LOCAL_CS|ENGCRS)\\[\"(undefined|unknown).*");
  }

  /** The well-known text of an EPSG code, as Proj4J lists it, or else "undefined". */
  public static String wktOf(int code) {
    String start = code + "=";
    return EpsgCodes.lines("/proj4/wkt/epsg.properties").stream()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .findFirst()
        .orElse("undefined");
  }

  private static String spelled(String text) {
    try {
      if (text.length() > MAX_CHARS) {
        throw new InputException("it is longer than the limit of " + MAX_CHARS + " characters");
      }
      if (!text.matches("(?s).*[\\[({].*")) {
        throw new InputException("it is no EPSG code, well-known text or PROJJSON");
      }
      return WktSystem.definition(
          text.startsWith("{") ? ProjJson.parse(text) : WktNode.parse(text));
    } catch (InputException | NumberFormatException e) {
      Matcher name = NAME.matcher(text);
      String shown = name.find() ? name.group(1) : text.substring(0, Math.min(text.length(), 40));
      throw new InputException(
          ("the coordinate system \"" + shown.replaceAll("\\p{Cntrl}", " ") + "\" cannot be used: ")
              + (e instanceof InputException ? e.getMessage() : "a parameter is out of range"),
          e);
    }
  }
}
