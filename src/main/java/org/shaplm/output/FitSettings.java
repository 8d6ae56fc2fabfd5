package org.shaplm.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.Version;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.model.Preset;

/** A fit's {@code settings.csv}: what decides its results, and the versions that wrote them. */
@Internal
public final class FitSettings {
  private static final String VERSION = "version";
  private static final List<String> COLUMNS = List.of("setting", "value");

  /**
   * How release 1.0 behaved, for each setting that it did not record. A setting that is missing
   * here keeps that release's folders from being resumed.
   */
  private static final Map<String, String> UNRECORDED =
      Map.of(
          VERSION,
          "1.0.0",
          "smooth-covariates",
          "",
          "clustered-covariates",
          "",
          "barrier",
          "auto",
          "criterion",
          "auto",
          "test",
          "none");

  private final Map<String, String> values;

  private FitSettings(Map<String, String> values) {
    this.values = values;
  }

  /** The settings of a run by this version. */
  public static FitSettings of(Map<String, String> settings) {
    Map<String, String> values = new LinkedHashMap<>(settings);
    values.put(VERSION, Version.current());
    return new FitSettings(values);
  }

  /** The preset of the results in a folder; absent if it has none, or one that is unknown here. */
  public static @Nullable Preset preset(Storage storage, String output) {
    OutputFolder begun = FitFolder.begun(storage, output);
    if (begun == null) {
      return null;
    }
    String word = read(storage, begun.path()).get("preset");
    return Arrays.stream(Preset.values())
        .filter(preset -> preset.name().equalsIgnoreCase(word))
        .findFirst()
        .orElse(null);
  }

  /** These settings as the sequel of a folder's, refusing any difference but the version. */
  public FitSettings resuming(Storage storage, String output) {
    Map<String, String> before = read(storage, output);
    if (!before.containsKey(VERSION)) {
      // Release 1.0 used and recorded the system only for reports.
      before.putIfAbsent("crs", values.getOrDefault("crs", "none"));
    }
    Set<String> names = new LinkedHashSet<>(before.keySet());
    names.addAll(values.keySet());
    names.remove(VERSION);
    List<String> changes = new ArrayList<>();
    for (String name : names) {
      String was = value(before, name);
      String now = value(values, name);
      if (!was.equals(now)) {
        changes.add(name + " was \"" + was + "\" and is now \"" + now + "\"");
      }
    }
    if (!changes.isEmpty()) {
      throw new InputException(
          "Cannot resume "
              + output
              + ": "
              + String.join("; ", changes)
              + ". Use the first run's input and options, or start again with --overwrite.");
    }
    Set<String> versions = new LinkedHashSet<>(List.of(value(before, VERSION).split(" ", -1)));
    versions.add(Version.current());
    Map<String, String> sequel = new LinkedHashMap<>(values);
    sequel.put(VERSION, String.join(" ", versions));
    return new FitSettings(sequel);
  }

  public void write(Storage storage, String output) {
    storage.write(
        Storage.join(output, FitFolder.SETTINGS),
        out -> {
          try (CsvWriter csv = new CsvWriter(out, COLUMNS)) {
            for (Map.Entry<String, String> setting : values.entrySet()) {
              csv.text(setting.getKey()).text(setting.getValue()).endRow();
            }
          }
        });
  }

  private static String value(Map<String, String> settings, String name) {
    return settings.getOrDefault(name, UNRECORDED.getOrDefault(name, "not set")).strip();
  }

  private static Map<String, String> read(Storage storage, String output) {
    String path = Storage.join(output, FitFolder.SETTINGS);
    Map<String, String> settings = new LinkedHashMap<>();
    TableDialect dialect = new TableDialect("UTF-8", ',', null, List.of(), null);
    try (Table table = Table.open(storage, path, dialect, COLUMNS)) {
      while (table.next()) {
        settings.put(table.text(table.column("setting")), table.text(table.column("value")));
      }
    }
    return settings;
  }
}
