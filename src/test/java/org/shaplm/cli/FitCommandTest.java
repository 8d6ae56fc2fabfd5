package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.cli.Stations.column;
import static org.shaplm.cli.Stations.contents;
import static org.shaplm.cli.Stations.numbers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Shared;
import org.shaplm.Version;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.Storage;

class FitCommandTest {
  @TempDir Path folder;
  private final List<String> lines = new ArrayList<>();
  private Path input;
  private Path output;

  @BeforeEach
  void writeThreeDays() {
    for (int day = 1; day <= 3; day++) {
      lines.addAll(Stations.day("2017-10-1" + (day + 2), 120, day));
    }
    lines.add("gap,2017-10-13,0.5,0.5,NA,1,1");
    input = Stations.write(folder.resolve("in.csv"), lines);
    output = folder.resolve("out");
  }

  @Test
  void writesWhatTheManualPromises() throws IOException {
    Outcome outcome = Stations.fit(input, output, "--group", "day", "--cv", 3).succeeded();
    assertThat(outcome.out())
        .contains("2017-10-13: 120 rows; dropped 1 with no temp", "R squared", "held out");

    List<Map<String, String>> rows = Stations.read(output.resolve("estimates/2017-10-13.csv"));
    assertThat(rows.get(0).keySet())
        .startsWith(
            "id", "day", "x", "y", "temp", "fitted", "residual", "intercept", "beta_a", "cluster_a")
        .contains("averaged_a", "certainty_b", "outside");
    int right = 0;
    for (int i = 0; i < 120; i++) {
      Map<String, String> row = rows.get(i);
      String[] given = lines.get(i).split(",");
      assertThat(row).containsEntry("id", given[0]);
      double fitted =
          number(row, "intercept")
              + number(row, "beta_a") * Double.parseDouble(given[5])
              + number(row, "beta_b") * Double.parseDouble(given[6]);
      assertThat(number(row, "fitted")).isCloseTo(fitted, within(1e-10));
      assertThat(fitted + number(row, "residual"))
          .isCloseTo(Double.parseDouble(given[4]), within(1e-10));
      right += Math.abs(number(row, "beta_a") - Stations.slope(number(row, "x"))) < 0.2 ? 1 : 0;
    }
    assertThat(right).isGreaterThan(105);

    Map<String, String> summary = Stations.read(output.resolve("summary.csv")).get(0);
    assertThat(summary)
        .containsEntry("status", "ok")
        .containsEntry("rows_used", "120")
        .containsEntry("rows_dropped", "1");
    assertThat(number(summary, "cv_rmse")).isGreaterThan(number(summary, "rmse"));
    assertThat(summary).containsKeys("rho", "clusters_a", "aicc", "morans_i", "seconds_trials");
    assertThat(Arrays.stream(numbers(output.resolve("clusters.csv"), "rows")).sum())
        .isEqualTo(2 * 360);
    try (Stream<Path> files = Files.walk(output)) {
      assertThat(files.map(Path::toString))
          .noneMatch(name -> name.matches(".*(\\.crc|\\.tmp|scratch.*)"));
    }
  }

  @Test
  void numbersDependOnNeitherOrderNorCoresNorScheduleNorSpelling() {
    Stations.fit(input, output, "--group", "day", "--schedule", "groups", "--master", "local[1]")
        .succeeded();
    Collections.shuffle(lines, new Random(1));
    String german =
        String.join("\r\n", lines)
            .replace(',', ';')
            .replace('.', ',')
            .replaceAll("2017-10-(..)", "$1.10.2017");
    Stations.writeText(input, "\uFEFFMesswerte\r\n\r\nID; Day;X;Y;Temp ;A;B\r\n" + german);
    Path other = folder.resolve("other");
    Stations.fit(input, other, "--group", "day", "--schedule", "trees", "--master", "local[3]")
        .succeeded();

    assertThat(contents(other.resolve("estimates")))
        .hasSize(3)
        .isEqualTo(contents(output.resolve("estimates")));
    for (String name : List.of("clusters.csv", "settings.csv", "models/2017-10-14.json.gz")) {
      assertThat(other.resolve(name)).hasSameBinaryContentAs(output.resolve(name));
    }
  }

