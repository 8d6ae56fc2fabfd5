package org.shaplm.spark;

import java.io.PrintWriter;
import org.shaplm.Internal;
import org.shaplm.output.Words;

/**
 * Where a job talks to its user: results on one stream, warnings and progress on the other.
 *
 * @param quiet whether to leave out progress and the summary of each group
 */
@Internal
public record Terminal(PrintWriter out, PrintWriter err, boolean quiet) {
  public void result(String line) {
    print(out, line);
  }

  public void detail(String line) {
    if (!quiet) {
      print(out, line);
    }
  }

  public void progress(String line) {
    if (!quiet) {
      print(err, line);
    }
  }

  public void warning(String line) {
    print(err, "Warning: " + line);
  }

  public void failure(String line) {
    print(err, line);
  }

  private static void print(PrintWriter stream, String line) {
    stream.println(Words.printable(line));
    stream.flush();
  }
}
