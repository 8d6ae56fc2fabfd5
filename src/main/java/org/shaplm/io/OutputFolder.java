package org.shaplm.io;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.shaplm.InputException;
import org.shaplm.Internal;

/**
 * A command's claim on an output folder. A hidden file lists what the command writes there, so that
 * {@code --overwrite} removes that and nothing of the user's.
 */
@Internal
public final class OutputFolder {
  private static final int MANIFEST_LIMIT = 1 << 28;

  private final Storage storage;
  private final String folder;
  private final String manifest;
  private final Set<String> entries = new TreeSet<>();
  private boolean stale;

  private OutputFolder(Storage storage, String folder, String command) {
    if (storage.exists(folder) && !storage.isFolder(folder)) {
      throw new InputException(folder + " is a file; --output needs a folder.");
    }
    this.storage = storage;
    this.folder = storage.absolute(folder);
    this.manifest = Storage.join(this.folder, ".shaplm-" + command);
    if (storage.exists(manifest)) {
      String text = new String(storage.read(manifest, MANIFEST_LIMIT), StandardCharsets.UTF_8);
      text.lines().filter(OutputFolder::staysInside).forEach(entries::add);
    }
  }

  /**
   * Claims a folder, refusing one that holds this command's results unless {@code overwrite} is
   * set. Old results stay until the first {@link #reserve}, so a mistake found before costs
   * nothing.
   */
  public static OutputFolder claim(
      Storage storage, String folder, String command, boolean overwrite) {
    OutputFolder output = new OutputFolder(storage, folder, command);
    if (!overwrite && output.entries.stream().map(output::path).anyMatch(storage::exists)) {
      String resume = command.equals("fit") ? " --resume to finish them," : "";
      throw new InputException(
          folder
              + " already holds results of "
              + command
              + ". Add --overwrite to replace them,"
              + resume
              + " or choose another --output.");
    }
    output.stale = true;
    return output;
  }

  /** Claims a folder and keeps what the command wrote there before. */
  public static OutputFolder reopen(Storage storage, String folder, String command) {
    return new OutputFolder(storage, folder, command);
  }

  /**
   * Records files or whole folders as ours, before they are written.
   *
   * @param names paths relative to the output folder
   */
  public void reserve(Collection<String> names) {
    for (String name : names) {
      if (!staysInside(name)) {
        throw new IllegalArgumentException("Not inside the output folder: " + name);
      }
      if (!entries.contains(name) && storage.exists(path(name))) {
        throw new InputException(
            path(name)
                + " is in the way, and this command did not write it. Move it, or choose another"
                + " --output.");
      }
    }
    if (stale) {
      removeEntries();
      stale = false;
    }
    entries.addAll(names);
    storage.writeText(manifest, String.join("\n", entries) + "\n");
  }

  /** Records one file or folder as ours and returns its absolute path. */
  public String reserve(String name) {
    reserve(List.of(name));
    return path(name);
  }

  /** Whether the command has never written here. */
  public boolean isNew() {
    return entries.isEmpty();
  }

  /** The absolute path of the folder. */
  public String path() {
    return folder;
  }

  /** The absolute path of a name inside the folder. */
  public String path(String name) {
    return Storage.join(folder, name);
  }

  private void removeEntries() {
    Set<String> parents = new TreeSet<>(Comparator.reverseOrder());
    for (String entry : entries) {
      storage.delete(path(entry));
      for (int cut = entry.lastIndexOf('/'); cut > 0; cut = entry.lastIndexOf('/', cut - 1)) {
        parents.add(entry.substring(0, cut));
      }
    }
    for (String parent : parents) {
      if (storage.isFolder(path(parent)) && storage.names(path(parent)).isEmpty()) {
        storage.delete(path(parent));
      }
    }
    entries.clear();
  }

  private static boolean staysInside(String name) {
    return Arrays.stream(name.split("/", -1))
        .noneMatch(part -> part.isBlank() || part.equals(".") || part.equals(".."));
  }
}
