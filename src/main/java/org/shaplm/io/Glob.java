package org.shaplm.io;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.shaplm.InputException;

/** Hadoop's patterns, matched name by name: its own search fails on any name with a colon. */
final class Glob {
  private static final Pattern WILD = Pattern.compile("[*?\\[{]");

  private Glob() {}

  static boolean isPattern(String path) {
    return WILD.matcher(path).find();
  }

  /** The files and folders that match. No wildcard matches a name that starts with a dot. */
  static Set<String> matches(Storage storage, String pattern) {
    Set<String> found = new TreeSet<>();
    try {
      for (String choice : GlobExpander.expand(pattern)) {
        Matcher wild = WILD.matcher(choice);
        int cut = choice.lastIndexOf('/', wild.find() ? wild.start() : choice.length()) + 1;
        List<String> paths = List.of(storage.absolute(cut == 0 ? "." : choice.substring(0, cut)));
        for (String part : choice.substring(cut).split("/", -1)) {
          if (!part.isEmpty()) {
            paths = paths.stream().flatMap(folder -> children(storage, folder, part)).toList();
          }
        }
        found.addAll(paths);
      }
    } catch (IOException e) {
      throw Storage.failure("list", pattern, e);
    }
    return found;
  }

  private static Stream<String> children(Storage storage, String folder, String part) {
    if (!isPattern(part)) {
      return Stream.of(Storage.join(folder, part))
          .filter(path -> storage.isFolder(folder) && storage.exists(path));
    }
    GlobPattern glob = compile(part);
    return storage.names(folder).stream()
        .filter(name -> !name.startsWith(".") && glob.matches(name))
        .map(name -> Storage.join(folder, name));
  }

  private static GlobPattern compile(String part) {
    try {
      return new GlobPattern(part);
    } catch (RuntimeException e) {
      // Its class is one that Hadoop's releases shade under different names.
      throw new InputException(part + " is no file, and no pattern either: close its brackets.", e);
    }
  }
}
