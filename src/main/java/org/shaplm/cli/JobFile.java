package org.shaplm.cli;

import java.io.BufferedReader;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.io.TextInput;
import org.shaplm.spark.SparkRuntime;

/** Turns {@code --job FILE}, with its {@code name = value} lines, into ordinary arguments. */
final class JobFile {
  static final String OPTION = "--job";
  private static final Pattern SETTING =
      Pattern.compile("(?:--)?([A-Za-z][\\w-]*)(?:\\s*[=:\\s]\\s*(.*))?");
  private static final int MOST_BYTES = 1 << 20;

  /** Options that exclude each other, so that typing one sets aside the file's others. */
  private static final List<Set<String>> RIVALS =
      List.of(
          Set.of("--overwrite", "--resume"),
          Set.of("--coords", "--lonlat"),
          Set.of("--barrier", "--no-barrier"),
          Set.of("--triangles", "--mesh-edge", "--mesh-vertices"),
          Set.of("--triangles", "--mesh-edge", "--mesh-triangles"));

  private JobFile() {}

  static String[] expand(String[] args) {
    List<String> typed = new ArrayList<>(List.of(args));
    String path = removeOption(typed);
    if (path == null) {
      return args;
    }
    Set<String> given = typed.stream().map(arg -> arg.split("=", 2)[0]).collect(Collectors.toSet());
    boolean named = !typed.isEmpty() && !typed.get(0).startsWith("-");
    List<String> lines = read(path);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      Matcher setting = SETTING.matcher(line);
      if (!setting.matches()) {
        throw new InputException(
            path + ", line " + (i + 1) + ": expected 'name = value', as in 'response = tmax'.");
      }
      String option = "--" + setting.group(1);
      String value =
          setting.group(2) == null ? null : setting.group(2).replaceFirst("^([\"'])(.*)\\1$", "$2");
      if (option.equals("--command") && value != null) {
        if (!named) {
          typed.add(0, value);
          named = true;
        }
      } else if (!isOverridden(option, given)) {
        typed.add(value == null ? option : option + "=" + value);
      }
    }
    return typed.toArray(String[]::new);
  }

  private static boolean isOverridden(String option, Set<String> given) {
    return given.contains(option)
        || RIVALS.stream()
            .anyMatch(set -> set.contains(option) && set.stream().anyMatch(given::contains));
  }

  private static @Nullable String removeOption(List<String> args) {
    for (int i = 0; i < args.size(); i++) {
      if (args.get(i).startsWith(OPTION + "=")) {
        return args.remove(i).substring(OPTION.length() + 1);
      }
      if (args.get(i).equals(OPTION) && i + 1 < args.size()) {
        args.remove(i);
        return args.remove(i);
      }
    }
    return null;
  }

  private static List<String> read(String path) {
    try (SparkRuntime runtime = new SparkRuntime("shaplm", null)) {
      Storage storage = runtime.storage();
      // spark-submit --files puts the file in the working folder, whatever the default file system.
      File local = new File(path);
      String source =
          local.isFile() && !storage.exists(path) ? "file://" + local.getAbsolutePath() : path;
      if (storage.size(source) > MOST_BYTES) {
        throw new InputException(path + " is too large to be a job file.");
      }
      try (TextInput text = TextInput.open(storage, source, null)) {
        return new BufferedReader(text).lines().toList();
      }
    }
  }
}
