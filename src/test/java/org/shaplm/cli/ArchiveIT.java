package org.shaplm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Programs;
import org.shaplm.Version;
import org.shaplm.io.raster.ArrayFiles;
import org.shaplm.spark.SparkRuntime;

/**
 * Unpacks what scripts/package built into a read-only folder with spaces in its name, and runs it
 * through two links, on a Java runtime that has no compiler and a path that has no bash or Maven.
 */
class ArchiveIT {
  private static final String NAME = "shaplm-" + Version.current();
  private static final Path ARCHIVE = Path.of("target/dist/" + NAME + "-bin.tar.gz");
  private static final String TOOLS =
      "chmod cksum cp dirname find ls mkdir mv nice readlink rm tail";
  private static final String FIT =
      "fit --input @/sim/data.csv --response y --covariates x1,x2 --coords s1,s2 --id site";

  @TempDir static Path folder;
  private static Path top;
  private static String asUnpacked;

  @BeforeAll
  static void install() throws IOException {
    assertThat(Files.exists(ARCHIVE) || !"true".equals(System.getenv("CI"))).isTrue();
    assumeTrue(Files.exists(ARCHIVE), "skipped until scripts/package has built the archive");
    Path programs = Files.createDirectory(folder.resolve("my programs"));
    Programs.run("tar", "-xzf", ARCHIVE, "-C", programs);
    assertThat(programs.toFile().list()).containsExactly(NAME);
    top = programs.resolve(NAME);
    Programs.run("chmod", "-R", "a-w", top);
    asUnpacked = listing();

    Path bin = Files.createDirectory(folder.resolve("bin"));
    for (String tool : TOOLS.split(" ")) {
      String found = Programs.run("sh", "-c", "command -v $0", tool).strip();
      Files.createSymbolicLink(bin.resolve(tool), Path.of(found));
    }
    Files.createSymbolicLink(folder.resolve("a link"), top.resolve("bin/shaplm"));
    Files.createSymbolicLink(bin.resolve("shaplm"), Path.of("../a link"));
    String modules = "java.se,jdk.management,jdk.security.auth,jdk.unsupported";
    tool("jlink", "--add-modules", modules, "--output", folder + "/jre");
    shaplm(Map.of(), "simulate --sites 200 --output @/sim").succeeded();
  }

  /** Root may write anywhere, so it is the listing that shows that nothing tried. */
  @AfterAll
  static void nothingWasWrittenToTheInstallation() throws Exception {
    if (top != null) {
      awaitSharedClasses();
      String now = listing();
      Programs.run("chmod", "-R", "u+w", top);
      // JUnit would warn of each link.
      Programs.run("rm", "-r", folder.resolve("bin"));
      assertThat(now).isEqualTo(asUnpacked);
    }
  }

  @Test
  void theDemoRuns() throws IOException {
    assertThat(shaplm(Map.of(), "demo").succeeded().out()).contains("Fitted 4 of 4 groups");
    assertThat(folder.resolve("shaplm-demo/report/index.html")).content().contains("2020-01-04");
  }

  @Test
  void resultsAreTheSameWithOrWithoutSparkAndSharedClasses() throws Exception {
    Map<String, String> homeless = Map.of("HOME", folder.resolve("sim/data.csv").toString());
    assertThat(shaplm(homeless, FIT + " --output @/plain").succeeded().err().lines())
        .allMatch(line -> line.matches("(Fitting|Still fitting) .*"));
    awaitSharedClasses();
    assertThat(loadedBy(FIT + " --output @/threads"))
        .contains("org.shaplm.cli.FitCommand source: shared objects file")
        .doesNotContain("org.apache.spark.SparkContext ");
    assertThat(loadedBy(FIT + " --output @/spark --schedule trees"))
        .contains("org.apache.spark.SparkContext source: shared objects file");
    for (String file : List.of("estimates/all.csv", "models/all.json.gz", "clusters.csv")) {
      for (String way : List.of("threads/", "spark/")) {
        assertThat(folder.resolve(way + file))
            .hasSameBinaryContentAs(folder.resolve("plain/" + file));
      }
    }
  }

  @Test
  void theJarsThatWereLeftOutAreNotMissed(@TempDir Path data) throws IOException {
    Landscape.write(data, 2);
    ArrayFiles.writeStations(data);
    List<String> commands =
        List.of(
            "prepare --input @/stations.csv --lonlat lon,lat --raster dem=@/dem.tif --format"
                + " parquet --output @/OUT",
            "fit --input @/OUT/table.parquet --response temp --covariates dem --lonlat lon,lat"
                + " --group date --format gpkg --output @/OUT",
            ArrayFiles.PREPARE + " --output @/OUT/arrays");
    Map<String, String> quick = Map.of("SHAPLM_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    try (SparkRuntime spark = new SparkRuntime("test", "local[2]")) {
      spark.context();
      for (String command : commands) {
        Landscape.run(data, command.replace("@/OUT", "@/all")).succeeded();
        shaplm(quick, command.replace("@/OUT", "@/some").replace("@", data.toString())).succeeded();
      }
    }
    for (String file : List.of("estimates/2020-06-02.gpkg", "arrays/table.csv")) {
      assertThat(data.resolve("some/" + file)).hasSameBinaryContentAs(data.resolve("all/" + file));
    }
  }

