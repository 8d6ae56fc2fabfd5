package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.raster.ArrayFiles;
import org.shaplm.spark.SparkRuntime;

/**
 * Submits the packaged jar to a standalone cluster, and compares every result with local mode's.
 * Each Spark runs both schedules, and each schedule loses an executor on one and its driver on the
 * other.
 */
@ParameterizedClass(name = "Spark {0}")
@CsvSource({"3.5, trees, groups", "4, groups, trees"})
class ClusterIT {
  private static final int DAYS = 16;
  private static final int KILLED_BY_SIGNAL_9 = 137;
  private static final String PREPARE =
      "prepare --input @/stations.csv --lonlat lon,lat --raster lst=@/lst --raster dem=@/dem.tif"
          + " --kelvin lst --format parquet";
  private static final String FIT =
      "fit --input @/local/table.parquet --response temp --covariates lst,dem --lonlat lon,lat --id"
          + " station --group date --boundary @/outline.geojson";
  private static final String POOL = FIT + " --pool --test --splits 3 --no-report";
  private static final String PREDICT =
      "predict --model @/local --job @/local/rasters.job --clusters --cube --to 2020-06-02";
  private static final List<String> VECTORS =
      List.of(
          "prepare --input @/stations.gpkg --boundary @/outline.shp --raster dem=@/dem.tif",
          "fit --input @/stations.shp.zip --response temp --group date --boundary @/outline.gpkg"
              + " --format gpkg --no-report --schedule groups");

  @TempDir static Path folder;

  private static LoopbackCluster cluster;

  @Parameter(0)
  String line;

  @Parameter(1)
  String schedule;

  @Parameter(2)
  String otherSchedule;

  @BeforeAll
  static void runInLocalMode() {
    Landscape.write(folder, DAYS);
    Landscape.writeVectors(folder);
    try (SparkRuntime spark = new SparkRuntime("test", "local[2]")) {
      spark.context();
      VECTORS.forEach(command -> Landscape.run(folder, command + " --output @/gis").succeeded());
      for (String command : List.of(PREPARE, FIT + " --no-report", PREDICT)) {
        Landscape.run(folder, command + " --output @/local").succeeded();
      }
      Landscape.run(folder, POOL + " --output @/pooled").succeeded();
      Landscape.run(
              folder, "predict --model @/local --input @/local/table.parquet --output @/tables")
          .succeeded();
    }
  }

