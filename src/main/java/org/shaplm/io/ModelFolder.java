package org.shaplm.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.IOUtils;
import org.shaplm.InputException;

/** The models that {@code fit} saved, by group. It holds only their paths, and can go to tasks. */
public final class ModelFolder implements Serializable {
  /** The folder of models inside the output of a fit. */
  public static final String NAME = "models";

  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final String path;
  private final TreeMap<String, String> files = new TreeMap<>();

  private ModelFolder(Storage storage, String path) {
    this.storage = storage;
    this.path = path;
  }

  /** Opens the output folder of a fit, a folder of model files or one such file. */
  public static ModelFolder open(Storage storage, String path) {
    if (!storage.exists(path)) {
      throw new InputException("Cannot read " + path + ": there is no such file or folder.");
    }
    ModelFolder models = new ModelFolder(storage, path);
    String root = storage.absolute(path);
    if (!storage.isFolder(root)) {
      models.files.put(SavedModel.read(storage, root).group(), root);
      return models;
    }
    if (Publication.isUnfinished(storage, root, "fit")) {
      throw new InputException(
          path
              + " holds old models and new, since fit --overwrite was stopped while it replaced"
              + " them. Run that fit again with --resume.");
    }
    String folder = storage.isFolder(Storage.join(root, NAME)) ? Storage.join(root, NAME) : root;
    for (String name : storage.names(folder)) {
      if (name.endsWith(SavedModel.EXTENSION) && !name.startsWith(".")) {
        String file = Storage.join(folder, name);
        String stem = name.substring(0, name.length() - SavedModel.EXTENSION.length());
        models.files.put(
            FileNames.mayBeHashed(stem) ? SavedModel.read(storage, file).group() : stem, file);
      }
    }
    if (models.files.isEmpty()) {
      throw new InputException(
          path + " holds no model. --model takes the output folder of a fit that succeeded.");
    }
    return models;
  }

  /** The groups that have a model, sorted; dates are spelled yyyy-mm-dd. */
  public List<String> groups() {
    return List.copyOf(files.keySet());
  }

  public boolean has(String group) {
    return files.containsKey(group);
  }

  /** Reads one group's model. */
  public SavedModel load(String group) {
    String file = files.get(group);
    if (file == null) {
      throw new InputException(
          path
              + " has no model for \""
              + group
              + "\". It has: "
              + ColumnNames.list(groups())
              + ".");
    }
    return SavedModel.read(storage, file);
  }

  /** The path of each group's model. */
  Map<String, String> files() {
    return files;
  }

  /** Whether these are the models of the fit in a folder. A path cannot tell, given links. */
  boolean isIn(String output) {
    String mine = files.firstEntry().getValue();
    String theirs = Storage.join(output, NAME + "/" + Storage.name(mine));
    if (mine.equals(theirs) || !storage.exists(theirs)) {
      return mine.equals(theirs);
    }
    try (InputStream first = storage.stream(mine);
        InputStream second = storage.stream(theirs)) {
      return IOUtils.contentEquals(first, second);
    } catch (IOException e) {
      throw Storage.failure("read", theirs, e);
    }
  }

  /** The columns that the models were fitted to, read from the first. */
  public FitColumns columns() {
    return load(files.firstKey()).columns();
  }
}
