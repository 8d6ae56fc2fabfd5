package org.shaplm.io;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.shaplm.Internal;

/** File names for users' text, safe on every file system and in a URL. */
@Internal
public final class FileNames {
  private static final int LONGEST = 80;
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?");
  private static final Pattern RESERVED =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d|index)(\\..*)?");

  private FileNames() {}

  /** The text itself if it is plain, or else its plain characters and a hash of the whole. */
  public static String safe(String text) {
    boolean plain =
        text.length() <= LONGEST
            && PLAIN.matcher(text).matches()
            && !text.contains("..")
            && !RESERVED.matcher(text).matches();
    return plain ? text : hashed(text);
  }

  /** Safe names for distinct texts, which differ even where letter case does not count. */
  public static Map<String, String> distinct(Collection<String> texts) {
    Map<String, Integer> uses = new HashMap<>();
    texts.forEach(text -> uses.merge(safe(text).toLowerCase(Locale.ROOT), 1, Integer::sum));
    Map<String, String> names = new LinkedHashMap<>();
    for (String text : texts) {
      boolean alone = uses.getOrDefault(safe(text).toLowerCase(Locale.ROOT), 1) == 1;
      names.put(text, alone ? safe(text) : hashed(text) + "x");
    }
    return names;
  }

  /** Whether a name could stand for other text than its own. */
  static boolean mayBeHashed(String name) {
    return name.matches(".*-[0-9a-f]{10}x?");
  }

  private static String hashed(String text) {
    String readable = text.replaceAll("[^A-Za-z0-9]+", "_").replaceAll("^_|_$", "");
    String hash = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
    return (readable.isEmpty() ? "group" : readable.substring(0, Math.min(readable.length(), 40)))
        + "-"
        + hash.substring(hash.length() - 10);
  }
}
