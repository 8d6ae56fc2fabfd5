package org.shaplm.spark;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.io.Storage;

/**
 * Spark for one command: whatever spark-submit or {@code --master} says, or else embedded on all
 * cores and on loopback. Spark starts on first use, so a mistake in the input is reported at once.
 */
@Internal
public final class SparkRuntime implements AutoCloseable {
  private static final String HADOOP_PREFIX = "spark.hadoop.";
  private static final String DEPLOY_MODE = "spark.submit.deployMode";
  private static final String MASTER = "spark.master";
  private static final String LOCAL = "local(\\[.*)?";
  private static final Pattern THREADS = Pattern.compile("local(?:\\[(\\*|[1-9]\\d{0,3})])?");

  /** The last Java on which the Hadoop of Spark 3.5 can tell who the user is. */
  private static final int NEWEST_JAVA = 22;

  private final String name;
  private final @Nullable String master;
  private final Storage storage;
  private @Nullable CompletableFuture<JavaSparkContext> starting;
  private volatile boolean borrowed;

  /** Present if Spark is not used. */
  private volatile @Nullable ThreadRunner threads;

  /** Prepares a runtime that shows as {@code name} in a cluster's list of applications. */
  public SparkRuntime(String name, @Nullable String master) {
    QuietLogging.install();
    this.name = name;
    this.master = master;
    storage = isSubmitted() ? new Storage(new Configuration()) : new Storage();
    // spark-submit hands its settings over as system properties.
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(HADOOP_PREFIX)) {
        storage.configuration().set(key.substring(HADOOP_PREFIX.length()), System.getProperty(key));
      }
    }
  }

  private SparkRuntime(ThreadRunner threads) {
    this.threads = threads;
    name = "";
    master = null;
    storage = Storage.local();
  }

  /** Fits and predicts local tables on threads, and loads no class of Spark or Hadoop. */
  public static SparkRuntime withoutSpark(int threads) {
    return new SparkRuntime(new ThreadRunner(threads));
  }

  /** Where independent pieces of a fit run. This starts Spark, if it is used. */
  public TrialRunner trials() {
    return threads != null ? threads : new SparkTrialRunner(context());
  }

  /**
   * Puts threads in the place of an embedded Spark that has yet to start, for work that would be
   * over about as soon. A Spark that is submitted, running, watched or on a cluster stays.
   */
  synchronized void preferThreads() {
    if (threads != null || starting != null || isSubmitted() || isWatched() || isRunning()) {
      return;
    }
    Matcher local = THREADS.matcher(master());
    if (local.matches()) {
      String count = Objects.requireNonNullElse(local.group(1), "1");
      threads =
          new ThreadRunner(
              count.equals("*")
                  ? Runtime.getRuntime().availableProcessors()
                  : Integer.parseInt(count));
    }
  }

  boolean usesSpark() {
    return threads == null;
  }

  /** Whether all the work is done in this process. This does not start Spark. */
  boolean isLocal() {
    return threads != null || master().matches(LOCAL);
  }

  /** The tasks that can run at once just now. */
  int parallelism() {
    return threads != null ? threads.count() : context().defaultParallelism();
  }

  /** Whether work can no longer be run. */
  boolean isStopped() {
    return threads != null ? threads.isClosed() : context().sc().isStopped();
  }

  /** Files, with the cluster's Hadoop settings. This does not start Spark. */
  public Storage storage() {
    return storage;
  }

  /** Starts Spark in the background, so that the input can be read meanwhile. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure surfaces in context().
  public void warmUp() {
    if (usesSpark()) {
      started();
    }
  }

  /** The context, once it has started. */
  public JavaSparkContext context() {
    try {
      return started().join();
    } catch (CompletionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      int java = Runtime.version().feature();
      String remedy =
          java > NEWEST_JAVA && cause instanceof UnsupportedOperationException
              ? ". It cannot run on Java " + java + ": set JAVA_HOME to Java 17."
              : "";
      throw new InputException("Spark did not start: " + cause.getMessage() + remedy, cause);
    }
  }

  /** Stops Spark, unless it was running in this process already. */
  @Override
  public synchronized void close() {
    if (threads != null) {
      threads.close();
    }
    if (starting != null) {
      JavaSparkContext context = starting.exceptionally(failure -> null).join();
      if (context != null && !borrowed) {
        context.stop();
      }
    }
  }

  private synchronized CompletableFuture<JavaSparkContext> started() {
    if (starting == null) {
      // A thread of our own inherits the class loader that spark-submit set up.
      starting =
          CompletableFuture.supplyAsync(
              this::start, task -> new Thread(task, "spark-start").start());
    }
    return starting;
  }

  private JavaSparkContext start() {
    borrowed = isRunning();
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(settings()));
  }

  private static boolean isRunning() {
    return SparkEnv.get() != null && !SparkEnv.get().isStopped();
  }

  private static boolean isSubmitted() {
    return System.getProperty(DEPLOY_MODE) != null;
  }

  private static boolean isWatched() {
    return Boolean.getBoolean("spark.ui.enabled") || Boolean.getBoolean("spark.eventLog.enabled");
  }

  private String master() {
    if (isRunning()) {
      return SparkEnv.get().conf().get(MASTER);
    }
    return master != null ? master : System.getProperty(MASTER, "local[*]");
  }

  private SparkConf settings() {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", name);
    conf.setMaster(master());
    // The trials of a day with a million rows return more than the default of 1 GB between them.
    conf.setIfMissing("spark.driver.maxResultSize", "0");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    if (!isSubmitted()) {
      conf.setIfMissing("spark.ui.enabled", "false");
      if (isLocal()) {
        conf.setIfMissing("spark.driver.host", "127.0.0.1");
        conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      } else {
        ownJar().ifPresent(jar -> conf.setIfMissing("spark.jars", jar));
      }
    }
    return conf;
  }

  private static Optional<String> ownJar() {
    CodeSource source = SparkRuntime.class.getProtectionDomain().getCodeSource();
    try {
      return source == null
          ? Optional.empty()
          : Optional.of(Path.of(source.getLocation().toURI()).toString())
              .filter(path -> path.endsWith(".jar"));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }
}
