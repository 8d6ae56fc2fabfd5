package org.shaplm.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.Version;
import org.shaplm.estimate.pool.Stages;
import org.shaplm.io.Storage;

/**
 * Keeps each stage of a pooled fit in a file of the output folder. The files serve only to resume:
 * one that is damaged, or that another version wrote, is made again.
 *
 * @param starting is told of each stage that has to be worked out
 */
@Internal
public record StageFiles(Storage storage, String root, Consumer<String> starting)
    implements Stages {
  public static final String FOLDER = "_pool";

  /** Nothing is read but our own values and the collections that hold them. */
  private static final ObjectInputFilter OURS =
      ObjectInputFilter.Config.createFilter(
          "org.shaplm.**;org.locationtech.jts.geom.**;java.util.*;java.lang.*;!*");

  @Override
  public <T extends Serializable> T result(String name, Class<T> type, Supplier<T> work) {
    String path = Storage.join(root, FOLDER + "/" + name + ".gz");
    T kept = storage.exists(path) ? read(path, type) : null;
    if (kept != null) {
      return kept;
    }
    starting.accept(name);
    T result = work.get();
    storage.write(
        path,
        out -> {
          try (ObjectOutputStream objects = new ObjectOutputStream(new GZIPOutputStream(out))) {
            objects.writeUTF(Version.current());
            objects.writeObject(result);
          }
        });
    return result;
  }

  private <T> @Nullable T read(String path, Class<T> type) {
    try (InputStream file = storage.stream(path);
        ObjectInputStream in = new ObjectInputStream(new GZIPInputStream(file))) {
      in.setObjectInputFilter(OURS);
      Object value = in.readUTF().equals(Version.current()) ? in.readObject() : null;
      // The checksum is tested at the end of the stream.
      return in.read() < 0 && type.isInstance(value) ? type.cast(value) : null;
    } catch (IOException | ClassNotFoundException | RuntimeException e) {
      return null;
    }
  }
}
