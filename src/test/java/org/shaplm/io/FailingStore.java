package org.shaplm.io;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk as a store that will not rename onto a file, and that fails when told to. */
final class FailingStore extends RawLocalFileSystem {
  /** The rename or removal that takes this to 0 fails. */
  static final AtomicInteger CHANGES_LEFT = new AtomicInteger(-1);

  static Storage storage() {
    Configuration settings = new Configuration();
    settings.setClass("fs.failing.impl", FailingStore.class, RawLocalFileSystem.class);
    return new Storage(settings);
  }

  @Override
  public URI getUri() {
    return URI.create("failing:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public boolean rename(Path source, Path target) throws IOException {
    count();
    if (exists(target)) {
      throw new FileAlreadyExistsException(target.toString());
    }
    return super.rename(source, target);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    count();
    return super.delete(path, recursive);
  }

  private static void count() throws IOException {
    if (CHANGES_LEFT.decrementAndGet() == 0) {
      throw new IOException("the store is unreachable");
    }
  }
}
