package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What a command, run in this process, printed and returned. */
record Outcome(int code, String out, String err) {

  static Outcome of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Outcome(code, out.toString(), err.toString());
  }

  Outcome succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  /** A mistake ends in one line with these words, and no stack trace. */
  void refused(String... words) {
    assertThat(code).as(out + err).isEqualTo(Main.MISTAKE);
    assertThat(err).doesNotContain("Exception", "\tat ");
    assertThat(err.lines().filter(line -> line.startsWith("shaplm: ")))
        .singleElement()
        .asString()
        .contains(words);
  }
}
