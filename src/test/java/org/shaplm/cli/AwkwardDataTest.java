package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.spark.SparkRuntime;

/** Data that break other tools, through the command line and under every method. */
class AwkwardDataTest {
  private static final List<String> METHODS =
      List.of("shaplm", "shaplm --preset paper", "psccm", "graph-lasso", "gwr");
  private static SparkRuntime spark;

  @TempDir Path folder;

  private static final class Row {
    private double x;
    private double y;
    private double a;
    private double b;
    private double noise;
  }

  private record Case(String name, int rows, ObjIntConsumer<Row> change, String... refusal) {
    @Override
    public String toString() {
      return name;
    }
  }

  @BeforeAll
  static void shareOneSpark() {
    spark = new SparkRuntime("test", "local[2]");
    spark.context();
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  static Stream<Arguments> awkward() {
    return withMethods(
        new Case(
            "many rows at one site",
            100,
            (row, i) -> place(row, i < 60 ? 0.5 : row.x, i < 60 ? 0.5 : row.y)),
        new Case("a regular grid", 100, (row, i) -> place(row, i % 10, Math.floorDiv(i, 10))),
        new Case(
            "coordinates in the millions",
            100,
            (row, i) -> place(row, 6e5 + 300 * row.x, 5e6 + 300 * row.y)),
        new Case("a rare dummy", 100, (row, i) -> row.b = i < 3 ? 1 : 0),
        new Case(
            "a covariate that is 0 over half the domain",
            100,
            (row, i) -> row.b = row.x < 0.5 ? 0 : row.b),
        new Case("twenty rows", 20, (row, i) -> {}),
        new Case("no noise", 100, (row, i) -> row.noise = 0),
        new Case("one gross outlier", 100, (row, i) -> row.noise = i == 7 ? 1000 : row.noise),
        new Case("separate islands", 100, (row, i) -> row.x += 5 * (i % 2)));
  }

  static Stream<Arguments> impossible() {
    return withMethods(
        new Case("a constant covariate", 50, (row, i) -> row.b = 3, "'b'", "constant"),
        new Case(
            "collinear covariates",
            50,
            (row, i) -> row.b = 2 * row.a + 1,
            "'a'",
            "'b'",
            "collinear"),
        new Case("sites on one line", 50, (row, i) -> row.y = 2 * row.x, "one line"),
        new Case("too few rows", 4, (row, i) -> {}, "Too few rows"));
  }

  @ParameterizedTest
  @MethodSource("awkward")
  void fits(Case data, String method) {
    fit(data, method).succeeded();
    Path estimates = folder.resolve("out/estimates/all.csv");
    assertThat(
            Stations.text(estimates)
                + Stations.text(folder.resolve("out/summary.csv"))
                + Stations.text(folder.resolve("out/clusters.csv")))
        .doesNotContain("NaN", "Infinity");
    double[] slopes = Stations.numbers(estimates, "beta_a");
    Arrays.sort(slopes);
    assertThat(slopes).hasSize(data.rows());
    if (!data.name().contains("outlier")) {
      assertThat(slopes[slopes.length / 2]).isBetween(1.7, 2.3);
    }
  }

  @ParameterizedTest
  @MethodSource("impossible")
  void isRefusedSayingWhy(Case data, String method) {
    fit(data, method).refused(data.refusal());
    assertThat(folder.resolve("out/estimates")).doesNotExist();
  }

  @Test
  void outlinesAreUsedRepairedOrRefused() {
    Case islands = new Case("", 100, (row, i) -> row.x += 5 * (i % 2));
    fit(
            islands,
            "shaplm",
            "--boundary",
            outline("[[[0,0],[1,0],[1,1],[0,1]]],[[[5,0],[6,0],[6,1],[5,1]]]"))
        .succeeded();
    assertThat(Stations.column(folder.resolve("out/estimates/all.csv"), "outside"))
        .containsOnly("false");

    Case plain = new Case("", 100, (row, i) -> {});
    Outcome crossing =
        fit(plain, "shaplm", "--boundary", outline("[[[0,0],[1,1],[1,0],[0,1],[0,0]]]"))
            .succeeded();
    assertThat(crossing.err()).containsIgnoringCase("repaired");
    assertThat(Stations.column(folder.resolve("out/estimates/all.csv"), "outside"))
        .hasSize(100)
        .contains("true", "false");

    fit(plain, "shaplm", "--boundary", outline("[[[50,50],[51,50],[51,51]]]"))
        .refused("far from the sites");
  }

  @Test
  void swappedLongitudeAndLatitudeAreCaught() {
    Path input = write(new Case("", 50, (row, i) -> place(row, 40 + row.x, -100 + row.y)));
    Outcome.of(
            "fit",
            "--input",
            input,
            "--response",
            "temp",
            "--covariates",
            "a",
            "--lonlat",
            "x,y",
            "--output",
            folder)
        .refused("line 2", "swapped");

    input = write(new Case("", 50, (row, i) -> place(row, 45 + row.x, 15 + row.y)));
    Outcome.of(
            "fit",
            "--input",
            input,
            "--response",
            "temp",
            "--covariates",
            "a",
            "--lonlat",
            "x,y",
            "--output",
            folder,
            "--boundary",
            outline("[[[15,45],[16,45],[16,46],[15,46]]]"))
        .refused("swapped");

    Stations.writeText(input, Stations.text(input).replace("x,y", "Latitude,Longitude"));
    Outcome.of(
            "fit",
            "--input",
            input,
            "--response",
            "temp",
            "--covariates",
            "a",
            "--lonlat",
            "latitude,longitude",
            "--output",
            folder)
        .refused("swapped", "--lonlat longitude,latitude");
  }

  private static Stream<Arguments> withMethods(Case... cases) {
    return Arrays.stream(cases)
        .flatMap(data -> METHODS.stream().map(method -> Arguments.of(data, method)));
  }

  private static void place(Row row, double x, double y) {
    row.x = x;
    row.y = y;
  }

  private Outcome fit(Case data, String method, Object... more) {
    List<Object> arguments = new ArrayList<>(List.of("--overwrite", "--trees", 3, "--method"));
    arguments.addAll(List.of(method.split(" ")));
    arguments.addAll(List.of(more));
    return Stations.fit(write(data), folder.resolve("out"), arguments.toArray());
  }

  private Path write(Case data) {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < data.rows(); i++) {
      Row row = new Row();
      place(row, random.nextDouble(), random.nextDouble());
      row.a = random.nextGaussian();
      row.b = random.nextGaussian();
      row.noise = 0.1 * random.nextGaussian();
      data.change().accept(row, i);
      lines.add(
          Stations.line(i, "d", row.x, row.y, 1 + 2 * row.a - row.b + row.noise, row.a, row.b));
    }
    return Stations.write(folder.resolve("in.csv"), lines);
  }

  private Path outline(String polygons) {
    return Stations.writeText(
        folder.resolve("outline.json"),
        "{\"type\":\"MultiPolygon\",\"coordinates\":[" + polygons + "]}");
  }
}
