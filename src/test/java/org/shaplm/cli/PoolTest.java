package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.estimate.pool.Day;
import org.shaplm.estimate.pool.Records;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.model.Observations;

/** {@code fit --pool} and its predictions, from the command line. */
class PoolTest {
  private static final int DAYS = 10;
  private static final int BIASED = 20;
  private static final String ODD_ID = "<b>20";
  private static final List<Day> RECORD =
      Records.days(
          DAYS, false, (day, s, x) -> x * (Records.east(s) > 0.5 ? 2 : 1) + (s == BIASED ? 3 : 0));

  @TempDir static Path folder;
  private static Path table;

  @BeforeAll
  static void fitOnce() throws IOException {
    List<String> lines = new ArrayList<>(List.of("station,date,e,n,y,x,clear,half,cover"));
    for (int t = 0; t < DAYS; t++) {
      Observations data = RECORD.get(t).data();
      for (int row = 0; row < data.size(); row++) {
        int s = Records.station(data.id(row));
        double x = data.covariate(0)[row];
        boolean cloudy = t == 4 || s == 0 || (s + 8 * t) % 64 < 12;
        lines.add(
            Stream.of(
                    s == BIASED ? ODD_ID : data.id(row),
                    RECORD.get(t).name(),
                    Records.east(s),
                    Records.north(s),
                    data.response()[row],
                    x,
                    cloudy ? "" : x,
                    t % 2 == 0 ? "even" : "odd",
                    s % 9 == 0 && t != 1 ? "town" : "field")
                .map(String::valueOf)
                .collect(Collectors.joining(",")));
      }
    }
    table = Files.write(folder.resolve("table.csv"), lines);
    fit("pooled", "--covariates=x", "--pool").succeeded();
  }

  private static Outcome fit(String output, String... more) {
    return fit(table, output, more);
  }

