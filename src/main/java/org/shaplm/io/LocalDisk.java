package org.shaplm.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** Hadoop's local file system without checksum files and without a process forked per file. */
final class LocalDisk extends RawLocalFileSystem {
  /** Leaves permissions to the umask; without its native library Hadoop would run chmod. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  /** Replaces the target in one step, where Hadoop would fall back on a copy. */
  @Override
  public boolean rename(Path source, Path target) throws IOException {
    Files.move(
        pathToFile(source).toPath(), pathToFile(target).toPath(), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }
}
