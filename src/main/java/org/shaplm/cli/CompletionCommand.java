package org.shaplm.cli;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print the script with which bash and zsh complete commands and options.",
    customSynopsis = "source <(shaplm completion)")
final class CompletionCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    // The commands inherit --help and --job from this.
    CommandSpec root = CommandSpec.create().name("shaplm");
    spec.root().options().forEach(option -> root.addOption(asTyped(option)));
    for (Class<?> type : Main.COMMANDS) {
      CommandSpec command = new CommandLine(type).getCommandSpec();
      CommandSpec copy = CommandSpec.create().name(command.name());
      command.options().forEach(option -> copy.addOption(asTyped(option)));
      root.addSubcommand(command.name(), copy);
    }
    spec.commandLine().getOut().print(AutoComplete.bash("shaplm", new CommandLine(root)));
  }

  /** Picocli would offer GRAPH_LASSO where the help says graph-lasso. */
  private static OptionSpec asTyped(OptionSpec option) {
    OptionSpec.Builder copy =
        OptionSpec.builder(option.names())
            .type(option.typeInfo().isBoolean() ? boolean.class : String.class)
            // The script keeps an option's choices under its label, which must then be its own.
            .paramLabel(option.longestName().replace('-', '_'))
            .negatable(option.negatable())
            .hidden(option.hidden())
            .scopeType(option.scopeType());
    Class<?> value = option.auxiliaryTypes()[0];
    return (value.isEnum() ? copy.completionCandidates(EnumWords.of(value)) : copy).build();
  }
}
