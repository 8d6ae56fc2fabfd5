package org.shaplm.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import org.shaplm.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The command line. Commands keep Spark and Hadoop types out of their fields and signatures, so
 * that help and mistakes in the arguments are answered before either loads.
 */
@Command(
    name = "shaplm",
    description = "Spatial regression that finds the regions where a relationship changes.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nStart with 'shaplm demo'. 'shaplm COMMAND --help' lists a command's options.",
    subcommands = {
      DemoCommand.class,
      PrepareCommand.class,
      FitCommand.class,
      PredictCommand.class,
      SimulateCommand.class,
      MapCommand.class,
      CompareCommand.class,
      StudyCommand.class,
    })
public final class Main {
  /** A fault of the program. */
  static final int INTERNAL_ERROR = 1;

  /** A mistake in the arguments or the input. */
  static final int MISTAKE = 2;

  /** The command ran to its end, but some groups failed. */
  static final int INCOMPLETE = 3;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  // JobFile replaces this option before parsing; it is declared for the help.
  @Option(
      names = JobFile.OPTION,
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Read options from a file of 'name = value' lines. The command line wins.")
  String job = "";

  private Main() {}

  /** Runs a command and exits with its code. */
  public static void main(String[] args) {
    Charset charset = Charset.defaultCharset();
    int code =
        run(
            new PrintWriter(System.out, true, charset),
            new PrintWriter(System.err, true, charset),
            args);
    // YARN counts even a clean System.exit as a failure of the driver.
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Runs a command in this process and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setUsageHelpWidth(100)
            .setParameterExceptionHandler((mistake, unused) -> report(mistake, err))
            .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err));
    line.getCommandSpec().version("shaplm " + version());
    for (CommandLine command : line.getSubcommands().values()) {
      EnumWords.register(command);
      command
          .getCommandSpec()
          .usageMessage()
          .sortOptions(false)
          .abbreviateSynopsis(true)
          .longOptionsMaxWidth(30);
    }
    try {
      return line.execute(args.length == 0 ? new String[] {"--help"} : JobFile.expand(args));
    } catch (InputException | OutOfMemoryError e) {
      return report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return version == null ? "(development build)" : version;
  }

  private static int report(Throwable failure, PrintWriter err) {
    if (failure instanceof ParameterException mistake) {
      err.println("shaplm: " + explain(mistake));
      return MISTAKE;
    }
    // Spark wraps what a task throws.
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException || cause instanceof UncheckedIOException) {
        err.println("shaplm: " + cause.getMessage());
        return MISTAKE;
      }
      if (cause instanceof OutOfMemoryError) {
        err.println(
            "shaplm: out of memory. Give it more, with SHAPLM_JAVA_OPTS=-Xmx8g or with"
                + " spark-submit's --driver-memory and --executor-memory.");
        return MISTAKE;
      }
    }
    err.println("shaplm: an internal error stopped the command. Please report it with this trace.");
    failure.printStackTrace(err);
    return INTERNAL_ERROR;
  }

  private static String explain(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    ParameterException first = mistake;
    // A mistyped flag also leaves a required one missing, and the typo is the thing to report.
    if (!(mistake instanceof UnmatchedArgumentException)
        && !command.getUnmatchedArguments().isEmpty()) {
      first = new UnmatchedArgumentException(command, command.getUnmatchedArguments());
    }
    String message = String.valueOf(first.getMessage()).replaceFirst("^Error: ", "");
    if (first instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      message +=
          ". Did you mean "
              + String.join(" or ", unmatched.getSuggestions().stream().limit(3).toList())
              + "?";
    } else if (!message.endsWith(".")) {
      message += ".";
    }
    return message + " See '" + command.getCommandSpec().qualifiedName() + " --help'.";
  }
}
