package org.shaplm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.cli.LoopbackYarn.Ending;
import org.shaplm.spark.SparkRuntime;

/**
 * Submits the packaged jar to YARN, with its files on HDFS, and compares every result with local
 * mode's. Each mode runs the three commands on one Spark and a failure on the other; {@code
 * -Dyarn.swap=true} swaps the two.
 */
class YarnIT {
  private static final boolean SWAP = Boolean.getBoolean("yarn.swap");
  private static final String ONE_SPARK = SWAP ? "4" : "3.5";
  private static final String OTHER_SPARK = SWAP ? "3.5" : "4";

  /** In place of YARN's 100 s for a Spark context. A busy machine needs more to start one. */
  private static final int WAIT_SECONDS = Integer.getInteger("yarn.wait", 15);

  private static final String DATA = "/data";
  private static final String PREPARE =
      "prepare --lonlat lon,lat --raster lst=@/lst --raster dem=@/dem.tif --kelvin lst";
  private static final String FIT =
      "fit --response temp --covariates lst,dem --lonlat lon,lat --id station --group date"
          + " --boundary @/outline.geojson";
  private static final String PREDICT =
      "predict --model @/OUT --job @/OUT/rasters.job --clusters --from 2020-06-02";
  private static final List<String> RESULTS =
      List.of(
          "table.csv",
          "dropped.csv",
          "clusters.csv",
          "estimates/2020-06-01.csv",
          "estimates/2020-06-02.csv",
          "models/2020-06-02.json.gz",
          "polygons/2020-06-02.geojson",
          "predictions/2020-06-02.tif",
          "clusters/2020-06-02.tif");

  @TempDir static Path disk;
  @TempDir static Path state;
  private static LoopbackYarn yarn;

  @BeforeAll
  static void runInLocalModeAndStartYarn() throws IOException {
    Landscape.write(disk, 2);
    try (SparkRuntime spark = new SparkRuntime("test", "local[2]")) {
      spark.context();
      for (String command : commands("@/stations.csv", "local")) {
        Landscape.run(disk, command).succeeded();
      }
    }
    // One row makes a third day, which cannot be fitted and so has no model.
    List<String> rows = new ArrayList<>(Files.readAllLines(disk.resolve("local/table.csv")));
    rows.add(rows.get(1).replace("2020-06-01", "2020-06-03"));
    Files.write(disk.resolve("three-days.csv"), rows);
    Landscape.run(disk, "predict --model @/local --input @/three-days.csv --output @/rows");

    yarn = new LoopbackYarn(state);
    yarn.files().copyFromLocalFile(new org.apache.hadoop.fs.Path(disk.toUri()), onHdfs(""));
  }

  @AfterAll
  static void stopYarn() {
    yarn.close();
  }

  @Test
  void clusterModeEqualsLocalModeThoughTheTableTakesLongerThanYarnWaits() throws Exception {
    List<String> commands = commands("slow://" + disk + "/stations.csv", "cluster");
    assertThat(submit(ONE_SPARK, "cluster", slowDisk(), commands.get(0)).succeeded().logs())
        .contains("Waited " + WAIT_SECONDS + " s for stations.csv");
    assertThat(submit(ONE_SPARK, "cluster", List.of(), commands.get(1)).succeeded().logs())
        .contains("Finished task", "Fitted 2 of 2 groups");
    submit(ONE_SPARK, "cluster", List.of(), commands.get(2)).succeeded();
    RESULTS.forEach(file -> assertSame("cluster/" + file, "local/" + file));
  }

  @Test
  void clientModeEqualsLocalMode() throws Exception {
    List<String> commands = commands("@/stations.csv", "client");
    submit(OTHER_SPARK, "client", List.of(), commands.get(0)).succeeded();
    Ending fit = submit(OTHER_SPARK, "client", List.of(), commands.get(1) + " --schedule trees");
    assertThat(fit.succeeded().printed()).contains("Fitted 2 of 2 groups");
    assertThat(fit.logs()).as("the executor's log").contains("Finished task");
    submit(OTHER_SPARK, "client", List.of(), commands.get(2)).succeeded();
    RESULTS.forEach(file -> assertSame("client/" + file, "local/" + file));
  }

  @Test
  void inClusterModeAFailedDayFailsTheApplicationAndSaysWhy() throws Exception {
    Path job = Files.writeString(state.resolve("days.job"), "input = /data/three-days.csv\n");
    List<String> sendJob = List.of("--files", job.toString());
    Ending fit =
        submit(OTHER_SPARK, "cluster", sendJob, FIT + " --job days.job --no-report --output @/bad");

    assertThat(fit.status()).isEqualTo(FinalApplicationStatus.FAILED);
    assertThat(fit.code()).isEqualTo(1);
    assertThat(fit.printed())
        .contains("shaplm ended with exit code 3", "1 of 3 groups could not be fitted", "06-03: ");
    assertThat(new String(read("bad/summary.csv"), UTF_8)).contains("\n2020-06-03,failed,");
    assertSame("bad/estimates/2020-06-02.csv", "local/estimates/2020-06-02.csv");
  }

  /** The driver predicts so few rows by itself, and YARN must still see a whole application. */
  @Test
  void inClientModeTheApplicationSucceedsAndTheExitCodeIsOurs() throws Exception {
    String command = "predict --model @/local --input @/three-days.csv --output @/few";
    Ending predict = submit(ONE_SPARK, "client", List.of(), command);

    assertThat(predict.code()).as(predict.printed()).isEqualTo(Main.INCOMPLETE);
    assertThat(predict.status()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    assertThat(predict.printed()).contains("no model for 1 group: 2020-06-03");
    assertSame("few/predictions/2020-06-02.csv", "rows/predictions/2020-06-02.csv");
  }

  private static List<String> commands(String stations, String output) {
    return List.of(PREPARE + " --input " + stations, FIT + " --input @/OUT/table.csv", PREDICT)
        .stream()
        .map(command -> (command + " --output @/OUT").replace("@/OUT", "@/" + output))
        .toList();
  }

  private static List<String> slowDisk() throws Exception {
    Path jar = state.resolve("slow.jar");
    Path classes =
        Path.of(SlowDisk.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String[] pack = {
      "-cf", jar.toString(), "-C", classes.toString(), "org/shaplm/cli/SlowDisk.class"
    };
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, pack))
        .isZero();
    return List.of(
        "--jars=" + jar,
        "--conf=spark.hadoop.fs.slow.impl=" + SlowDisk.class.getName(),
        "--conf=spark.yarn.am.waitTime=" + WAIT_SECONDS + "s",
        "--driver-java-options="
            + LoopbackYarn.QUICK
            + " -D"
            + SlowDisk.DELAY
            + "="
            + WAIT_SECONDS);
  }

  private static Ending submit(String line, String mode, List<String> options, String command)
      throws IOException, InterruptedException {
    return yarn.submit(line, mode, options, Landscape.words(DATA, command));
  }

  private static void assertSame(String onHdfs, String onDisk) {
    assertThat(disk.resolve(onDisk)).hasBinaryContent(read(onHdfs));
  }

  private static byte[] read(String name) {
    try (InputStream in = yarn.files().open(onHdfs("/" + name))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new AssertionError("HDFS has no " + name, e);
    }
  }

  private static org.apache.hadoop.fs.Path onHdfs(String name) {
    return new org.apache.hadoop.fs.Path(DATA + name);
  }
}