  @BeforeParameterizedClassInvocation
  static void startCluster(String line) throws IOException, InterruptedException {
    cluster = new LoopbackCluster(folder.resolve("spark-" + line));
    cluster.start(line);
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stopCluster() throws IOException, InterruptedException {
    cluster.stop();
  }

  @Test
  void theJarHoldsOnlyOurOwnPackages() throws IOException {
    try (JarFile jar = new JarFile(cluster.jar().toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          // SQLite's native code knows its classes by name, so they cannot be moved.
          .allMatch(name -> name.startsWith("org/shaplm/") || name.startsWith("org/sqlite/"));
    }
  }

  /** Executors read the GeoPackage in the first command, and write one in the second. */
  @Test
  void vectorFilesEqualLocalMode() throws IOException, InterruptedException {
    for (String command : VECTORS) {
      submit(command + " --output gis").succeeded();
    }
    for (String file : List.of("gis/table.csv", "gis/estimates/2020-06-02.gpkg")) {
      assertThat(output(file)).hasSameBinaryContentAs(folder.resolve(file));
    }
  }

  @Test
  void preparingFittingAndMappingEqualLocalMode() throws IOException, InterruptedException {
    for (String command : List.of(PREPARE, FIT + " --schedule " + schedule, PREDICT)) {
      assertThat(submit(command + " --output whole").succeeded())
          .doesNotContain("INFO DAGScheduler");
    }
    assertThat(cluster.log("master"))
        .contains("Running Spark version " + line, "Registered app shaplm predict");
    assertThat(rows(output("whole/table.parquet")))
        .isEqualTo(rows(folder.resolve("local/table.parquet")));
    assertThat(output("whole/dropped.csv"))
        .hasSameBinaryContentAs(folder.resolve("local/dropped.csv"));
    assertSameFit("whole");
    assertSameFiles("whole", "predictions", 2);
    assertSameFiles("whole", "clusters", 2);
    assertThat(output("whole/maps.nc")).hasSameBinaryContentAs(folder.resolve("local/maps.nc"));
  }

  @Test
  void poolingEqualsLocalMode() throws IOException, InterruptedException {
    submit(POOL + " --output pooled").succeeded();
    assertThat(rows(output("pooled/periods.csv"), "days", "clusters_lst"))
        .containsExactly(List.of(Integer.toString(DAYS), "2"));
    for (String file :
        List.of(
            "periods.csv",
            "stations.csv",
            "slopes.csv",
            "clusters.csv",
            "period-contrasts.csv",
            "estimates/2020-06-02.csv")) {
      assertThat(output("pooled/" + file)).hasSameBinaryContentAs(folder.resolve("pooled/" + file));
    }
  }

  @Test
  void netCdfHdfAndZstdRastersAreReadAsInLocalMode(@TempDir Path downloads)
      throws IOException, InterruptedException {
    ArrayFiles.writeStations(downloads);
    Landscape.run(downloads, ArrayFiles.PREPARE + " --master local[2] --output @/local")
        .succeeded();
    cluster.submit(Landscape.words(downloads, ArrayFiles.PREPARE + " --output arrays")).succeeded();
    assertThat(output("arrays/table.csv"))
        .hasSameBinaryContentAs(downloads.resolve("local/table.csv"));
  }

  @Test
  void aKilledExecutorChangesNothing() throws IOException, InterruptedException {
    LoopbackCluster.Run run =
        submit(FIT + " --no-report --output executor --schedule " + otherSchedule);
    awaitSomeDays(run, "executor");
    cluster.killAnExecutor();
    assertThat(finishedDays("executor")).as("days done at the kill").hasSizeLessThan(DAYS - 2);
    assertThat(run.succeeded()).contains("Lost executor");
    assertThat(cluster.log("worker-1")).contains("exited with code " + KILLED_BY_SIGNAL_9);
    assertSameFit("executor");
  }

  @Test
  void aKilledDriverResumesWithOnlyWhatIsMissing() throws IOException, InterruptedException {
    String fit = FIT + " --no-report --output driver --schedule " + schedule;
    LoopbackCluster.Run run = submit(fit);
    awaitSomeDays(run, "driver");
    assertThat(run.process().destroyForcibly().waitFor()).isEqualTo(KILLED_BY_SIGNAL_9);
    Map<String, Long> before = finishedDays("driver");
    assertThat(before).as("days done at the kill").hasSizeBetween(2, DAYS - 3);
    assertThat(output("driver/summary.csv")).doesNotExist();

    submit(fit + " --resume").succeeded();
    assertThat(finishedDays("driver")).containsAllEntriesOf(before);
    assertSameFit("driver");
  }

  @Test
  void aUsersPipelineSavesLoadsAndPredictsAsTheCommandLineDoes()
      throws IOException, InterruptedException {
    Path classes = output("classes");
    Path program = output("program.jar");
    Path jars = cluster.sparkHome().resolve("jars");
    String classPath =
        Arrays.stream(jars.toFile().listFiles())
            .map(String::valueOf)
            .collect(Collectors.joining(":", cluster.jar() + ":", ""));
    runTool(
        "javac",
        "-proc:none",
        "-cp",
        classPath,
        "-d",
        classes.toString(),
        "src/test/java/org/shaplm/cli/PipelineProgram.java");
    runTool("jar", "-cf", program.toString(), "-C", classes.toString(), ".");
    List<Object> options =
        List.of("--class", PipelineProgram.class.getName(), "--jars", cluster.jar());
    Object[] arguments = {
      folder.resolve("local/table.parquet"), folder.resolve("outline.geojson"), output("ml")
    };

    assertThat(cluster.submit(program, options, arguments).succeeded())
        .contains("Ran on Spark " + line);
    String[] columns = {"date", "station", "prediction"};
    assertThat(rows(output("ml/predictions"), columns))
        .hasSizeGreaterThan(Landscape.SITES)
        .containsExactlyInAnyOrderElementsOf(
            rows(folder.resolve("tables/predictions/2020-06-0[12].csv"), columns));
  }

  private static void runTool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  private static LoopbackCluster.Run submit(String command) throws IOException {
    return cluster.submit(Landscape.words(folder, command));
  }

  /** Outputs are named relative to the folder that the driver runs in. */
  private Path output(String name) {
    return folder.resolve("spark-" + line).resolve(name);
  }

  private void awaitSomeDays(LoopbackCluster.Run run, String name)
      throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(10));
    while (finishedDays(name).size() < 2) {
      assertThat(run.process().isAlive() && Instant.now().isBefore(deadline))
          .as(Files.readString(run.log()))
          .isTrue();
      Thread.sleep(20);
    }
  }

  /** The days that the fit has recorded as done, each with the time of its estimates. */
  private Map<String, Long> finishedDays(String name) {
    Map<String, Long> days = new TreeMap<>();
    for (String file : new Storage().names(output(name + "/_groups").toString())) {
      days.put(
          file,
          output(name + "/estimates/" + file.replace(".json", ".csv")).toFile().lastModified());
    }
    return days;
  }

  private void assertSameFit(String name) {
    assertSameFiles(name, "estimates", DAYS);
    assertSameFiles(name, "models", DAYS);
    assertThat(output(name + "/clusters.csv"))
        .hasSameBinaryContentAs(folder.resolve("local/clusters.csv"));
    assertThat(rows(output(name + "/summary.csv"), "status"))
        .hasSize(DAYS)
        .containsOnly(List.of("ok"));
  }

  private void assertSameFiles(String name, String kind, int count) {
    String[] files = folder.resolve("local/" + kind).toFile().list();
    assertThat(output(name + "/" + kind).toFile().list())
        .hasSize(count)
        .containsExactlyInAnyOrder(files);
    for (String file : files) {
      assertThat(output(name + "/" + kind + "/" + file))
          .hasSameBinaryContentAs(folder.resolve("local/" + kind + "/" + file));
    }
  }

  /** The named columns of a table, or all of them. */
  private static List<List<String>> rows(Path path, String... names) {
    List<List<String>> rows = new ArrayList<>();
    try (Table table = Table.open(new Storage(), path.toString(), TableDialect.DETECT, List.of())) {
      int[] columns =
          names.length == 0
              ? IntStream.range(0, table.columns().size()).toArray()
              : Arrays.stream(names).mapToInt(table::column).toArray();
      while (table.next()) {
        rows.add(Arrays.stream(columns).mapToObj(table::text).toList());
      }
    }
    return rows;
  }
}
