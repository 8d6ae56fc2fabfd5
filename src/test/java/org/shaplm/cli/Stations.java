package org.shaplm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Small tables for the commands, written and read without the product's own code. */
final class Stations {
  static final String HEADER = "id,day,x,y,temp,a,b";

  private Stations() {}

  /** On the unit square, a's slope is 2 in the west and -1 in the east, and b's is 0.5. */
  static List<String> day(String name, int rows, long seed) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      lines.add(
          line(
              String.format("%03d", i),
              name,
              x,
              y,
              y + slope(x) * a + 0.5 * b + 0.1 * random.nextGaussian(),
              a,
              b));
    }
    return lines;
  }

  static double slope(double x) {
    return x < 0.5 ? 2 : -1;
  }

  static String line(Object... cells) {
    return Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(","));
  }

  static Path write(Path file, List<String> lines) {
    return writeText(file, HEADER + "\n" + String.join("\n", lines) + "\n");
  }

  static Path writeText(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Outcome fit(Path input, Path output, Object... more) {
    Object[] usual = {
      "fit",
      "--input",
      input,
      "--output",
      output,
      "--response",
      "temp",
      "--covariates",
      "a,b",
      "--coords",
      "x,y",
      "--id",
      "id"
    };
    return Outcome.of(Stream.concat(Arrays.stream(usual), Arrays.stream(more)).toArray());
  }

  /** The rows of a CSV file, each by column. */
  static List<Map<String, String>> read(Path file) {
    List<String[]> lines =
        text(file)
            .lines()
            .map(line -> line.split(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", -1))
            .toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] cells : lines.subList(1, lines.size())) {
      Map<String, String> row = new LinkedHashMap<>();
      for (int i = 0; i < cells.length; i++) {
        row.put(lines.get(0)[i], cells[i]);
      }
      rows.add(row);
    }
    return rows;
  }

  static List<String> column(Path file, String name) {
    return read(file).stream().map(row -> row.get(name)).toList();
  }

  static double[] numbers(Path file, String name) {
    return column(file, name).stream().mapToDouble(Double::parseDouble).toArray();
  }

  /** The text of each file in a folder, by name. */
  static Map<String, String> contents(Path folder) {
    Map<String, String> texts = new TreeMap<>();
    for (String name : folder.toFile().list()) {
      texts.put(name, text(folder.resolve(name)));
    }
    return texts;
  }

  static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
