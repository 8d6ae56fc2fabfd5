package org.shaplm.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Fields;
import org.shaplm.io.FitColumns;
import org.shaplm.io.FitCopy;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.model.Provenance;
import org.shaplm.spark.RowPlaces;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * One command, run for the Python package with neither Spark nor Hadoop on the class path. It has a
 * thread of its own, so that the caller can show its progress and be interrupted.
 */
@Internal
public final class Embedded {
  /** Stands for a comma that is part of a name, where the command line would split a list. */
  public static final String COMMA = "\uFDD0";

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final RowPlaces places = new RowPlaces();
  private final Thread thread;
  private volatile @Nullable Throwable failure;

  private interface Work {
    void run(Embedded self) throws IOException;
  }

  private Embedded(Work work) {
    thread = new Thread(() -> attempt(work), "shaplm");
    thread.setDaemon(true);
    thread.setContextClassLoader(Embedded.class.getClassLoader());
  }

  public static Embedded fit(String[] args, int threads) {
    return start(
        self -> {
          FitCommand command = self.parse(new FitCommand(), args);
          command.spark.threads = threads;
          command.rowPlaces = self.places;
          command.call();
        });
  }

  public static Embedded predict(String[] args) {
    return start(
        self -> {
          PredictCommand command = self.parse(new PredictCommand(), args);
          command.spark.threads = 1;
          command.call();
        });
  }

  public static Embedded map(String[] args) {
    return start(self -> self.parse(new MapCommand(), args).draw(Storage.local()));
  }

  public static Embedded copy(String source, String target, boolean overwrite) {
    return start(self -> FitCopy.copy(Storage.local(), source, target, overwrite));
  }

  /** Prints the groups of a fit, and the first one's columns and options, as JSON. */
  public static Embedded describe(String path) {
    return start(
        self -> {
          ByteArrayOutputStream json = new ByteArrayOutputStream();
          description(ModelFolder.open(Storage.local(), path)).write(json);
          self.out.write(json.toString(StandardCharsets.UTF_8));
        });
  }

  /** Waits at most so long, and returns whether the command has ended. */
  public boolean await(long milliseconds) throws InterruptedException {
    thread.join(milliseconds);
    return !thread.isAlive();
  }

  public void cancel() {
    thread.interrupt();
  }

  /** The results that were printed so far. */
  public String out() {
    return out.toString();
  }

  /** The warnings and progress that were printed so far. */
  public String err() {
    return err.toString();
  }

  /** What stopped the command, if anything did. */
  public @Nullable Throwable failure() {
    return failure;
  }

  /** The message of a failure that is the user's to mend. */
  public @Nullable String mistake() {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException
          || cause instanceof ParameterException
          || cause instanceof UncheckedIOException) {
        return cause.getMessage();
      }
    }
    return null;
  }

  /** After a fit, {@link RowPlaces#byStem}. */
  public Map<String, int[]> rows() {
    return places.byStem();
  }

  private static Embedded start(Work work) {
    Embedded command = new Embedded(work);
    command.thread.start();
    return command;
  }

  private void attempt(Work work) {
    try {
      work.run(this);
    } catch (IOException | RuntimeException | Error e) {
      failure = e;
    }
  }

  private <T> T parse(T command, String[] args) {
    CommandLine line = new CommandLine(command).setExpandAtFiles(false);
    EnumWords.register(line);
    line.registerConverter(String.class, text -> text.replace(COMMA, ","));
    line.setOut(new PrintWriter(out)).setErr(new PrintWriter(err)).parseArgs(args);
    return command;
  }

  private static Fields description(ModelFolder models) {
    SavedModel first = models.load(models.groups().get(0));
    FitColumns columns = first.columns();
    Provenance origin = first.model().provenance();
    return new Fields()
        .put("groups", models.groups())
        .put("x", columns.x())
        .put("y", columns.y())
        .put("geographic", columns.geographic())
        .put("crs", origin == null ? "" : Objects.toString(origin.crs(), ""))
        .put("inputs", columns.covariates())
        .put("response", columns.asWritten().response())
        .put("terms", columns.asWritten().covariates())
        .put("fill", columns.terms().optional())
        .put("weights", Objects.toString(columns.weight(), ""))
        .put("id", Objects.toString(columns.id(), ""))
        .put("group", Objects.toString(columns.group(), ""))
        .put("options", Fields.of(first.model().options()));
  }
}
