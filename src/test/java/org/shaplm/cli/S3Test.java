package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.io.Storage;
import org.shaplm.spark.SparkRuntime;

/** Every command through the real S3A connector, which throws on a rename onto a file. */
class S3Test {
  private static final String ROOT = LoopbackS3.BUCKET + "/data";
  private static final String PREPARE =
      "prepare --input @/stations.csv --lonlat lon,lat --raster lst=@/lst/*.tif --raster"
          + " dem=@/dem.tif --kelvin lst ";
  private static final String FIT =
      "fit --response temp --covariates lst,dem --lonlat lon,lat --id station --group date"
          + " --boundary @/outline.geojson --trees 1 ";
  private static final String ESTIMATES = "/estimates/2020-06-02.csv";

  @TempDir static Path disk;
  @TempDir static Path server;
  private static LoopbackS3 s3;
  private static SparkRuntime spark;
  private static Storage storage;

  @BeforeAll
  static void runOnDiskAndOnS3() throws IOException, InterruptedException {
    s3 = new LoopbackS3(server);
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
    storage = spark.storage();
    Landscape.write(disk, 2);
    for (String file : storage.files(disk.toString())) {
      storage.write(
          ROOT + file.substring(disk.toString().length()), out -> Files.copy(Path.of(file), out));
    }
    for (Object folder : List.of(disk, ROOT)) {
      Landscape.run(folder, PREPARE + "--output @/out").succeeded();
      Landscape.run(folder, FIT + "--input @/out/table.csv --output @/out").succeeded();
      Landscape.run(folder, "predict --model @/out --job @/out/rasters.job --output @/out")
          .succeeded();
    }
  }

  @AfterAll
  static void stop() throws IOException {
    spark.close();
    s3.close();
  }

  @Test
  void resultsEqualThoseOnDiskAlsoAfterOverwriting() {
    Runnable compare =
        () -> {
          for (String file :
              List.of("/table.csv", ESTIMATES, "/clusters.csv", "/predictions/2020-06-02.tif")) {
            assertThat(Path.of(disk + "/out" + file)).hasBinaryContent(read("/out" + file));
          }
          assertThat(storage.names(ROOT + "/out")).isEqualTo(storage.names(disk + "/out"));
        };
    compare.run();
    run(PREPARE + "--output @/out --overwrite");
    run(FIT + "--input @/out/table.csv --output @/out --overwrite");
    assertThat(storage.names(ROOT + "/out")).doesNotContain("predictions", "maps.csv");
    run("predict --model @/out --job @/out/rasters.job --output @/out");
    run("predict --model @/out --job @/out/rasters.job --output @/out --overwrite");
    compare.run();
  }

  @Test
  void parquetResumingAndTablesOfPredictionsWork() {
    String fit = FIT + "--input @/again/table.parquet --output @/again --no-report";
    run(PREPARE + "--output @/again --format parquet");
    run(PREPARE + "--output @/again --format parquet --overwrite");
    run(fit);
    storage.delete(ROOT + "/again" + ESTIMATES);
    assertThat(run(fit + " --resume").out()).contains("1 of 2 groups already fitted");
    assertThat(read("/again" + ESTIMATES)).isEqualTo(read("/out" + ESTIMATES));

    String predict = "predict --model @/again --input @/again/table.parquet --output @/again";
    run(predict);
    run(predict + " --overwrite --format parquet");
    assertThat(storage.names(ROOT + "/again/predictions"))
        .containsExactly("2020-06-01.parquet", "2020-06-02.parquet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "simulate --sites 30 --output @/drawn | /drawn/truth.csv | site,",
        "map --fit @/out --group 2020-06-01 --output @/map.svg | /map.svg | <svg",
        "compare --fits @/out,@/out --group 2020-06-01 --output @/both.html | /both.html | <html",
        "study --parts=default --replicates=2 --sites=60 --ranges=10 --output @/study |"
            + " /study/default.csv | mse_beta"
      })
  void theOtherCommandsWriteAndReplace(String command, String file, String content) {
    run(command);
    storage.writeText(ROOT + file, "old");
    run(command + " --overwrite");
    assertThat(new String(read(file), StandardCharsets.UTF_8)).contains(content);
  }

  @Test
  void theDemoRuns() {
    assertThat(run("demo --output @/demo").out()).contains("Fitted 4 of 4 groups");
  }

  @Test
  void aFailedWriteLeavesTheOldObjectEvenIfItClosedTheStream() {
    storage.writeText(ROOT + "/failed/a", "old");
    assertThatThrownBy(
            () ->
                storage.write(
                    ROOT + "/failed/a",
                    out -> {
                      try (out) {
                        out.write(new byte[100_000]);
                        throw new IOException("killed");
                      }
                    }))
        .hasMessageContaining("killed");
    assertThat(read("/failed/a")).asString().isEqualTo("old");
    assertThat(storage.names(ROOT + "/failed")).containsExactly("a");
  }

  @Test
  void twinTasksNeverLeaveAGapAndAllSucceed() {
    String target = ROOT + "/twins/a";
    storage.writeText(target, "whole");
    CompletableFuture<?> twins =
        CompletableFuture.allOf(
            IntStream.range(0, 3)
                .mapToObj(
                    twin ->
                        CompletableFuture.runAsync(
                            () -> {
                              for (int i = 0; i < 5; i++) {
                                String own = ROOT + "/scratch/" + twin + "/" + i;
                                storage.writeText(target, "whole");
                                storage.writeText(own, "whole");
                                storage.move(own, target);
                                storage.writeText(own, "whole");
                                storage.moveUnlessPresent(own, ROOT + "/twins/first" + i);
                              }
                            },
                            task -> new Thread(task).start()))
                .toArray(CompletableFuture[]::new));
    while (!twins.isDone()) {
      assertThat(storage.size(target)).isEqualTo(5);
    }
    twins.join();
    assertThat(storage.names(ROOT + "/twins")).hasSize(6);
  }

  private static Outcome run(String line) {
    return Landscape.run(ROOT, line).succeeded();
  }

  private static byte[] read(String file) {
    return storage.read(ROOT + file, 1 << 24);
  }
}
