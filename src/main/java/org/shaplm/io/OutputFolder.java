package org.shaplm.io;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;

/**
 * A command's claim on an output folder. A hidden file lists what the command writes there, so that
 * {@code --overwrite} removes that and nothing of the user's.
 *
 * <p>A command that {@linkplain #stage stages} its results writes them in a hidden folder inside,
 * and the old ones stay whole until it {@linkplain #publish publishes} them.
 */
@Internal
public final class OutputFolder {
  static final int MANIFEST_LIMIT = 1 << 28;

  /** Whose models made the results. Release 1.0 did not record it. */
  enum Origin {
    UNKNOWN(""),
    HERE("/models here\n"),
    ELSEWHERE("/models elsewhere\n");

    /** The manifest's last line, which is no entry. */
    private final String line;

    Origin(String line) {
      this.line = line;
    }
  }

  private final Storage storage;
  private final String command;
  private final String folder;
  private final String manifest;
  private final Set<String> entries = new TreeSet<>();
  private boolean stale;
  private Origin origin = Origin.UNKNOWN;

  /** The folder whose results this one's will replace, if this one is a stage. */
  private @Nullable OutputFolder replaced;

  private OutputFolder(Storage storage, String folder, String command) {
    if (storage.exists(folder) && !storage.isFolder(folder)) {
      throw new InputException(folder + " is a file; --output needs a folder.");
    }
    this.storage = storage;
    this.command = command;
    this.folder = storage.absolute(folder);
    this.manifest = Storage.join(this.folder, ".shaplm-" + command);
    if (storage.exists(manifest)) {
      String text = new String(storage.read(manifest, MANIFEST_LIMIT), StandardCharsets.UTF_8);
      text.lines().filter(OutputFolder::staysInside).forEach(entries::add);
      for (Origin known : List.of(Origin.HERE, Origin.ELSEWHERE)) {
        if (text.lines().anyMatch(known.line.strip()::equals)) {
          origin = known;
        }
      }
    }
  }

