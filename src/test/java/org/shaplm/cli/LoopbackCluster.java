package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Drives scripts/cluster and scripts/submit from a folder outside the checkout. */
final class LoopbackCluster {
  private static final Path CHECKOUT = Path.of("").toAbsolutePath();
  private static final int PATIENCE_MINUTES = 10;
  private static final String SIZES =
      "--driver-memory 1g --executor-memory 1g --executor-cores 1 --total-executor-cores 2 --conf"
          + " spark.ui.enabled=false --conf spark.scheduler.minRegisteredResourcesRatio=1 --conf"
          + " spark.sql.shuffle.partitions=2"
          // These runs are too short to repay the optimising compiler.
          + " --conf spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1 --driver-java-options"
          + " -XX:TieredStopAtLevel=1";

  private final Path folder;
  private final Path state;
  private final Path jar;
  private final List<Process> started = new ArrayList<>();

  /** A process that we started, and the file of all that it printed. */
  record Run(Process process, Path log) {
    String succeeded() throws IOException, InterruptedException {
      assertThat(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES))
          .as("ended: %s", Files.readString(log))
          .isTrue();
      assertThat(process.exitValue()).as(Files.readString(log)).isZero();
      return Files.readString(log);
    }
  }

  LoopbackCluster(Path folder) throws IOException {
    assertThat(folder.startsWith(CHECKOUT)).isFalse();
    this.folder = Files.createDirectories(folder);
    state = folder.resolve("cluster");
    jar = Files.copy(CHECKOUT.resolve("target/shaplm.jar"), folder.resolve("shaplm.jar"));
  }

  void start(String sparkLine) throws IOException, InterruptedException {
    launch(jar, CHECKOUT.resolve("scripts/cluster"), "start", sparkLine).succeeded();
  }

  void stop() throws IOException, InterruptedException {
    started.forEach(Process::destroyForcibly);
    launch(jar, CHECKOUT.resolve("scripts/cluster"), "stop").succeeded();
  }

  Path jar() {
    return jar;
  }

  Path sparkHome() throws IOException {
    return Path.of(Files.readString(state.resolve("home")).strip());
  }

  /** Submits a command of the packaged jar. The process is the driver's JVM. */
  Run submit(Object... command) throws IOException {
    return submit(jar, List.of(), command);
  }

  Run submit(Path application, List<Object> sparkOptions, Object... command) throws IOException {
    List<Object> words = new ArrayList<>(List.of(CHECKOUT.resolve("scripts/submit")));
    words.addAll(List.of("--properties-file", CHECKOUT.resolve("conf/standalone.conf")));
    words.addAll(List.of("--master", Files.readString(state.resolve("url")).strip()));
    words.addAll(List.of(SIZES.split(" ")));
    words.addAll(sparkOptions);
    words.add("--");
    words.addAll(List.of(command));
    return launch(application, words.toArray());
  }

  /** Kills the executor that our first worker runs, without warning. */
  void killAnExecutor() throws IOException {
    long worker = Long.parseLong(Files.readString(state.resolve("worker-1.pid")).strip());
    List<ProcessHandle> executors = ProcessHandle.of(worker).orElseThrow().children().toList();
    assertThat(executors).hasSize(1);
    assertThat(executors.get(0).destroyForcibly()).isTrue();
  }

  String log(String daemon) throws IOException {
    return Files.readString(state.resolve(daemon + ".log"));
  }

  private Run launch(Path application, Object... command) throws IOException {
    Path log = folder.resolve("run-" + started.size() + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("SHAPLM_CLUSTER_DIR", state.toString());
    builder.environment().put("SHAPLM_JAR", application.toString());
    builder.environment().put("SPARK_LOCAL_DIRS", folder.resolve("spill").toString());
    Process process = builder.start();
    started.add(process);
    return new Run(process, log);
  }
}
