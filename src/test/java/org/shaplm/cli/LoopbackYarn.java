package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.shaplm.Programs;

/**
 * YARN's resource manager and a node manager over HDFS, all on loopback. They run in this process,
 * and each container in its own. Hadoop's MiniYARNCluster would probe for ports on every interface.
 */
final class LoopbackYarn implements AutoCloseable {
  private static final Path CHECKOUT = Path.of("").toAbsolutePath();
  private static final String HOST = "127.0.0.1";
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** These runs are mostly start-up. {@link ClusterIT} has both Sparks verify our classes. */
  static final String QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xverify:none";

  private final Path folder;
  private final Path jar;
  private final MiniDFSCluster hdfs;
  private final ResourceManager resourceManager = new ResourceManager();
  private final NodeManager nodeManager = new NodeManager();
  private int runs;

  /**
   * How a submission ended.
   *
   * @param printed by spark-submit
   * @param logs of the application's containers
   */
  record Ending(int code, FinalApplicationStatus status, String printed, String logs) {
    Ending succeeded() {
      assertThat(code).as("%s%s", printed, logs).isZero();
      assertThat(status).isEqualTo(FinalApplicationStatus.SUCCEEDED);
      return this;
    }
  }

  LoopbackYarn(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    jar = Files.copy(CHECKOUT.resolve("target/shaplm.jar"), folder.resolve("shaplm.jar"));
    hdfs = new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build();
    Configuration site = site();
    Path written = Files.createDirectory(folder.resolve("conf"));
    for (String name : List.of("core-site.xml", "yarn-site.xml")) {
      try (OutputStream out = Files.newOutputStream(written.resolve(name))) {
        site.writeXml(out);
      }
    }
    resourceManager.init(daemonSettings(site));
    resourceManager.start();
    nodeManager.init(daemonSettings(site));
    nodeManager.start();
  }

  /** The cluster's default file system, which plain paths mean. */
  FileSystem files() throws IOException {
    return hdfs.getFileSystem();
  }

  /** Runs scripts/submit with conf/yarn.conf, and checks that YARN got one application. */
  Ending submit(String sparkLine, String mode, List<String> sparkOptions, Object... command)
      throws IOException, InterruptedException {
    String sparkHome = CHECKOUT + "/target/spark-" + sparkLine;
    assertThat(Programs.run("bash", "scripts/cluster", "home", sparkLine)).contains(sparkHome);
    List<String> words = new ArrayList<>(List.of(CHECKOUT + "/scripts/submit"));
    words.addAll(List.of("--properties-file", CHECKOUT + "/conf/yarn.conf", "--deploy-mode", mode));
    sparkSettings(sparkHome).forEach(setting -> words.addAll(List.of("--conf", setting)));
    words.addAll(sparkOptions);
    words.add("--");
    Arrays.stream(command).map(String::valueOf).forEach(words::add);

    Path log = folder.resolve("run-" + ++runs + ".log");
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    builder.environment().put("SPARK_HOME", sparkHome);
    builder.environment().put("HADOOP_CONF_DIR", folder.resolve("conf").toString());
    builder.environment().put("SHAPLM_JAR", jar.toString());
    builder.environment().put("SHAPLM_CLUSTER_DIR", folder.resolve("none").toString());
    builder.environment().put("SPARK_LOCAL_IP", HOST);
    builder.environment().put("SPARK_SUBMIT_OPTS", QUICK);
    int before = resourceManager.getRMContext().getRMApps().size();
    int code = await(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log);

    String printed = Files.readString(log);
    List<RMApp> applications = List.copyOf(resourceManager.getRMContext().getRMApps().values());
    assertThat(applications).as(printed).hasSize(before + 1);
    RMApp last = applications.stream().max(Comparator.comparing(RMApp::getApplicationId)).get();
    return new Ending(code, finalStatus(last), printed, logs(last));
  }

