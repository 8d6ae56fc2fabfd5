package org.shaplm.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.shaplm.InputException;

/**
 * Files by path or URI, through Hadoop's {@code FileSystem}. It can be sent to Spark tasks; send
 * {@link #absolute} paths with it. Failures are {@link InputException}s that name the path.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern URI_START = Pattern.compile("^([A-Za-z][A-Za-z0-9+.-]+):/");
  private static final int BUFFER_BYTES = 1 << 16;

  private transient Configuration configuration;

  /** Writes the bytes of one file. It may close the stream, and need not. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private interface Change {
    void apply(FileSystem system, Path path) throws IOException;
  }

  private interface Action<T> {
    T apply(FileSystem system, Path path) throws IOException;
  }

  /** Uses the Hadoop settings on the class path; without any, plain paths are local. */
  public Storage() {
    this(new Configuration());
  }

  public Storage(Configuration configuration) {
    this.configuration = configuration;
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
    return apply("find", path, (system, file) -> display(system.makeQualified(file)));
  }

  public boolean exists(String path) {
    return apply("find", path, FileSystem::exists);
  }

  public boolean isFolder(String path) {
    return apply(
        "find",
        path,
        (system, file) -> system.exists(file) && system.getFileStatus(file).isDirectory());
  }

  public long size(String path) {
    return apply("read", path, (system, file) -> system.getFileStatus(file).getLen());
  }

  /**
   * When a file was last changed, in milliseconds since 1970.
   *
   * @since 1.1
   */
  public long modified(String path) {
    return apply("read", path, (system, file) -> system.getFileStatus(file).getModificationTime());
  }

  /** Opens a seekable stream. */
  public FSDataInputStream open(String path) {
    if (isFolder(path)) {
      throw new InputException(path + " is a folder; name a file.");
    }
    return apply("read", path, (system, file) -> system.open(file, BUFFER_BYTES));
  }

  /** Reads a whole file, refusing one of more than {@code limit} bytes. */
  public byte[] read(String path, int limit) {
    if (size(path) > limit) {
      throw new InputException(path + " is larger than the limit of " + limit + " bytes.");
    }
    try (InputStream in = open(path)) {
      return in.readNBytes(limit);
    } catch (IOException e) {
      throw failure("read", path, e);
    }
  }

  /** The sorted names in a folder, hidden ones included; none if there is no such folder. */
  public List<String> names(String folder) {
    List<String> names = new ArrayList<>();
    if (isFolder(folder)) {
      for (FileStatus entry : apply("list", folder, FileSystem::listStatus)) {
        names.add(entry.getPath().getName());
      }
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
    change("write", path, (system, file) -> Replace.write(system, file, content));
  }

  /** Writes UTF-8 text as {@link #write} does. */
  public void writeText(String path, String text) {
    write(path, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Renames a file, making the target's folders and replacing any file of that name. */
  public void move(String source, String target) {
    change("write", target, (system, to) -> Replace.move(system, parse(source), to));
  }

  /** Renames a file, unless the target exists: it is then a twin task's copy, and stays. */
  public void moveUnlessPresent(String source, String target) {
    change("write", target, (system, to) -> Replace.moveUnlessPresent(system, parse(source), to));
  }

  /** Removes a file, or a folder with all that it holds, if it is there. */
  public void delete(String path) {
    apply("remove", path, (system, file) -> system.delete(file, true));
  }

  public Configuration configuration() {
    return configuration;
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

  private String display(Path qualified) {
    boolean plain = isLocal(qualified.toUri()) && isLocal(FileSystem.getDefaultUri(configuration));
    return plain ? qualified.toUri().getPath() : qualified.toString();
  }

  private <T> T apply(String verb, String path, Action<T> action) {
    try {
      Path file = parse(path);
      return action.apply(system(file), file);
    } catch (IOException | IllegalArgumentException e) {
      throw failure(verb, path, e);
    }
  }

  private void change(String verb, String path, Change change) {
    try {
      Path file = apply(verb, path, (system, parsed) -> parsed);
      change.apply(system(file), file);
    } catch (IOException e) {
      throw failure(verb, path, e);
    }
  }

  private static Path parse(String path) {
    if (path.isBlank()) {
      throw new InputException("A path is empty; name a file or folder.");
    }
    // The three-part constructor keeps a colon in a plain file name from being read as a scheme.
    return URI_START.matcher(path).find() ? new Path(path) : new Path(null, null, path);
  }

  private FileSystem system(Path path) throws IOException {
    URI uri = path.toUri();
    if (isLocal(uri.getScheme() == null ? FileSystem.getDefaultUri(configuration) : uri)) {
      LocalDisk disk = new LocalDisk();
      disk.initialize(URI.create("file:///"), configuration);
      return disk;
    }
    try {
      return path.getFileSystem(configuration);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw new IOException("no connector for " + uri.getScheme() + ": is on the class path", e);
      }
      throw e;
    } catch (NoClassDefFoundError e) {
      throw new IOException(
          "the connector for "
              + uri.getScheme()
              + ": needs "
              + e.getMessage()
              + " on the class path",
          e);
    }
  }

  private static boolean isLocal(URI uri) {
    return "file".equals(uri.getScheme());
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    configuration.write(out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    configuration = new Configuration(false);
    configuration.readFields(in);
  }
}
