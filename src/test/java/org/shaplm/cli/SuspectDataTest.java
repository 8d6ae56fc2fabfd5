package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Shared;

/** Tables that can be fitted or predicted, but probably do not hold what their user thinks. */
class SuspectDataTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"9999.9", "999.9", "9999", "99.9", "-99"})
  void aFillValueIsNamedAndTheAdviceRemovesItAlone(String code) {
    String table = Stations.text(Shared.path("cases/gsod-9999/in.csv")).replace("9999.9", code);
    // An elevation that happens to equal the code must survive the advice.
    Path input =
        Stations.writeText(folder.resolve("in.csv"), table.replace(",161,", "," + code + ","));
    String advice = "--missing tmean_c=" + code;
    assertThat(croatia(input).err()).contains("tmean_c is " + code + " for GL006", advice);
    assertThat(Stations.text(folder.resolve("out/report/all.html"))).contains("for GL006", advice);

    Outcome again = croatia(input, "--overwrite", "--missing", "tmean_c=" + code);
    assertThat(again.out()).contains("115 rows; dropped 1 with no tmean_c");
    assertThat(again.err()).doesNotContain("GL006", advice);
  }

  @ParameterizedTest
  @CsvSource({"null-island, tmean_c, dem_m, GL008", "lost-sign, tmax_c, elev_m, USC00050754"})
  void aRemoteStationIsNamedAndKeptAndChangesNoOtherRow(
      String name, String response, String covariate, String station) {
    for (String table : List.of("clean", "in")) {
      Outcome outcome =
          Outcome.of(
                  "fit",
                  "--input",
                  Shared.path("cases/" + name + "/" + table + ".csv"),
                  "--response",
                  response,
                  "--covariates",
                  covariate,
                  "--lonlat",
                  "lon,lat",
                  "--id",
                  "station",
                  "--trees",
                  1,
                  "--output",
                  folder.resolve(table))
              .succeeded();
      assertThat(outcome.err().contains("Far from all other sites: " + station))
          .isEqualTo(table.equals("in"));
    }
    List<String> rows =
        new ArrayList<>(Stations.text(folder.resolve("in/estimates/all.csv")).lines().toList());
    assertThat(rows.removeIf(row -> row.startsWith(station))).isTrue();
    assertThat(rows)
        .isEqualTo(Stations.text(folder.resolve("clean/estimates/all.csv")).lines().toList());
    assertThat(Stations.text(folder.resolve("in/report/all.html"))).contains("sites: " + station);
  }

  @Test
  void pooledDatesAreNoticedOnTheConsoleAndOnEveryPage() {
    assertThat(croatia(Shared.path("cases/no-group/in.csv")).err()).contains("--group date");
    for (String page : List.of("all.html", "index.html")) {
      assertThat(Stations.text(folder.resolve("out/report/" + page))).contains("--group date");
    }
    assertThat(
            croatia(Shared.path("cases/no-group/in.csv"), "--overwrite", "--group", "date").err())
        .doesNotContain("Warning");
  }

  @Test
  void sitesVisitedOnceOnDifferentDaysAreNotPooledTimes() {
    List<String> lines = new ArrayList<>(Stations.day("2017-10-13", 30, 1));
    lines.addAll(Stations.day("2017-10-14", 30, 2));
    assertThat(gwr(lines).err()).doesNotContain("Warning");
    lines.addAll(Stations.day("2017-10-15", 30, 2));
    assertThat(gwr(lines).err()).contains("--group day");
    lines.addAll(Stations.day("2017-10-14", 30, 2));
    assertThat(gwr(lines).err())
        .contains("values of day", "whole date")
        .doesNotContain("--group day");
  }

  @Test
  void feetForMetresAreFlaggedPerRowWithBothRanges() {
    assertThat(croatia(Shared.path("cases/feet/in.csv")).err()).doesNotContain("Warning");
    assertThat(predict(Shared.path("cases/feet/in.csv")).err()).isEmpty();
    assertThat(predict(Shared.path("cases/feet/ft.csv")).err())
        .containsPattern(
            "dem_m is far outside .* fitted on \\d+ to 1453, and is given [\\d.]+ to 4767");
    List<Map<String, String>> rows = Stations.read(folder.resolve("out/predictions/all.csv"));
    assertThat(rows.get(0))
        .containsEntry("station", "GL039")
        .containsEntry("outside_range", "true");
    assertThat(rows.get(0).get("note")).contains("4767", "1453");
    assertThat(rows)
        .filteredOn(row -> Double.parseDouble(row.get("dem_m")) < 2000)
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(row).containsEntry("outside_range", "false").containsEntry("note", ""));
  }

  @Test
  void kilometresForMetresAreNoticedButAFlatSpotAndSeaLevelAreNot() {
    croatia(Shared.path("cases/feet/in.csv"));
    for (String kind : List.of("km", "flat", "sea")) {
      StringBuilder table = new StringBuilder("lon,lat,dem_m\n");
      for (int i = 0; i < 20; i++) {
        double step = kind.equals("flat") ? 0.001 * i : 0.2 * i;
        table
            .append(Stations.line(14.5 + step, 45.5, kind.equals("sea") ? 0 : 0.07 * i))
            .append('\n');
      }
      String said = predict(Stations.writeText(folder.resolve("new.csv"), table.toString())).err();
      assertThat(said.matches("(?s).*dem_m hardly varies.*to 1453.*0 to 1.33.*"))
          .as(said)
          .isEqualTo(kind.equals("km"));
    }
  }

  @Test
  void naIsAGroupAmongNamesAndMissingAmongDates() {
    List<String> lines = new ArrayList<>(Stations.day("NA", 30, 1));
    lines.addAll(Stations.day("ZA", 30, 2));
    assertThat(gwr(lines, "--group", "day").err()).contains("--missing day=NA");
    assertThat(Stations.column(folder.resolve("out/summary.csv"), "group"))
        .containsExactly("NA", "ZA");
    assertThat(predict(folder.resolve("in.csv")).out()).contains("Predicted 60 rows");

    assertThat(gwr(lines, "--group", "day", "--missing", "day=NA").err())
        .contains("Dropped 30 rows");
    lines.replaceAll(line -> line.replace("ZA", "2017-10-13"));
    assertThat(gwr(lines, "--group", "day").err()).contains("Dropped 30 rows with no day");
    assertThat(Stations.text(folder.resolve("out/report/index.html"))).contains("Dropped 30 rows");
  }

  @Test
  void globalSlopesNeedNoOtherCovariates() {
    Path input = Stations.write(folder.resolve("in.csv"), Stations.day("d", 60, 1));
    Outcome.of(
            "fit",
            "--input",
            input,
            "--response",
            "temp",
            "--global",
            "b",
            "--coords",
            "x,y",
            "--output",
            folder.resolve("out"))
        .succeeded();
    assertThat(Stations.column(folder.resolve("out/clusters.csv"), "covariate"))
        .containsExactly("b");
  }

  @ParameterizedTest
  @CsvSource({
    "FALSE, 1, column of 0 and 1",
    "1st, 2nd, --categorical",
    "12.3*, 4, no unit or flag"
  })
  void noAdviceThrowsAClassOrAMeasurementAway(String first, String second, String advice) {
    Path input =
        Stations.write(
            folder.resolve("in.csv"), List.of("1,d,0,0,1,1," + first, "2,d,1,0,1,1," + second));
    Outcome outcome = Stations.fit(input, folder.resolve("out"));
    outcome.refused("line 2", first, advice);
    assertThat(outcome.err()).doesNotContain("--missing");
  }

  private Outcome gwr(List<String> lines, Object... more) {
    Object[] options =
        Stream.concat(
                Stream.of("--method", "gwr", "--schedule", "trees", "--overwrite"), Stream.of(more))
            .toArray();
    return Stations.fit(
            Stations.write(folder.resolve("in.csv"), lines), folder.resolve("out"), options)
        .succeeded();
  }

  private Outcome croatia(Path input, Object... more) {
    String usual =
        "fit --response tmean_c --covariates dem_m --lonlat lon,lat --id station --trees 0"
            + " --schedule trees";
    return Outcome.of(
            Stream.of(
                    usual.split(" "),
                    new Object[] {"--input", input, "--output", folder.resolve("out")},
                    more)
                .flatMap(Arrays::stream)
                .toArray())
        .succeeded();
  }

  private Outcome predict(Path input) {
    Path output = folder.resolve("out");
    return Outcome.of(
            "predict", "--model", output, "--input", input, "--output", output, "--overwrite")
        .succeeded();
  }
}
