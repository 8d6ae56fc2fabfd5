package org.shaplm.io;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.shaplm.io.OutputFolder.Origin;
import org.shaplm.io.Superseded.Fate;

/**
 * Moves staged results over the old ones. No file system swaps two folders in one step, so the list
 * of new files is written first. From then on each step can be repeated, and the next run of the
 * command finishes what a killed one began.
 */
record Publication(Storage storage, OutputFolder stage, OutputFolder target) {
  private static final String READY = ".ready";

  /** Lists a folder, and then the old files that go there. */
  private static final String ASIDE = ".aside";

  /** The underscore keeps it out of every search of the output folder. */
  private static final String SUPERSEDED = "_superseded";

  static String stage(String folder, String command) {
    return Storage.join(folder, ".shaplm-next-" + command);
  }

  /** Whether the folder may hold some old results and some new. */
  static boolean isUnfinished(Storage storage, String folder, String command) {
    return storage.exists(Storage.join(stage(folder, command), READY));
  }

  Superseded begin(Set<String> failed) {
    List<String> fresh = stage.files();
    List<String> aside = ofFailures(failed, Set.copyOf(fresh));
    boolean ofFailures = !aside.isEmpty();
    Fate fate = Fate.UNTOUCHED;
    if (isFit()) {
      OutputFolder predictions = predictions();
      if (predictions.origin() != Origin.ELSEWHERE && predictions.holdsResults()) {
        // Only predictions that the new models are known to make again may go.
        fate = predictions.origin() == Origin.HERE && !ofFailures ? Fate.REMOVED : Fate.SET_ASIDE;
        if (fate == Fate.SET_ASIDE) {
          aside.addAll(predictions.files());
        }
      }
    }
    String folder = unusedFolder();
    storage.writeText(stage.path(ASIDE), folder + "\n" + String.join("\n", aside));
    storage.writeText(stage.path(READY), String.join("\n", fresh));
    finish();
    return new Superseded(folder, ofFailures, fate);
  }

  void finish() {
    List<String> files = listed(READY);
    setAside();
    target.admit(stage);
    for (String file : files) {
      if (storage.exists(stage.path(file))) {
        storage.move(stage.path(file), target.path(file));
      }
    }
    target.keepOnly(Set.copyOf(files));
    target.become(stage);
    if (isFit()) {
      OutputFolder predictions = predictions();
      if (predictions.origin() != Origin.ELSEWHERE && !predictions.isNew()) {
        predictions.remove();
      }
    }
    // The list goes first: without its manifest, a stage that was still ready would disown all.
    storage.delete(stage.path(READY));
    storage.delete(stage.path());
  }

  /** The old files of these groups that no new one replaces, and the tables that describe them. */
  private List<String> ofFailures(Set<String> failed, Set<String> fresh) {
    List<String> old = failed.isEmpty() ? List.of() : target.files();
    List<String> files = new ArrayList<>();
    for (String file : old) {
      String stem = Storage.name(file).replaceFirst("\\.[^.]+(\\.gz)?$", "");
      if (file.contains("/") && failed.contains(stem) && !fresh.contains(file)) {
        files.add(file);
      }
    }
    if (!files.isEmpty()) {
      old.stream().filter(file -> !file.contains("/") && file.endsWith(".csv")).forEach(files::add);
    }
    return files;
  }

  private String unusedFolder() {
    List<String> used = storage.names(target.path(SUPERSEDED));
    int number = 1;
    while (used.contains(Integer.toString(number))) {
      number++;
    }
    return SUPERSEDED + "/" + number;
  }

  private void setAside() {
    List<String> lines = storage.exists(stage.path(ASIDE)) ? listed(ASIDE) : List.of();
    for (int k = 1; k < lines.size(); k++) {
      String file = lines.get(k);
      // When this is repeated, the old file is there already and a new one may bear its name.
      if (storage.exists(target.path(file))) {
        storage.moveUnlessPresent(target.path(file), target.path(lines.get(0) + "/" + file));
      }
    }
  }

  private List<String> listed(String list) {
    return new String(
            storage.read(stage.path(list), OutputFolder.MANIFEST_LIMIT), StandardCharsets.UTF_8)
        .lines()
        .filter(OutputFolder::staysInside)
        .toList();
  }

  private boolean isFit() {
    return target.command().equals("fit");
  }

  private OutputFolder predictions() {
    return OutputFolder.reopen(storage, target.path(), "predict");
  }
}
