package org.shaplm.io;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Any file system that Hadoop has a connector for. */
record HadoopStore(Configuration configuration) implements FileStore {
  private static final int BUFFER_BYTES = 1 << 16;

  private interface Action<T> {
    T apply(FileSystem system, Path path) throws IOException;
  }

  @Override
  public String absolute(String path) throws IOException {
    return apply(path, (system, file) -> display(system.makeQualified(file)));
  }

  @Override
  public boolean exists(String path) throws IOException {
    return apply(path, FileSystem::exists);
  }

  @Override
  public boolean isFolder(String path) throws IOException {
    return apply(
        path, (system, file) -> system.exists(file) && system.getFileStatus(file).isDirectory());
  }

  @Override
  public long size(String path) throws IOException {
    return apply(path, (system, file) -> system.getFileStatus(file).getLen());
  }

  @Override
  public long modified(String path) throws IOException {
    return apply(path, (system, file) -> system.getFileStatus(file).getModificationTime());
  }

  @Override
  public InputStream stream(String path) throws IOException {
    FSDataInputStream file = open(path);
    return new FilterInputStream(file) {
      // S3A's own skip would download all that it passes over.
      @Override
      public long skip(long bytes) throws IOException {
        file.seek(file.getPos() + bytes);
        return bytes;
      }
    };
  }

  FSDataInputStream open(String path) throws IOException {
    return apply(path, (system, file) -> system.open(file, BUFFER_BYTES));
  }

  @Override
  public List<String> names(String folder) throws IOException {
    FileStatus[] entries = apply(folder, FileSystem::listStatus);
    return Arrays.stream(entries).map(entry -> entry.getPath().getName()).toList();
  }

  @Override
  public void write(String path, Storage.Content content) throws IOException {
    Replace.write(apply(path, (system, file) -> system), parse(path), content);
  }

  @Override
  public void move(String source, String target) throws IOException {
    Replace.move(apply(target, (system, file) -> system), parse(source), parse(target));
  }

  @Override
  public void moveUnlessPresent(String source, String target) throws IOException {
    Replace.moveUnlessPresent(
        apply(target, (system, file) -> system), parse(source), parse(target));
  }

  @Override
  public void delete(String path) throws IOException {
    apply(path, (system, file) -> system.delete(file, true));
  }

  private String display(Path qualified) {
    boolean plain = isLocal(qualified.toUri()) && isLocal(FileSystem.getDefaultUri(configuration));
    return plain ? qualified.toUri().getPath() : qualified.toString();
  }

  private <T> T apply(String path, Action<T> action) throws IOException {
    try {
      Path file = parse(path);
      return action.apply(system(file), file);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static Path parse(String path) {
    // The three-part constructor keeps a colon in a plain file name from being read as a scheme.
    return Storage.isUri(path) ? new Path(path) : new Path(null, null, path);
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
}
