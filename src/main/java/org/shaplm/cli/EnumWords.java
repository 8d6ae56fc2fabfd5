package org.shaplm.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Lets users spell enum constants as the help does: graph-lasso for GRAPH_LASSO. */
final class EnumWords {
  private EnumWords() {}

  static void register(CommandLine command) {
    command.getCommandSpec().options().stream()
        .flatMap(option -> Arrays.stream(option.auxiliaryTypes()))
        .filter(Class::isEnum)
        .forEach(type -> register(command, type));
  }

  static List<String> of(Class<?> type) {
    return Arrays.stream(type.getEnumConstants())
        .map(constant -> word(((Enum<?>) constant).name()))
        .toList();
  }

  private static <T> void register(CommandLine command, Class<T> type) {
    T[] constants = type.getEnumConstants();
    List<String> words = of(type);
    command.registerConverter(
        type,
        text -> {
          if (!words.contains(word(text))) {
            throw new TypeConversionException(
                "'" + text + "' is not one of " + String.join(", ", words));
          }
          return constants[words.indexOf(word(text))];
        });
  }

  private static String word(String text) {
    return text.strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