  /**
   * Two winters and a summer of stations with large effects. The slope jumps in winter. Every day
   * lists them all in one order, but for the two days of April, which have five.
   */
  private static Outcome fitYears(String output, String... more) throws IOException {
    List<String> dates =
        List.of(
            "2019-12-01",
            "2019-12-02",
            "2020-01-01",
            "2020-01-02",
            "2020-04-01",
            "2020-04-02",
            "2020-07-01",
            "2020-07-02",
            "2020-07-03",
            "2020-12-01",
            "2020-12-02",
            "2020-12-03");
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("station,date,e,n,y,x"));
    for (String date : dates) {
      for (int s = 0; s < Records.STATIONS; s += date.contains("-04-") ? 13 : 1) {
        double x = random.nextGaussian();
        double slope = Records.east(s) > 0.5 && !date.contains("-07-") ? 1.5 : 1;
        double y = slope * x + 3 * Math.sin(13.0 * s * s) + 0.3 * random.nextGaussian();
        lines.add(
            Stream.of(Records.id(s), date, Records.east(s), Records.north(s), y, x)
                .map(String::valueOf)
                .collect(Collectors.joining(",")));
      }
    }
    String[] all =
        Stream.concat(Stream.of("--covariates=x"), Stream.of(more)).toArray(String[]::new);
    return fit(Files.write(folder.resolve(output + ".csv"), lines), output, all);
  }

  private static Outcome fit(Path input, String output, String... more) {
    List<Object> args =
        new ArrayList<>(
            List.of(
                "fit",
                "--input",
                input,
                "--response=y",
                "--coords=e,n",
                "--id=station",
                "--group=date",
                "--output",
                folder.resolve(output)));
    args.addAll(List.of(more));
    return Outcome.of(args.toArray());
  }

  private static List<Map<String, String>> rows(String file) {
    List<Map<String, String>> rows = new ArrayList<>();
    try (Table csv =
        Table.open(
            new Storage(),
            folder.resolve(file).toString(),
            new TableDialect("UTF-8", ',', null, List.of(), null),
            List.of())) {
      while (csv.next()) {
        rows.add(
            csv.columns().stream()
                .collect(Collectors.toMap(name -> name, name -> csv.text(csv.column(name)))));
      }
    }
    return rows;
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static Map<String, String> biased(String file) {
    return rows(file).stream().filter(row -> row.containsValue(ODD_ID)).findFirst().orElseThrow();
  }

  @Test
  void itWritesPeriodsStationsSlopesAndAReport() throws IOException {
    assertThat(rows("pooled/periods.csv"))
        .singleElement()
        .isEqualTo(
            Map.of(
                "period",
                "1",
                "first",
                "2020-01-01",
                "last",
                "2020-01-10",
                "days",
                "10",
                "kind_x",
                "clustered",
                "clusters_x",
                "2"));
    assertThat(biased("pooled/stations.csv")).containsEntry("suspect", "biased");
    List<Map<String, String>> slopes = rows("pooled/slopes.csv");
    assertThat(slopes).hasSize(2 * DAYS);
    for (int t = 0; t < DAYS; t++) {
      double jump =
          number(slopes.get(t), "coefficient") - number(slopes.get(DAYS + t), "coefficient");
      assertThat(Math.abs(jump)).isCloseTo(1, within(0.2));
    }
    assertThat(rows("pooled/summary.csv")).allMatch(row -> row.get("period").equals("1"));
    assertThat(Files.readString(folder.resolve("pooled/report/index.html")))
        .contains("x: 2 regions", "The slope of x through time", "&lt;b&gt;20")
        .doesNotContain(ODD_ID);
  }

  @Test
  void predictUsesAKnownStationsEffect() throws IOException {
    Path renamed = folder.resolve("renamed.csv");
    Files.writeString(renamed, Files.readString(table).replaceFirst("station", "code"));
    Path model = folder.resolve("pooled");
    Outcome.of("predict", "--model", model, "--input", table, "--output", folder.resolve("known"))
        .succeeded();
    Outcome.of(
            "predict", "--model", model, "--input", renamed, "--output", folder.resolve("unknown"))
        .succeeded();
    Outcome.of(
            "predict",
            "--model",
            model,
            "--input",
            renamed,
            "--id=code",
            "--output",
            folder.resolve("named"))
        .succeeded();
    Outcome.of(
            "predict",
            "--model",
            model,
            "--input",
            table,
            "--id=code",
            "--output",
            folder.resolve("none"))
        .refused("code");

    String day = biased("pooled/stations.csv").get("first") + ".csv";
    double known = number(biased("known/predictions/" + day), "prediction");
    assertThat(known).isCloseTo(number(biased("pooled/estimates/" + day), "fitted"), within(1e-9));
    assertThat(number(biased("named/predictions/" + day), "prediction")).isEqualTo(known);
    assertThat(known - number(biased("unknown/predictions/" + day), "prediction"))
        .isCloseTo(3, within(0.4));
  }

  @Test
  void aKilledRunResumesFromItsLastStage() throws IOException {
    fit("killed", "--covariates=x", "--pool", "--no-report", "--schedule=trees").succeeded();
    Path killed = folder.resolve("killed");
    for (String lost : List.of("models", "estimates", "_groups", "_pool/slopes.gz", "slopes.csv")) {
      new Storage().delete(killed.resolve(lost).toString());
    }
    Files.writeString(killed.resolve("_pool/regions.gz"), "cut off");
    fit("killed", "--covariates=x", "--no-report", "--resume").refused("pool was");

    Outcome resumed =
        fit("killed", "--covariates=x", "--pool", "--no-report", "--resume").succeeded();
    assertThat(resumed.err())
        .contains("finding the periods")
        .doesNotContain("listing the stations", "learning each");
    assertThat(killed.resolve("slopes.csv"))
        .hasSameTextualContentAs(folder.resolve("pooled/slopes.csv"));
    assertThat(
            fit("killed", "--covariates=x", "--pool", "--no-report", "--resume").succeeded().err())
        .doesNotContain("Pooling");
  }

  @Test
  void eachPeriodAndDayIsTestedAlikeUnderEverySchedule() {
    Outcome tested =
        fit("tested", "--covariates=x", "--pool-by=half", "--test", "--splits=3").succeeded();
    assertThat(tested.err()).contains("repeating the search of period 2");
    assertThat(rows("tested/periods.csv"))
        .hasSize(2)
        .allMatch(row -> number(row, "q_varies_x") < 0.01);
    assertThat(rows("tested/period-clusters.csv"))
        .hasSize(4)
        .allMatch(
            row ->
                number(row, "lower_95") < number(row, "coefficient")
                    && number(row, "coefficient") < number(row, "upper_95"));
    assertThat(rows("tested/period-contrasts.csv"))
        .hasSize(2)
        .allMatch(row -> number(row, "q") < 0.05);
    assertThat(rows("tested/contrasts.csv")).hasSize(DAYS);
    assertThat(rows("tested/summary.csv").get(0).get("p_jumps_x"))
        .isEqualTo(rows("tested/periods.csv").get(0).get("p_jumps_x"));

    fit(
            "tasks",
            "--covariates=x",
            "--pool-by=half",
            "--test",
            "--splits=3",
            "--no-report",
            "--schedule=trees")
        .succeeded();
    for (String file : List.of("periods.csv", "period-clusters.csv", "contrasts.csv")) {
      assertThat(rows("tasks/" + file)).isEqualTo(rows("tested/" + file));
    }
  }

  @Test
  void aColumnFixesThePeriodsAndClassesSpanAllDays() {
    Outcome fitted =
        fit("halves", "--covariates=x,cover", "--pool-by=half", "--cv=2", "--no-report")
            .succeeded();
    assertThat(rows("halves/periods.csv"))
        .extracting(row -> row.get("period") + row.get("days"))
        .containsExactly("even5", "odd5");
    assertThat(rows("halves/estimates/2020-01-02.csv").get(0)).containsKey("beta_cover=town");
    assertThat(fitted.out()).contains("Held out, mean over 10 groups");
    fit("wrong", "--covariates=x", "--pool-by=cover").refused("one value for each group");
    Outcome.of(
            "fit",
            "--input",
            table,
            "--response=y",
            "--coords=e,n",
            "--pool",
            "--output",
            folder.resolve("wrong"))
        .refused("--group date --id station");
  }

  @Test
  void seasonsSpanYearsAndEachCountsOnceAmongTheDiscoveries() throws IOException {
    Outcome fitted =
        fitYears("seasons", "--pool-by=season", "--test", "--splits=3", "--no-report").succeeded();
    List<Map<String, String>> periods = rows("seasons/periods.csv");
    assertThat(periods)
        .extracting(row -> row.get("period") + row.get("days"))
        .containsExactly("DJF7", "MAM2", "JJA3");
    Map<String, String> winter = periods.get(0);
    assertThat(number(winter, "q_varies_x"))
        .isCloseTo(3 * number(winter, "p_varies_x"), withinPercentage(1e-3));
    for (Map<String, String> day : rows("seasons/summary.csv")) {
      assertThat(periods)
          .filteredOn(row -> row.get("period").equals(day.get("period")))
          .singleElement()
          .satisfies(row -> assertThat(day).containsEntry("q_varies_x", row.get("q_varies_x")));
    }
    double least = number(rows("seasons/period-contrasts.csv").get(0), "q");
    assertThat(rows("seasons/contrasts.csv"))
        .hasSize(7)
        .allMatch(row -> number(row, "q") == Math.max(least, number(row, "p_adjusted")));
    assertThat(fitted.out()).contains("varies in 1 of 2 periods", "those of period DJF as a whole");
  }

  @Test
  void aMonthThatIsTooThinToSearchSaysSo() throws IOException {
    Outcome fitted = fitYears("months", "--pool-by=month").succeeded();
    assertThat(rows("months/periods.csv"))
        .extracting(row -> row.get("period"))
        .containsExactly("2019-12", "2020-01", "2020-04", "2020-07", "2020-12");
    assertThat(fitted.err()).contains("of period 2020-04 to search for its regions");
    assertThat(folder.resolve("months/report/index.html"))
        .content()
        .containsOnlyOnce("x: one slope, with no search for regions");
  }

  @Test
  void readingsThatAreHeldOutKeepTheirStationsEffects() throws IOException {
    fitYears("readings", "--pool", "--cv=2", "--cv-by=row", "--no-report").succeeded();
    assertThat(number(rows("readings/summary.csv").get(0), "cv_rmse")).isLessThan(1);
  }

  @Test
  void poolingAndFillingLeaveNoGap() {
    fit("filled", "--covariates=clear", "--fill=clear", "--pool-by=season", "--test", "--splits=3")
        .succeeded();
    assertThat(rows("filled/contrasts.csv")).as("without the overcast day").hasSize(DAYS - 1);
    assertThat(rows("filled/periods.csv").get(0))
        .containsEntry("period", "DJF")
        .containsEntry("clusters_clear", "2");
    assertThat(rows("filled/stations.csv")).hasSize(Records.STATIONS);
    assertThat(rows("filled/slopes.csv")).as("without the overcast day").hasSize(2 * (DAYS - 1));

    Path output = folder.resolve("filled");
    Outcome.of("predict", "--model", output, "--input", table, "--output", output).succeeded();
    for (Day day : RECORD) {
      List<Map<String, String>> predictions = rows("filled/predictions/" + day.name() + ".csv");
      Map<String, Double> fitted =
          rows("filled/estimates/" + day.name() + ".csv").stream()
              .collect(Collectors.toMap(row -> row.get("station"), row -> number(row, "fitted")));
      for (Map<String, String> row : predictions) {
        assertThat(number(row, "prediction"))
            .isCloseTo(fitted.get(row.get("station")), within(1e-9));
        assertThat(row.get("filled")).isEqualTo(Boolean.toString(row.get("clear").isEmpty()));
      }
    }
  }
}