  @Test
  void resumeFitsOnlyWhatIsMissingAndRefusesChanges() throws IOException {
    Stations.fit(input, output, "--group", "day", "--resume").succeeded();
    Map<String, String> whole = contents(output.resolve("estimates"));
    Stations.fit(input, output, "--group", "day").refused("--overwrite", "--resume");
    Stations.fit(input, output, "--group", "day", "--resume", "--seed", 2)
        .refused("seed was \"1\" and is now \"2\"");

    Path kept =
        Files.setLastModifiedTime(
            output.resolve("estimates/2017-10-13.csv"), FileTime.fromMillis(0));
    Files.delete(output.resolve("_groups/2017-10-14.json"));
    Files.writeString(output.resolve("estimates/2017-10-14.csv"), "left by a killed run");
    Files.delete(output.resolve("models/2017-10-15.json.gz"));
    assertThat(Stations.fit(input, output, "--group", "day", "--resume").succeeded().out())
        .contains("1 of 3 groups already fitted");
    assertThat(contents(output.resolve("estimates"))).isEqualTo(whole);
    assertThat(Files.getLastModifiedTime(kept).toMillis()).isZero();
    assertThat(column(output.resolve("summary.csv"), "status")).containsExactly("ok", "ok", "ok");

    lines.set(5, lines.get(6));
    Stations.fit(Stations.write(input, lines), output, "--group", "day", "--resume")
        .refused("input was");
  }

  @Test
  void resumeGoesOnWithTheFoldersPresetAndSaysSo() throws IOException {
    Stations.fit(input, output, "--group", "day", "--trees", 0, "--preset", "paper").succeeded();
    Map<String, String> whole = contents(output.resolve("estimates"));
    Files.delete(output.resolve("_groups/2017-10-14.json"));
    assertThat(
            Stations.fit(input, output, "--group", "day", "--trees", 0, "--resume")
                .succeeded()
                .out())
        .contains("Going on with --preset paper", "2 of 3 groups already fitted");
    assertThat(contents(output.resolve("estimates"))).isEqualTo(whole);
  }

  @Test
  void aModelRecordsItsSystemEvenWithoutAReport() {
    Stations.fit(input, output, "--method", "gwr", "--crs", "epsg:3035", "--no-report").succeeded();
    assertThat(
            ModelFolder.open(new Storage(), output.toString())
                .load("all")
                .model()
                .provenance()
                .crs())
        .isEqualTo("EPSG:3035");
    assertThat(Stations.text(output.resolve("settings.csv")))
        .contains("crs,EPSG:3035", "version," + Version.current());
  }

  @Test
  void aDayTooSmallForItsFoldsKeepsItsFit() {
    lines.addAll(Stations.day("2017-10-20", 8, 9));
    Outcome outcome =
        Stations.fit(
                Stations.write(input, lines), output, "--group", "day", "--cv", 2, "--trees", 0)
            .succeeded();
    assertThat(outcome.out()).contains("mean over 3 groups").doesNotContain("NaN");
    assertThat(outcome.err()).contains("2017-10-20", "--cv gave no score", "Too few rows");
    Map<String, String> small = Stations.read(output.resolve("summary.csv")).get(3);
    assertThat(small).containsEntry("status", "ok").containsEntry("cv_rmse", "");
    assertThat(small.get("warnings")).contains("--cv gave no score");
    assertThat(Stations.read(output.resolve("estimates/2017-10-20.csv"))).hasSize(8);
  }

  @Test
  void resumeRefusesAnOrderThatChangesTheFolds() {
    Object[] options = {
      "--method", "gwr", "--bandwidth", 50, "--cv", 2, "--cv-by", "row", "--resume"
    };
    Stations.fit(input, output, options).succeeded();
    Stations.fit(input, output, options).succeeded();
    Collections.swap(lines, 0, 1);
    Stations.fit(Stations.write(input, lines), output, options).refused("input was");
  }

  @Test
  void aMistakeUnderOverwriteCostsNoResults() {
    Stations.fit(input, output, "--group", "day", "--trees", 0).succeeded();
    lines.add("x,2017-10-13,0.5,0.5,warm,1,1");
    Stations.fit(Stations.write(folder.resolve("bad.csv"), lines), output, "--overwrite")
        .refused("line 363", "warm");
    assertThat(output.resolve("estimates").toFile().list()).hasSize(3);
    Stations.fit(input, output, "--overwrite", "--trees", 0).succeeded();
    assertThat(output.resolve("estimates").toFile().list()).containsExactly("all.csv");
  }

