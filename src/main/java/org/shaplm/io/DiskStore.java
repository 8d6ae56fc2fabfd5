package org.shaplm.io;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.UUID;

/** The local disk, with nothing but the JDK. */
final class DiskStore implements FileStore {
  private static final int BUFFER_BYTES = 1 << 16;

  @Override
  public String absolute(String path) throws IOException {
    return parse(path).toString().replace(File.separatorChar, '/');
  }

  @Override
  public boolean exists(String path) throws IOException {
    return Files.exists(parse(path));
  }

  @Override
  public boolean isFolder(String path) throws IOException {
    return Files.isDirectory(parse(path));
  }

  @Override
  public long size(String path) throws IOException {
    return Files.size(existing(path));
  }

  @Override
  public long modified(String path) throws IOException {
    return Files.getLastModifiedTime(existing(path)).toMillis();
  }

  @Override
  public InputStream stream(String path) throws IOException {
    return new BufferedInputStream(new FileInputStream(existing(path).toFile()), BUFFER_BYTES);
  }

  @Override
  public List<String> names(String folder) throws IOException {
    String[] names = parse(folder).toFile().list();
    if (names == null) {
      throw new IOException("it may not be read");
    }
    return List.of(names);
  }

  @Override
  public void write(String path, Storage.Content content) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      // A cancelled fit must not bring back a folder that its caller has removed.
      throw new InterruptedIOException("the work was cancelled");
    }
    Path target = withFolder(path);
    Path temporary = target.resolveSibling("." + UUID.randomUUID() + ".tmp");
    try {
      try (OutputStream out =
          new BufferedOutputStream(new FileOutputStream(temporary.toFile()), BUFFER_BYTES)) {
        content.writeTo(out);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  @Override
  public void move(String source, String target) throws IOException {
    Files.move(parse(source), withFolder(target), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void moveUnlessPresent(String source, String target) throws IOException {
    if (!exists(target)) {
      move(source, target);
    }
  }

  @Override
  public void delete(String path) throws IOException {
    Path file = parse(path);
    if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
      for (String name : names(path)) {
        delete(Storage.join(path, name));
      }
    }
    Files.deleteIfExists(file);
  }

  private static Path withFolder(String path) throws IOException {
    Path file = parse(path);
    File folder = file.toFile().getParentFile();
    if (folder != null && !folder.mkdirs() && !folder.isDirectory()) {
      throw new IOException("its folder cannot be made");
    }
    return file;
  }

  private static Path existing(String path) throws IOException {
    Path file = parse(path);
    if (!Files.exists(file)) {
      throw new FileNotFoundException(path + " does not exist");
    }
    return file;
  }

  private static Path parse(String path) throws IOException {
    boolean uri = Storage.isUri(path);
    if (uri && !path.startsWith("file:")) {
      throw new IOException("only local files can be used without Hadoop");
    }
    try {
      return Path.of(uri ? path.replaceFirst("^file:/+", "/") : path).toAbsolutePath().normalize();
    } catch (InvalidPathException e) {
      throw new IOException(e.getReason(), e);
    }
  }
}
