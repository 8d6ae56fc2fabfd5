package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens pages in headless Chromium, and tells what they drew, logged and asked for. */
final class Browser {
  private static final Pattern CONSOLE = Pattern.compile(":CONSOLE[:(].*");
  private static final Pattern DRAWN = Pattern.compile("<body[^>]* data-drawn=\"(\\d+)\"");

  /** What the page's own origin asks for; Chromium's background traffic has another initiator. */
  private static final Pattern REQUEST =
      Pattern.compile("\"initiator\":\"(?:null|file://)\".*?\"url\":\"([^\"]*)\"");

  /**
   * One page load.
   *
   * @param dom the document after its scripts ran, without the scripts
   * @param console errors and refusals, since the pages log nothing else
   */
  record Visit(String dom, List<String> console, List<String> requests) {
    int mapsDrawn() {
      Matcher drawn = DRAWN.matcher(dom);
      return drawn.find() ? Integer.parseInt(drawn.group(1)) : -1;
    }
  }

  private Browser() {}

  /** Skips the calling test without Chromium, or fails it when {@code CI=true}. */
  static Visit open(Path page, Path scratch) throws IOException, InterruptedException {
    Path run = Files.createTempDirectory(scratch, "browser");
    List<String> command =
        new ArrayList<>(
            List.of(
                executable().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + run.resolve("profile"),
                "--log-net-log=" + run.resolve("network"),
                "--enable-logging=stderr",
                "--virtual-time-budget=20000",
                "--window-size=1200,900",
                "--dump-dom"));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    command.add(page.toUri().toString());
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(run.resolve("dom").toFile())
            .redirectError(run.resolve("log").toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("Chromium ended").isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    String log = text(run.resolve("log"));
    assertThat(process.exitValue()).as(log).isZero();
    return new Visit(
        text(run.resolve("dom")).replaceAll("(?s)<script.*?</script>", ""),
        CONSOLE.matcher(log).results().map(found -> found.group()).toList(),
        REQUEST.matcher(text(run.resolve("network"))).results().map(f -> f.group(1)).toList());
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  private static Path executable() {
    Optional<Path> found =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(
                folder ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty() && "true".equals(System.getenv("CI"))) {
      throw new AssertionError("CI needs chromium on the PATH");
    }
    assumeTrue(found.isPresent(), "skipped without chromium on the PATH");
    return found.get();
  }
}
