package org.shaplm.io;

import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.UUID;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * Puts a file in place so that the old one is never lost before the new one is whole. File systems
 * differ in how: a disk and HDFS rename onto a file in one step, S3 refuses to but uploads in one
 * step, and of any other only a plain rename is assumed.
 */
final class Replace {
  private static final int BUFFER_BYTES = 1 << 16;

  /** A twin task may put its own copy in the way at any moment, but not for ever. */
  private static final int ATTEMPTS = 5;

  private Replace() {}

  static void write(FileSystem system, Path target, Storage.Content content) throws IOException {
    if (uploadsWhole(system, target)) {
      upload(system, target, content);
      return;
    }
    Path temporary = beside(target, ".tmp");
    try {
      try (OutputStream out = new BufferedOutputStream(system.create(temporary), BUFFER_BYTES)) {
        content.writeTo(out);
      }
      move(system, temporary, target);
    } catch (IOException | RuntimeException | Error e) {
      try {
        system.delete(temporary, false);
      } catch (IOException also) {
        e.addSuppressed(also);
      }
      throw e;
    }
  }

  static void move(FileSystem system, Path source, Path target) throws IOException {
    system.mkdirs(system.makeQualified(target).getParent());
    if (system instanceof LocalDisk) {
      system.rename(source, target);
    } else if (system instanceof DistributedFileSystem hdfs) {
      hdfs.rename(source, target, Options.Rename.OVERWRITE);
    } else if (!rename(system, source, target)) {
      if (uploadsWhole(system, target) && system.getFileStatus(source).isFile()) {
        try (InputStream in = system.open(source)) {
          upload(system, target, in::transferTo);
        }
        system.delete(source, false);
      } else {
        swap(system, source, target);
      }
    }
  }

  static void moveUnlessPresent(FileSystem system, Path source, Path target) throws IOException {
    system.mkdirs(system.makeQualified(target).getParent());
    if (!system.exists(target) && !rename(system, source, target) && !system.exists(target)) {
      throw refused();
    }
  }

  /** Sets the old file aside, and puts it back if the new one cannot take its place. */
  private static void swap(FileSystem system, Path source, Path target) throws IOException {
    for (int attempt = 0; attempt < ATTEMPTS && system.exists(source); attempt++) {
      Path old = beside(target, ".old");
      boolean setAside;
      try {
        setAside = system.getFileStatus(target).isFile() && rename(system, target, old);
      } catch (FileNotFoundException takenByTwin) {
        setAside = false;
      }
      boolean moved = false;
      try {
        moved = !system.exists(target) && rename(system, source, target);
      } finally {
        if (setAside && (moved || (!rename(system, old, target) && system.exists(target)))) {
          system.delete(old, false);
        }
      }
      if (moved) {
        return;
      }
    }
    throw refused();
  }

  /** Closing the stream is what replaces the object, so a failure must abort it instead. */
  private static void upload(FileSystem system, Path target, Storage.Content content)
      throws IOException {
    FSDataOutputStream object = system.create(target, true);
    boolean whole = false;
    try {
      OutputStream out =
          new BufferedOutputStream(object, BUFFER_BYTES) {
            @Override
            public void close() {}
          };
      content.writeTo(out);
      out.flush();
      whole = true;
    } finally {
      if (whole) {
        object.close();
      } else {
        object.abort();
      }
    }
  }

  private static boolean uploadsWhole(FileSystem system, Path path) throws IOException {
    return !(system instanceof LocalDisk)
        && system.hasPathCapability(path, CommonPathCapabilities.ABORTABLE_STREAM);
  }

  /** Where the target exists, some file systems return false and others throw. */
  private static boolean rename(FileSystem system, Path source, Path target) throws IOException {
    try {
      return system.rename(source, target);
    } catch (FileAlreadyExistsException present) {
      return false;
    }
  }

  private static Path beside(Path file, String ending) {
    return new Path(file.getParent(), "." + UUID.randomUUID() + ending);
  }

  private static IOException refused() {
    return new IOException("the file system refused a rename");
  }
}