  /**
   * Claims a folder, refusing one that holds this command's results unless {@code overwrite} is
   * set. Old results stay until the first {@link #reserve}, so a mistake found before costs
   * nothing.
   */
  public static OutputFolder claim(
      Storage storage, String folder, String command, boolean overwrite) {
    OutputFolder output = reopen(storage, folder, command);
    if (!overwrite && output.holdsResults()) {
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
    output.origin = Origin.UNKNOWN;
    return output;
  }

  /**
   * Claims a folder as {@link #claim} does, but old results stay until {@link #publish}, which the
   * caller must call once the new ones are whole.
   */
  public static OutputFolder stage(
      Storage storage, String folder, String command, boolean overwrite) {
    OutputFolder output = claim(storage, folder, command, overwrite);
    if (!overwrite || !output.holdsResults()) {
      return output;
    }
    OutputFolder stage = output.reopenStage();
    stage.stale = true;
    stage.origin = Origin.UNKNOWN;
    return stage;
  }

  /** Claims a folder and keeps what the command wrote there before. */
  public static OutputFolder reopen(Storage storage, String folder, String command) {
    OutputFolder output = new OutputFolder(storage, folder, command);
    if (Publication.isUnfinished(storage, output.folder, command)) {
      new Publication(storage, output.reopenStage(), output).finish();
    }
    return output;
  }

  /** The stage in this folder, with whatever a killed run left in it. */
  public OutputFolder reopenStage() {
    OutputFolder stage = new OutputFolder(storage, Publication.stage(folder, command), command);
    stage.replaced = this;
    return stage;
  }

  /** Notes where the models of these predictions lie. A new fit here outdates only its own. */
  public void madeWith(ModelFolder models) {
    origin = models.isIn(destination()) ? Origin.HERE : Origin.ELSEWHERE;
  }

  /** Puts staged results in place of the old ones; results that were not staged are in place. */
  public void publish() {
    publish(Set.of());
  }

  /**
   * As {@link #publish()}, but sets aside the old results of what failed this time.
   *
   * @param failed the names of those groups' or days' files, without folder or extension
   */
  public Superseded publish(Set<String> failed) {
    return replaced == null
        ? Superseded.NOTHING
        : new Publication(storage, this, replaced).begin(failed);
  }

  /** Drops staged results, and returns whether there are old ones that stay instead. */
  public boolean abandon() {
    if (replaced != null) {
      storage.delete(folder);
    }
    return replaced != null;
  }

  /**
   * Records files or whole folders as ours, before they are written.
   *
   * @param names paths relative to the output folder
   */
  public void reserve(Collection<String> names) {
    (replaced == null ? this : replaced).checkFree(names);
    if (stale) {
      // A stage that a killed run left must not be taken for this run's by a later --resume.
      storage.delete(Publication.stage(folder, command));
      keepOnly(Set.of());
      entries.clear();
      stale = false;
    }
    entries.addAll(names);
    save();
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

  /** The absolute path of the folder to write in. */
  public String path() {
    return folder;
  }

  /** The absolute path of a name inside the folder. */
  public String path(String name) {
    return Storage.join(folder, name);
  }

  /** The absolute path of the folder in which the results end up. */
  public String destination() {
    return replaced == null ? folder : replaced.folder;
  }

  String command() {
    return command;
  }

  boolean holdsResults() {
    return entries.stream().map(this::path).anyMatch(storage::exists);
  }

  Origin origin() {
    return origin;
  }

  Set<String> entries() {
    return entries;
  }

  /** The files of all entries, relative to the folder. */
  List<String> files() {
    return entries.stream().flatMap(this::files).toList();
  }

  /** Records a stage's entries as ours too, before its files arrive. */
  void admit(OutputFolder stage) {
    entries.addAll(stage.entries);
    save();
  }

  /** Records a stage's entries as our only ones, once its files have arrived. */
  void become(OutputFolder stage) {
    entries.retainAll(stage.entries);
    origin = stage.origin;
    save();
  }

  /** Removes all that the command wrote here, and the claim. */
  void remove() {
    keepOnly(Set.of());
    storage.delete(Publication.stage(folder, command));
    storage.delete(manifest);
  }

  /** Removes our files but these, and the folders that are empty without them. */
  void keepOnly(Set<String> kept) {
    Set<String> needed = new HashSet<>();
    kept.forEach(file -> needed.addAll(parents(file)));
    Set<String> emptied = new TreeSet<>(Comparator.reverseOrder());
    for (String entry : entries) {
      if (needed.contains(entry)) {
        files(entry)
            .filter(file -> !kept.contains(file))
            .toList()
            .forEach(file -> storage.delete(path(file)));
      } else if (!kept.contains(entry)) {
        storage.delete(path(entry));
        emptied.addAll(parents(entry));
      }
    }
    for (String parent : emptied) {
      if (storage.isFolder(path(parent)) && storage.names(path(parent)).isEmpty()) {
        storage.delete(path(parent));
      }
    }
  }

  private Stream<String> files(String name) {
    if (storage.isFolder(path(name))) {
      // A name with a dot is a file that a twin task is still writing.
      return storage.names(path(name)).stream()
          .filter(child -> !child.startsWith("."))
          .flatMap(child -> files(name + "/" + child));
    }
    return storage.exists(path(name)) ? Stream.of(name) : Stream.empty();
  }

  private void checkFree(Collection<String> names) {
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
  }

  private void save() {
    storage.writeText(manifest, String.join("\n", entries) + "\n" + origin.line);
  }

  private static List<String> parents(String name) {
    List<String> parents = new ArrayList<>();
    for (int cut = name.lastIndexOf('/'); cut > 0; cut = name.lastIndexOf('/', cut - 1)) {
      parents.add(name.substring(0, cut));
    }
    return parents;
  }

  static boolean staysInside(String name) {
    return Arrays.stream(name.split("/", -1))
        .noneMatch(part -> part.isBlank() || part.equals(".") || part.equals(".."));
  }
}
