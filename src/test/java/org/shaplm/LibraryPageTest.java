package org.shaplm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the examples of docs/library.md as they stand, and runs them in a JVM of their own. */
class LibraryPageTest {
  private static final String NUMBER = "(-?\\d[\\d.E-]*)";

  @TempDir Path folder;

  @Test
  void theDependencyIsThisBuild() throws IOException {
    String block = find("(?s)```xml\n<dependency>(.*?)</dependency>", page()).get(0).group(1);
    assertThat(block).contains("<version>" + Version.current() + "</version>");
    assertThat(Files.readString(Path.of("pom.xml"))).contains(block);
  }

  @Test
  void everyExampleIsUnderAHeadingThatIsRun() throws IOException {
    assertThat(examples(page()))
        .hasSameSizeAs(examples(section("Plain Java") + section("spark.ml")));
  }

  @Test
  void plainJavaRunsWithoutSparkAndFindsTheTwoLapseRates() throws Exception {
    String printed =
        run("Plain Java", entry -> entry.matches(".*/(classes|(jts-core|commons-math3)-.*\\.jar)"));

    double[] slopes =
        find("sites: " + NUMBER, printed).stream()
            .mapToDouble(m -> number(m, 1))
            .sorted()
            .toArray();
    assertThat(slopes).as(printed).containsExactly(new double[] {-0.007, -0.003}, within(3e-4));
    MatchResult denver = find("Denver: " + NUMBER, printed).get(0);
    assertThat(number(denver, 1)).isCloseTo(30 - 0.007 * 1609, within(0.5));
    MatchResult station = find("S0: " + NUMBER + ".* reads " + NUMBER, printed).get(0);
    assertThat(number(station, 1)).isCloseTo(number(station, 2), within(1.5));
  }

  @Test
  void thePipelineIsSavedAndPredictsItsStations() throws Exception {
    Random random = new Random(2);
    StringBuilder table = new StringBuilder("date,lon,lat,lst,elevation,tmax\n");
    for (int i = 0; i < 120; i++) {
      double lst = random.nextDouble(10, 40);
      double elevation = random.nextDouble(2000);
      double tmax = 10 + 0.5 * lst - 0.006 * elevation + 0.1 * random.nextGaussian();
      table.append("2020-07-0").append(1 + i % 2);
      for (double value :
          List.of(random.nextDouble(14, 18), random.nextDouble(44, 46), lst, elevation, tmax)) {
        table.append(',').append(value);
      }
      table.append('\n');
    }
    Files.writeString(folder.resolve("stations.csv"), table);

    String printed = run("spark.ml", entry -> !entry.endsWith("test-classes"));

    assertThat(find("\\| *" + NUMBER + "\\| *" + NUMBER + "\\|", printed))
        .as(printed)
        .hasSize(5)
        .allSatisfy(row -> assertThat(number(row, 2)).isCloseTo(number(row, 1), within(0.5)));
    assertThat(folder.resolve("pipeline/stages")).isDirectory();
  }

  /** Runs a section's examples, with the entries of our class path that it may have. */
  private String run(String heading, Predicate<String> allowed) throws Exception {
    StringBuilder imports = new StringBuilder();
    StringBuilder body = new StringBuilder();
    examples(section(heading)).stream()
        .flatMap(String::lines)
        .forEach(line -> (line.startsWith("import ") ? imports : body).append(line).append('\n'));
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "%s class Example { public static void main(String[] args) throws Exception {%n%s}}"
                .formatted(imports, body));
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(allowed)
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator, folder + File.pathSeparator, ""));
    String[] compile = {"-proc:none", "-cp", classPath, source.toString()};
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, compile))
        .isZero();

    List<Object> command = new ArrayList<>(List.of("sh", "-c", "cd \"$0\" && exec \"$@\"", folder));
    command.addAll(
        List.of(System.getProperty("java.home") + "/bin/java", "-XX:TieredStopAtLevel=1"));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--add-opens"))
        .forEach(command::add);
    for (String setting :
        List.of(
            "master=local[2]",
            "ui.enabled=false",
            "driver.host=127.0.0.1",
            "sql.shuffle.partitions=2")) {
      command.add("-Dspark." + setting);
    }
    command.add("-Dlog4j2.configurationFile=" + Path.of("conf/log4j2.properties").toAbsolutePath());
    command.addAll(List.of("-cp", classPath, "Example"));
    return Programs.run(command.toArray());
  }

  private static String page() throws IOException {
    return Files.readString(Path.of("docs/library.md"));
  }

  private static String section(String heading) throws IOException {
    return find("(?s)\n## " + Pattern.quote(heading) + "\n.*?(?=\n## |$)", page()).get(0).group();
  }

  private static List<String> examples(String text) {
    return find("(?s)```java\n(.*?)```", text).stream().map(block -> block.group(1)).toList();
  }

  private static List<MatchResult> find(String pattern, String text) {
    List<MatchResult> found = Pattern.compile(pattern).matcher(text).results().toList();
    assertThat(found).as("%s in %s", pattern, text).isNotEmpty();
    return found;
  }

  private static double number(MatchResult match, int group) {
    return Double.parseDouble(match.group(group));
  }
}
