package org.shaplm;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** Real data and reference answers in {@code ../shared}, which is not part of the project. */
public final class Shared {
  private Shared() {}

  /** Skips the calling test when the file is absent, or fails it when {@code CI=true}. */
  public static Path path(String name) {
    Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
    if (!Files.exists(path) && "true".equals(System.getenv("CI"))) {
      throw new AssertionError("CI needs " + path);
    }
    assumeTrue(Files.exists(path), "skipped without " + path);
    return path;
  }

  /** Reads an unquoted CSV, plain or gzipped, without the product's own reader. */
  public static Csv csv(String name) {
    try (InputStream file = Files.newInputStream(path(name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      List<String[]> lines =
          new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))
              .lines()
              .map(line -> line.split(",", -1))
              .toList();
      return new Csv(List.of(lines.get(0)), lines.subList(1, lines.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public record Csv(List<String> header, List<String[]> rows) {
    public List<String> text(String column) {
      int index = header.indexOf(column);
      return rows.stream().map(row -> row[index]).toList();
    }

    public double[] numbers(String column) {
      return text(column).stream().mapToDouble(Double::parseDouble).toArray();
    }

    public int[] integers(String column) {
      return text(column).stream().mapToInt(Integer::parseInt).toArray();
    }

    public Csv where(String column, String value) {
      int index = header.indexOf(column);
      return new Csv(header, rows.stream().filter(row -> row[index].equals(value)).toList());
    }

    /** The rows that have a value in the column. */
    public Csv having(String column) {
      int index = header.indexOf(column);
      return new Csv(header, rows.stream().filter(row -> !row[index].isEmpty()).toList());
    }
  }
}
