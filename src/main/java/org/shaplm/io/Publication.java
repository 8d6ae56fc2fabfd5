package org.shaplm.io;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;

/**
 * Moves staged results over the old ones. No file system swaps two folders in one step, so the list
 * of new files is written first. From then on each step can be repeated, and the next run of the
 * command finishes what a killed one began.
 */
record Publication(Storage storage, OutputFolder stage, OutputFolder target) {
  private static final String READY = ".ready";

  static String stage(String folder, String command) {
    return Storage.join(folder, ".shaplm-next-" + command);
  }

  /** Whether the folder may hold some old results and some new. */
  static boolean isUnfinished(Storage storage, String folder, String command) {
    return storage.exists(Storage.join(stage(folder, command), READY));
  }

  boolean begin() {
    storage.writeText(stage.path(READY), String.join("\n", stage.files()));
    return finish();
  }

  /** Returns whether predictions were removed. */
  boolean finish() {
    List<String> files =
        new String(
                storage.read(stage.path(READY), OutputFolder.MANIFEST_LIMIT),
                StandardCharsets.UTF_8)
            .lines()
            .filter(OutputFolder::staysInside)
            .toList();
    target.admit(stage);
    for (String file : files) {
      if (storage.exists(stage.path(file))) {
        storage.move(stage.path(file), target.path(file));
      }
    }
    target.keepOnly(Set.copyOf(files));
    target.become(stage);
    boolean outdated = target.command().equals("fit") && removePredictions();
    // The list goes first: without its manifest, a stage that was still ready would disown all.
    storage.delete(stage.path(READY));
    storage.delete(stage.path());
    return outdated;
  }

  private boolean removePredictions() {
    OutputFolder predictions = OutputFolder.reopen(storage, target.path(), "predict");
    boolean outdated = !predictions.isForeign() && predictions.holdsResults();
    if (outdated) {
      predictions.remove();
    }
    return outdated;
  }
}
