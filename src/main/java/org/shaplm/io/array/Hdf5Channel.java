package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** Lets jHDF read a file on any file system, with no local copy. */
final class Hdf5Channel implements SeekableByteChannel {
  private final FileBytes file;
  private long position;

  Hdf5Channel(FileBytes file) {
    this.file = file;
  }

  @Override
  public int read(ByteBuffer target) {
    int count = target.remaining();
    file.require(position, count);
    file.read(position, target.array(), target.arrayOffset() + target.position(), count);
    target.position(target.limit());
    position += count;
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long target) {
    position = target;
    return this;
  }

  @Override
  public long size() {
    return file.length();
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {
    // The stream belongs to whoever attached it.
  }
}