  @Test
  void onlySparkMlRefersToAClassThatIsNotInTheArchive() throws IOException {
    String jars =
        Files.readAllLines(top.resolve("lib/classpath")).stream()
            .skip(1)
            .map(jar -> top + "/lib/" + jar)
            .collect(Collectors.joining(":"));
    String missing =
        tool(
            "jdeps",
            "--missing-deps",
            "--multi-release",
            "17",
            "-cp",
            jars,
            top + "/lib/shaplm.jar");
    // Annotations are not needed to run, and the compiler copies the constants of TIFF.
    String needed = "org\\.shaplm\\.(?!shaded)\\S+\\s+-> (?!org\\.jspecify|\\S+\\.TIFF ).*";
    assertThat(missing.lines().map(String::strip).filter(line -> line.matches(needed)))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("org.shaplm.spark.ml."));
  }

  @Test
  void aMissingOrOldJavaIsNamed(@TempDir Path old) throws IOException {
    Map<String, String> there = Map.of("JAVA_HOME", old.toString());
    assertThat(shaplm(there, "demo").err()).contains("Java 17 is needed", "not found");
    Files.createDirectory(old.resolve("bin"));
    assertThat(Files.createFile(old.resolve("bin/java")).toFile().setExecutable(true)).isTrue();
    Files.writeString(old.resolve("release"), "JAVA_VERSION=\"11.0.2\"\n");
    Outcome refused = shaplm(there, "demo");
    assertThat(refused.code()).isOne();
    assertThat(refused.err()).contains("Java 17 is needed", "is Java 11.0.2");
  }

  @Test
  void theJarAloneSaysWhatToDo() throws IOException {
    Object[] command = {folder + "/jre/bin/java", "-jar", top + "/lib/shaplm.jar", "demo"};
    Outcome outcome = run(Map.of(), command);
    outcome.refused("holds no Spark");
    assertThat(outcome.err()).contains("bin/shaplm", "spark-submit");
    command[3] = "--version";
    assertThat(run(Map.of(), command).succeeded().out()).contains(Version.current());
  }

  @Test
  void bashCompletesCommandsOptionsAndChoices() {
    assertThat(completions("pre")).containsExactlyInAnyOrder("prepare", "predict");
    assertThat(completions("fit --cov")).containsExactly("--covariates");
    assertThat(completions("fit --jo")).containsExactly("--job");
    assertThat(completions("fit --method g")).containsExactlyInAnyOrder("graph-lasso", "gwr");
  }

  @Test
  void licencesAreInTheJarAndBesideIt() throws IOException {
    try (JarFile jar = new JarFile(top.resolve("lib/shaplm.jar").toFile())) {
      for (String name : List.of("BUNDLED.md", "EPSG.txt", "Apache-2.0.txt", "EDL-1.0.txt")) {
        assertThat(top.resolve("licenses/" + name))
            .hasBinaryContent(
                jar.getInputStream(jar.getEntry("META-INF/licenses/" + name)).readAllBytes());
      }
    }
    assertThat(top.resolve("licenses/jars"))
        .isDirectoryRecursivelyContaining("glob:**/spark-core_*/META-INF/NOTICE");
  }

  @Test
  void aDependencyWithoutALicenceStopsThePackaging(@TempDir Path build) throws IOException {
    String jar = top.resolve("lib/shaplm.jar").toString();
    Path list =
        Files.write(
            build.resolve("list"),
            List.of("   new:shaded:jar:1:compile:" + jar, "   new:beside:jar:1:provided:" + jar));
    Path script = Path.of("scripts/dist/libraries").toAbsolutePath();
    Outcome outcome = run(Map.of("PATH", System.getenv("PATH")), script, list, build);
    assertThat(outcome.code()).isOne();
    assertThat(outcome.err()).contains("new:shaded, in src/main", "new:beside, in scripts/dist");
  }

  private static List<String> completions(String typed) {
    String script =
        "source \"$0\"; COMP_WORDS=(shaplm $1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
            + " COMP_LINE=\"shaplm $1\"; _complete_shaplm 2>/dev/null; printf '%s\\n"
            + "' ${COMPREPLY[@]}";
    Path file = top.resolve("share/bash-completion/completions/shaplm");
    return Programs.run("bash", "-c", script, file, typed).lines().toList();
  }

  private static String loadedBy(String command) throws IOException {
    shaplm(Map.of("SHAPLM_JAVA_OPTS", "-Xlog:class+load:file=loaded::filecount=0"), command)
        .succeeded();
    return Files.readAllLines(folder.resolve("loaded")).stream()
        .filter(line -> line.matches(".*\\.(FitCommand|SparkContext) .*"))
        .collect(Collectors.joining("\n"));
  }

  private static void awaitSharedClasses() throws InterruptedException {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(10));
    File cache = folder.resolve("home/.cache/shaplm").toFile();
    while (Stream.of(cache.list()).anyMatch(name -> name.endsWith(".part"))) {
      assertThat(Instant.now()).as(Arrays.toString(cache.list())).isBefore(deadline);
      Thread.sleep(100);
    }
  }

  private static String listing() {
    return Programs.run("find", top, "-printf", "%p %s %T@\\n");
  }

  private static String tool(String name, String... arguments) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    int code = ToolProvider.findFirst(name).orElseThrow().run(out, out, arguments);
    assertThat(code).as("%s", said).isZero();
    return said.toString();
  }

  private static Outcome shaplm(Map<String, String> environment, String command)
      throws IOException {
    List<Object> words = new ArrayList<>(List.of(folder.resolve("bin/shaplm")));
    words.addAll(List.of(Landscape.words(folder, command)));
    return run(environment, words.toArray());
  }

  private static Outcome run(Map<String, String> environment, Object... command)
      throws IOException {
    Path errors = folder.resolve("errors");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", folder + "/bin");
    builder.environment().put("JAVA_HOME", folder + "/jre");
    builder.environment().put("HOME", folder + "/home");
    builder.environment().putAll(environment);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.onExit().join().exitValue(), out, Files.readString(errors));
  }
}
