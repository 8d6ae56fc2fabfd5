package org.shaplm.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * The local disk as {@code slow:}, on which a process's first read takes as long as a huge table.
 */
public final class SlowDisk extends RawLocalFileSystem {
  /** The system property that has the seconds. */
  static final String DELAY = "slow.seconds";

  @Override
  public URI getUri() {
    return URI.create("slow:///");
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    String seconds = System.clearProperty(DELAY);
    if (seconds != null) {
      try {
        TimeUnit.SECONDS.sleep(Long.parseLong(seconds));
      } catch (InterruptedException e) {
        throw new InterruptedIOException("the read of " + path + " was interrupted");
      }
      System.out.println("Waited " + seconds + " s for " + path.getName());
    }
    return super.open(path, bufferSize);
  }
}
