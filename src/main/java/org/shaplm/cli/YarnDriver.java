package org.shaplm.cli;

import java.io.PrintWriter;
import java.io.Writer;
import org.shaplm.spark.SparkRuntime;

/**
 * Runs a command as the driver of YARN's cluster mode. YARN fails an application that has no Spark
 * context after {@code spark.yarn.am.waitTime}, or that ends without one, and it allows only one.
 * So the context starts before anything is read, and every step of the command borrows it.
 */
final class YarnDriver {
  private static final int CHARACTERS_KEPT = 4000;

  private YarnDriver() {}

  static boolean isThisProcess() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /**
   * Of an exit, even with code 0, YARN says only that the driver ended early. What is thrown it
   * hands to spark-submit, so a failure is thrown, with the command's last words.
   */
  static void run(PrintWriter out, PrintWriter err, String[] args) {
    Tail tail = new Tail(err);
    int code;
    try (SparkRuntime runtime = new SparkRuntime("shaplm", null)) {
      runtime.context();
      code = Main.run(out, new PrintWriter(tail, true), args);
    }
    if (code != 0) {
      throw new Failure("shaplm ended with exit code " + code + ".\n" + tail.lastLines());
    }
  }

  /** Has no stack trace, which would bury the message. */
  private static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Failure(String message) {
      super(message, null, false, false);
    }
  }

  /** Passes text on, and keeps the end of it. */
  private static final class Tail extends Writer {
    private final PrintWriter target;
    private final StringBuilder kept = new StringBuilder();

    Tail(PrintWriter target) {
      this.target = target;
    }

    @Override
    public void write(char[] text, int start, int length) {
      target.write(text, start, length);
      kept.append(text, start, length);
      if (kept.length() > CHARACTERS_KEPT) {
        // Whole lines go, and the last one stays however long it is.
        kept.delete(0, kept.lastIndexOf("\n", kept.length() - CHARACTERS_KEPT) + 1);
      }
    }

    @Override
    public void flush() {
      target.flush();
    }

    @Override
    public void close() {}

    String lastLines() {
      return kept.toString().strip();
    }
  }
}
