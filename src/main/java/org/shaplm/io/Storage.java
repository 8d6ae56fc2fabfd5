package org.shaplm.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * Files by path or URI, through Hadoop's {@code FileSystem} or on the local disk alone. It can be
 * sent to Spark tasks; send {@link #absolute} paths with it. Failures are {@link InputException}s
 * that name the path.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern URI_START = Pattern.compile("^([A-Za-z][A-Za-z0-9+.-]+):/");

  private final boolean local;
  private transient volatile @Nullable HadoopStore hadoop;

  /** Writes the bytes of one file. It may close the stream, and need not. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private interface Change {
    void apply(FileStore store, String path) throws IOException;
  }

  private interface Action<T> {
    T apply(FileStore store, String path) throws IOException;
  }

  /**
   * Uses the Hadoop settings on the class path; without any, plain paths are local. Without Hadoop
   * itself it is {@link #local}.
   */
  public Storage() {
    this(!hasHadoop());
    if (!local && hasSiteSettings()) {
      hadoop = new HadoopStore(new Configuration());
    }
  }

  public Storage(Configuration configuration) {
    this(false);
    hadoop = new HadoopStore(configuration);
  }

  private Storage(boolean local) {
    this.local = local;
  }

  /**
   * The local disk. Only {@link #open}, {@link #configuration} and globs then need Hadoop.
   *
   * @since 1.1
   */
  public static Storage local() {
    return new Storage(true);
  }

  /** The path of {@code name} inside {@code folder}. */
  public static String join(String folder, String name) {
    return folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  /** The last part of a path. */
  public static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** A form of the path that means the same in every process, whatever its working folder. */
  public String absolute(String path) {
    return apply("find", path, FileStore::absolute);
  }

  public boolean exists(String path) {
    return apply("find", path, FileStore::exists);
  }

  public boolean isFolder(String path) {
    return apply("find", path, FileStore::isFolder);
  }

  public long size(String path) {
    return apply("read", path, FileStore::size);
  }

  /**
   * When a file was last changed, in milliseconds since 1970.
   *
   * @since 1.1
   */
  public long modified(String path) {
    return apply("read", path, FileStore::modified);
  }

  /** Opens a seekable stream. */
  public FSDataInputStream open(String path) {
    requireFile(path);
    return apply("read", path, (store, file) -> hadoop().open(file));
  }

  /**
   * Opens a file to be read from its start. Skipping is cheap.
   *
   * @since 1.1
   */
  public InputStream stream(String path) {
    requireFile(path);
    return apply("read", path, FileStore::stream);
  }

  /** Reads a whole file, refusing one of more than {@code limit} bytes. */
  public byte[] read(String path, int limit) {
    if (size(path) > limit) {
      throw new InputException(path + " is larger than the limit of " + limit + " bytes.");
    }
    try (InputStream in = stream(path)) {
      return in.readNBytes(limit);
    } catch (IOException e) {
      throw failure("read", path, e);
    }
  }

  /** The sorted names in a folder, hidden ones included; none if there is no such folder. */
  public List<String> names(String folder) {
    List<String> names = new ArrayList<>();
    if (isFolder(folder)) {
      names.addAll(apply("list", folder, FileStore::names));
    }
    names.sort(null);
    return names;
  }

  /**
   * The files that a file name, a folder or a glob stands for, sorted; at least one. Folders are
   * searched to any depth, leaving out names that start with a dot or an underscore.
   */
  public List<String> files(String pattern) {
    List<String> found = new ArrayList<>();
    if (exists(pattern)) {
      collect(pattern, found);
    } else if (Glob.isPattern(pattern)) {
      for (String match : Glob.matches(this, pattern)) {
        if (!isHidden(name(match))) {
          collect(match, found);
        }
      }
    } else {
      throw new InputException("Cannot read " + pattern + ": there is no such file or folder.");
    }
    if (found.isEmpty()) {
      throw new InputException("There are no files in " + pattern + ".");
    }
    found.sort(null);
    return found;
  }

  /** Writes a file whole or not at all, making its folders and replacing any file of that name. */
  public void write(String path, Content content) {
    change("write", path, (store, file) -> store.write(file, content));
  }

  /** Writes UTF-8 text as {@link #write} does. */
  public void writeText(String path, String text) {
    write(path, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Renames a file, making the target's folders and replacing any file of that name. */
  public void move(String source, String target) {
    change("write", target, (store, to) -> store.move(source, to));
  }

  /** Renames a file, unless the target exists: it is then a twin task's copy, and stays. */
  public void moveUnlessPresent(String source, String target) {
    change("write", target, (store, to) -> store.moveUnlessPresent(source, to));
  }

  /** Removes a file, or a folder with all that it holds, if it is there. */
  public void delete(String path) {
    change("remove", path, FileStore::delete);
  }

  public Configuration configuration() {
    return hadoop().configuration();
  }

  public static InputException failure(String verb, String path, Exception cause) {
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof FileNotFoundException && reason.contains("does not exist")) {
      reason = "there is no such file";
    } else if (reason.startsWith("Mkdirs failed")) {
      reason = "its folder cannot be made";
    }
    return new InputException("Cannot " + verb + " " + path + ": " + reason + ".", cause);
  }

  private void collect(String path, List<String> found) {
    if (!isFolder(path)) {
      found.add(path);
      return;
    }
    for (String name : names(path)) {
      if (!isHidden(name)) {
        collect(join(path, name), found);
      }
    }
  }

  /** Windows marks each download with a stream, which other systems show as a file beside it. */
  private static boolean isHidden(String name) {
    return name.startsWith(".") || name.startsWith("_") || name.endsWith(":Zone.Identifier");
  }

  static boolean isUri(String path) {
    return URI_START.matcher(path).find();
  }

  private static boolean hasHadoop() {
    return Storage.class.getResource("/org/apache/hadoop/conf/Configuration.class") != null;
  }

  private static boolean hasSiteSettings() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return (context == null ? Storage.class.getClassLoader() : context).getResource("core-site.xml")
        != null;
  }

  /** Hadoop takes longer to load than a small table to fit, so it waits until it is needed. */
  private FileStore store(String path) {
    return local || (hadoop == null && !isUri(path)) ? new DiskStore() : hadoop();
  }

  private synchronized HadoopStore hadoop() {
    if (hadoop == null) {
      hadoop = new HadoopStore(new Configuration());
    }
    return hadoop;
  }

  private <T> T apply(String verb, String path, Action<T> action) {
    if (path.isBlank()) {
      throw new InputException("A path is empty; name a file or folder.");
    }
    try {
      return action.apply(store(path), path);
    } catch (IOException e) {
      throw failure(verb, path, e);
    }
  }

  private void change(String verb, String path, Change change) {
    apply(
        verb,
        path,
        (store, file) -> {
          change.apply(store, file);
          return file;
        });
  }

  private void requireFile(String path) {
    if (isFolder(path)) {
      throw new InputException(path + " is a folder; name a file.");
    }
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    if (!local) {
      configuration().write(out);
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    if (!local) {
      Configuration configuration = new Configuration(false);
      configuration.readFields(in);
      hadoop = new HadoopStore(configuration);
    }
  }
}
