package org.shaplm.io.vector;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.Storage;

/**
 * A file on the local disk, for libraries that can open no other.
 *
 * @param folder the temporary folder that holds it; null if the file was local already
 */
record LocalCopy(Path file, @Nullable Path folder) implements AutoCloseable {
  /** A place for a new file. */
  static LocalCopy blank() throws IOException {
    Path folder = Files.createTempDirectory("shaplm-");
    return new LocalCopy(folder.resolve("copy"), folder);
  }

  /** The file itself if it is local, and otherwise a copy. */
  static LocalCopy of(Storage storage, String path) {
    String absolute = storage.absolute(path);
    return absolute.startsWith("/")
        ? new LocalCopy(Path.of(absolute), null)
        : copied(storage, path, List.of(""));
  }

  /** Copies the files whose names are the path's with these endings. */
  static LocalCopy copied(Storage storage, String path, List<String> endings) {
    LocalCopy copy = null;
    try {
      copy = blank();
      for (String ending : endings) {
        try (InputStream in = storage.stream(path + ending)) {
          Files.copy(in, Path.of(copy.file() + ending));
        }
      }
      return copy;
    } catch (IOException e) {
      if (copy != null) {
        copy.close();
      }
      throw Storage.failure("make a local copy of", path, e);
    }
  }

  @Override
  public void close() {
    if (folder != null) {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }
}