  @Test
  void aDayThatFailsIsListedAndTheOthersFinish() {
    lines.addAll(Stations.day("2017-10-20", 3, 9));
    lines.add("cloud,2017-10-21,0.5,0.5,1,,1");
    for (String schedule : List.of("trees", "groups")) {
      Outcome outcome =
          Stations.fit(
              Stations.write(input, lines),
              output,
              "--group",
              "day",
              "--schedule",
              schedule,
              "--trees",
              2,
              "--overwrite");
      assertThat(outcome.code()).isEqualTo(Main.INCOMPLETE);
      assertThat(outcome.err())
          .contains("2 of 5 groups", "2017-10-20: Too few rows", "1 with no a")
          .doesNotContain("\tat ");
      assertThat(column(output.resolve("summary.csv"), "status"))
          .containsExactly("ok", "ok", "ok", "failed", "failed");
      assertThat(output.resolve("estimates").toFile().list()).hasSize(3);
    }
  }

  @Test
  void groupsAndIdsStayText() throws IOException {
    List<String> names =
        List.of("../x", "<script>alert(1)</script>", "=1+1", "A", "a", "/", "con", "日本");
    lines.clear();
    names.forEach(name -> Stations.day(name, 25, 1).forEach(line -> lines.add("@" + line)));
    Stations.fit(Stations.write(input, lines), output, "--group", "day", "--trees", 0).succeeded();

    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.csv", "out");
    assertThat(contents(output.resolve("estimates")).values())
        .hasSize(names.size())
        .noneMatch(text -> text.matches("(?s).*[\n,][=@].*"));
    assertThat(column(output.resolve("summary.csv"), "group")).contains("'=1+1", "../x");
    assertThat(ModelFolder.open(new Storage(), output.toString()).groups())
        .containsExactlyInAnyOrderElementsOf(names);
    try (Stream<Path> files = Files.walk(output)) {
      assertThat(files.filter(file -> file.toString().endsWith(".html")))
          .noneMatch(file -> Stations.text(file).contains("<script>alert"));
    }
    assertThat(
            Outcome.of("predict", "--model", output, "--input", input, "--output", output)
                .succeeded()
                .out())
        .contains("200 rows");
  }

  @Test
  void takesWeightsGlobalSlopesAndTheUsersOwnMesh() {
    StringBuilder text = new StringBuilder(Stations.HEADER + ",w\n");
    lines.subList(0, 120).forEach(line -> text.append(line).append(",2\n"));
    text.append("ignored,d,0.5,0.5,1000,1,1,0\n");
    Path vertices = Stations.writeText(folder.resolve("v.csv"), "x,y\n0,0\n1,0\n1,1\n0,1\n");
    Path triangles = Stations.writeText(folder.resolve("t.csv"), "v1,v2,v3\n1,2,3\n1,3,4\n");
    Stations.fit(
            Stations.writeText(input, text.toString()),
            output,
            "--weights",
            "w",
            "--global",
            "A",
            "--center",
            "--mesh-vertices",
            vertices,
            "--mesh-triangles",
            triangles,
            "--degree",
            2,
            "--rho",
            0.5)
        .succeeded();
    assertThat(Stations.read(output.resolve("summary.csv")).get(0))
        .containsEntry("triangles", "2")
        .containsEntry("rho", "0.5")
        .containsEntry("clusters_a", "1")
        .containsEntry("why_dropped", "1 with a weight of 0");
  }

  @Test
  void fitsACroatianWeekWithAPhysicalLapseRate() {
    Shared.Csv year = Shared.csv("data/croatia-2006/temp_lst.csv.gz");
    StringBuilder week = new StringBuilder(String.join(",", year.header()) + "\n");
    year.rows().stream()
        .filter(row -> row[1].matches("2006-05-0[1-7]"))
        .forEach(row -> week.append(String.join(",", row)).append('\n'));
    Outcome.of(
            "fit",
            "--input",
            Stations.writeText(input, week.toString()),
            "--response",
            "tmean_c",
            "--covariates",
            "lst_day_c,dem_m",
            "--lonlat",
            "lon,lat",
            "--group",
            "date",
            "--boundary",
            Shared.path("data/boundaries/croatia_50m.geojson"),
            "--output",
            output)
        .succeeded();
    assertThat(Stations.read(output.resolve("clusters.csv")))
        .filteredOn(row -> row.get("covariate").equals("dem_m") && row.get("cluster").equals("1"))
        .hasSize(7)
        .allSatisfy(row -> assertThat(1000 * number(row, "coefficient")).isBetween(-11.0, -2.0));
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
