package org.shaplm.spark;

import java.util.UUID;
import org.shaplm.io.Storage;

/** A hidden working folder inside an output folder, where every executor can reach it. */
final class Scratch implements AutoCloseable {
  private final Storage storage;
  private final String output;
  private final String path;
  private final boolean outputIsNew;

  /** Also removes what killed runs of the same command left behind. */
  Scratch(Storage storage, String output, String command) {
    this.storage = storage;
    this.output = output;
    String prefix = ".shaplm-scratch-" + command + "-";
    outputIsNew = !storage.exists(output);
    for (String name : storage.names(output)) {
      if (name.startsWith(prefix)) {
        storage.delete(Storage.join(output, name));
      }
    }
    path = Storage.join(output, prefix + UUID.randomUUID());
  }

  String path() {
    return path;
  }

  /** A command that was refused leaves no empty output folder behind. */
  @Override
  public void close() {
    storage.delete(path);
    if (outputIsNew && storage.names(output).isEmpty()) {
      storage.delete(output);
    }
  }
}
