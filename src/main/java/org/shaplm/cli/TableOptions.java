package org.shaplm.cli;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TableDialect.DateOrder;
import picocli.CommandLine.Option;

/** The options of every command that reads a table. */
final class TableOptions {
  @Option(
      names = "--missing",
      paramLabel = "VALUE",
      split = ",",
      description =
          "Values that mean no value, beside empty cells, NA and NaN; as in --missing=-9999."
              + " COL=VALUE holds for one column.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The table's character set, such as windows-1250. Default: detected.")
  @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "One character, or tab or space. Default: detected.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma. Default: detected.")
  @Nullable String decimal;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description =
          "dmy or mdy, for dates like 01/02/2024; none keeps groups as typed. Default: detected.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description =
          "Such as Europe/Zagreb: the clock of times without an offset, onto which the others are"
              + " moved. Default: as written.")
  @Nullable ZoneId timeZone;

  TableDialect dialect() {
    Character mark = character("--decimal", decimal);
    if (mark != null && mark != '.' && mark != ',') {
      throw new InputException("--decimal must be point or comma, not " + decimal + ".");
    }
    return new TableDialect(
        encoding, character("--delimiter", delimiter), mark, missing, dateOrder, timeZone);
  }

  private static @Nullable Character character(String option, @Nullable String text) {
    if (text == null) {
      return null;
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "point", "dot" -> '.';
      default -> {
        if (text.length() != 1) {
          throw new InputException(
              option + " must be one character or its name, not \"" + text + "\".");
        }
        yield text.charAt(0);
      }
    };
  }
}
