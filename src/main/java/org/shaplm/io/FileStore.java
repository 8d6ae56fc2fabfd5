package org.shaplm.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** What {@link Storage} needs of a file system. */
interface FileStore {
  String absolute(String path) throws IOException;

  boolean exists(String path) throws IOException;

  boolean isFolder(String path) throws IOException;

  long size(String path) throws IOException;

  long modified(String path) throws IOException;

  /** A stream whose {@code skip} seeks. */
  InputStream stream(String path) throws IOException;

  List<String> names(String folder) throws IOException;

  void write(String path, Storage.Content content) throws IOException;

  void move(String source, String target) throws IOException;

  void moveUnlessPresent(String source, String target) throws IOException;

  void delete(String path) throws IOException;
}
