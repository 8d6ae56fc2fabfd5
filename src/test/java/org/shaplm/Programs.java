package org.shaplm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs the installed programs, such as GDAL's, that tests use as independent judges. */
public final class Programs {
  private static final String PYTHON = "/usr/bin/python3";

  private Programs() {}

  /** Skips the calling test when the program is not on the path, or fails it when CI=true. */
  public static void require(String program) {
    boolean found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    assertThat(found || !"true".equals(System.getenv("CI"))).as("CI needs " + program).isTrue();
    assumeTrue(found, "skipped without " + program);
  }

  /** Runs a command that must succeed, and returns its output with its errors. */
  public static String run(Object... command) {
    return feed("", command);
  }

  /** Runs Debian's Python, and treats a failure of {@code import needs} as a missing program. */
  public static String python(String needs, Object... arguments) {
    String found = run("sh", "-c", PYTHON + " -c \"import $0\" && echo yes || true", needs).strip();
    assertThat(found.equals("yes") || !"true".equals(System.getenv("CI"))).as(found).isTrue();
    assumeTrue(found.equals("yes"), "skipped without Python's " + needs);
    return run(Stream.concat(Stream.of("env", PYTHON), Arrays.stream(arguments)).toArray());
  }

  /** As {@link #run}, with a little standard input. */
  public static String feed(String input, Object... command) {
    List<String> words = Arrays.stream(command).map(String::valueOf).toList();
    require(words.get(0));
    try {
      Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
      try (var stdin = process.getOutputStream()) {
        stdin.write(input.getBytes(StandardCharsets.UTF_8));
      }
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.onExit().join().exitValue()).as("%s said %s", words, output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