  @Override
  public void close() {
    nodeManager.stop();
    resourceManager.stop();
    hdfs.shutdown();
  }

  /** What the daemons and their clients share. */
  private Configuration site() throws IOException {
    Configuration site = new Configuration(false);
    site.set("fs.defaultFS", "hdfs://" + HOST + ":" + hdfs.getNameNodePort());
    site.set("dfs.replication", "1");
    // The sockets are held together, so that no port comes twice.
    List<ServerSocket> free = new ArrayList<>();
    for (String service : List.of("", "scheduler.", "resource-tracker.", "admin.", "webapp.")) {
      ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(HOST));
      free.add(socket);
      site.set("yarn.resourcemanager." + service + "address", HOST + ":" + socket.getLocalPort());
    }
    for (ServerSocket socket : free) {
      socket.close();
    }
    for (String daemon : List.of("resourcemanager", "nodemanager")) {
      site.set("yarn." + daemon + ".hostname", HOST);
      site.set("yarn." + daemon + ".bind-host", HOST);
    }
    return site;
  }

  private YarnConfiguration daemonSettings(Configuration site) {
    YarnConfiguration settings = new YarnConfiguration();
    site.forEach(entry -> settings.set(entry.getKey(), entry.getValue()));
    for (String service : List.of("", "localizer.", "webapp.", "collector-service.")) {
      settings.set("yarn.nodemanager." + service + "address", HOST + ":0");
    }
    settings.set("hadoop.tmp.dir", folder.resolve("tmp").toString());
    settings.set("yarn.nodemanager.log-dirs", folder.resolve("logs").toString());
    settings.set("yarn.nodemanager.vmem-check-enabled", "false");
    settings.set("yarn.nodemanager.container-monitor.enabled", "false");
    settings.set(
        "yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage", "100");
    settings.set("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "100");
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    return settings;
  }

  private static List<String> sparkSettings(String sparkHome) {
    List<String> settings =
        new ArrayList<>(
            List.of(
                "spark.yarn.jars=local:" + sparkHome + "/jars/*",
                "spark.yarn.populateHadoopClasspath=false",
                "spark.yarn.report.interval=200ms",
                "spark.ui.enabled=false",
                "spark.driver.host=" + HOST,
                "spark.driver.bindAddress=" + HOST,
                "spark.driver.cores=1",
                "spark.driver.memory=1g",
                "spark.executor.instances=1",
                "spark.executor.cores=2",
                "spark.executor.memory=1g"));
    for (String process : List.of("driver", "executor", "yarn.am")) {
      settings.add("spark." + process + ".extraJavaOptions=" + QUICK);
    }
    for (String environment : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
      settings.add(environment + "JAVA_HOME=" + System.getProperty("java.home"));
      settings.add(environment + "SPARK_LOCAL_IP=" + HOST);
    }
    return settings;
  }

  private static int await(Process process, Path log) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    Set<InetSocketAddress> listening = new HashSet<>();
    try {
      do {
        listening.addAll(Listeners.ofOurProcesses());
        assertThat(listening).isNotEmpty().allMatch(at -> at.getAddress().isLoopbackAddress());
        assertThat(Instant.now()).as("%s", Files.readString(log)).isBefore(deadline);
      } while (!process.waitFor(1, TimeUnit.SECONDS));
      return process.exitValue();
    } finally {
      process.destroyForcibly();
    }
  }

  /** In client mode, the application master signs off a little after the driver has ended. */
  private static FinalApplicationStatus finalStatus(RMApp application) throws InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (application.getFinalApplicationStatus() == FinalApplicationStatus.UNDEFINED
        && Instant.now().isBefore(deadline)) {
      Thread.sleep(50);
    }
    return application.getFinalApplicationStatus();
  }

  private String logs(RMApp application) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files =
        Files.walk(folder.resolve("logs/" + application.getApplicationId()))) {
      for (Path file : files.filter(path -> path.toString().matches(".*/std(out|err)")).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }
}
