package org.shaplm.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.shaplm.InputException;
import org.shaplm.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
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
    footer = "%nStart with 'shaplm demo'. 'shaplm COMMAND --help' lists a command's options.")
public final class Main {
  /** A fault of the program. */
  static final int INTERNAL_ERROR = 1;

  /** A mistake in the arguments or the input. */
  static final int MISTAKE = 2;

  /** The command ran to its end, but some groups failed. */
  static final int INCOMPLETE = 3;

  private static final String NO_SPARK =
      """
      shaplm: this jar holds no Spark, so 'java -jar' cannot run it. Use one of these:
        bin/shaplm demo                 from the archive, shaplm-VERSION-bin.tar.gz, which needs only Java
        scripts/shaplm demo             from the source, with Maven; scripts/package builds the archive
        spark-submit shaplm.jar demo    with your own Spark 3.5 or 4\
      """;

  static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InspectCommand.class,
          PrepareCommand.class,
          FitCommand.class,
          PredictCommand.class,
          SimulateCommand.class,
          MapCommand.class,
          CompareCommand.class,
          StudyCommand.class,
          CompletionCommand.class);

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
    // Otherwise picocli opens every one of Spark's jars in search of Groovy.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.sql\\..*");
    Charset charset = Charset.defaultCharset();
    PrintWriter out = new PrintWriter(System.out, true, charset);
    PrintWriter err = new PrintWriter(System.err, true, charset);
    if (lacksSpark(args)) {
      err.println(NO_SPARK);
      System.exit(MISTAKE);
    }
    if (YarnDriver.isThisProcess()) {
      YarnDriver.run(out, err, args);
      return;
    }
    int code = run(out, err, args);
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Help and the version need no Spark. */
  private static boolean lacksSpark(String[] args) {
    return Stream.of(args).noneMatch(List.of("-h", "--help", "-V", "--version")::contains)
        && Main.class.getResource("/org/apache/spark/SparkContext.class") == null;
  }

  /** Runs a command in this process and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      String[] words = JobFile.expand(withHelpAsFlag(args));
      return parser(words.length == 0 ? "" : words[0])
          .setOut(out)
          .setErr(err)
          .setParameterExceptionHandler((mistake, unused) -> report(mistake, err))
          .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err))
          .execute(words);
    } catch (InputException | OutOfMemoryError e) {
      return report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static String[] withHelpAsFlag(String[] args) {
    if (args.length > 0 && !args[0].equals("help")) {
      return args;
    }
    return args.length > 1 ? new String[] {args[1], "--help"} : new String[] {"--help"};
  }

  /** Reading a command's options takes time, so only the one that is named is read. */
  private static CommandLine parser(String name) {
    CommandLine line = new CommandLine(new Main());
    for (Class<?> type : COMMANDS) {
      Command about = type.getAnnotation(Command.class);
      if (about.name().equals(name)) {
        CommandLine command = new CommandLine(type);
        line.addSubcommand(command);
        EnumWords.register(command);
        command
            .getCommandSpec()
            .usageMessage()
            .sortOptions(false)
            .abbreviateSynopsis(true)
            .longOptionsMaxWidth(30);
      } else {
        CommandSpec listed =
            CommandSpec.wrapWithoutInspection(
                (Runnable)
                    () -> {
                      throw new InputException(
                          "Name the command first, as in 'shaplm " + about.name() + " --help'.");
                    });
        listed.usageMessage().description(about.description());
        line.addSubcommand(about.name(), listed);
      }
    }
    line.getCommandSpec().version("shaplm " + Version.current());
    return line.setExpandAtFiles(false).setUsageHelpWidth(100);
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
    String near = first instanceof UnmatchedArgumentException unknown ? nearest(unknown) : "";
    if (!near.isEmpty()) {
      message += ". Did you mean " + near + "?";
    } else if (!message.endsWith(".")) {
      message += ".";
    }
    return message + " See '" + command.getCommandSpec().qualifiedName() + " --help'.";
  }

  /** The option or command that is a slip or two away from what was typed, or else "". */
  private static String nearest(UnmatchedArgumentException mistake) {
    CommandSpec spec = mistake.getCommandLine().getCommandSpec();
    String typed = mistake.getUnmatched().stream().findFirst().orElse("").split("=", 2)[0];
    ToIntFunction<String> slips =
        name -> LevenshteinDistance.getDefaultInstance().apply(typed, name);
    return Stream.concat(spec.optionsMap().keySet().stream(), spec.subcommands().keySet().stream())
        .filter(
            name -> typed.length() > 2 && (slips.applyAsInt(name) <= 2 || name.startsWith(typed)))
        .min(Comparator.comparingInt(slips))
        .orElse("");
  }
}
