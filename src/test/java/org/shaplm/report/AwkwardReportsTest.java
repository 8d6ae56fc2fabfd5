package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.io.Storage;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;

/** Data that fit must also draw. */
class AwkwardReportsTest {
  private static final int N = 100;

  @TempDir Path root;

  @Test
  void awkwardDaysDrawOnPagesFiguresAndOneIndex() throws Exception {
    Random random = new Random(1);
    double[] x = random.doubles(N).toArray();
    double[] y = random.doubles(N).toArray();
    double[] z = random.doubles(N, -2, 2).toArray();
    double[] t = values(i -> (x[i] < 0.5 ? z[i] : -z[i]) + 0.1 * random.nextGaussian());
    Map<String, Observations> days = new LinkedHashMap<>();
    days.put("exact", Observations.planar(x, y, values(i -> 2 * z[i])));
    days.put("outlier", Observations.planar(x, y, values(i -> i == 0 ? 1e9 : t[i])));
    days.put("tiny", Observations.planar(x, y, values(i -> 1e-20 * t[i])));
    days.put("strip", Observations.planar(x, values(i -> y[i] / 50), t));
    days.put("stacked", Observations.planar(values(i -> x[i % 20]), values(i -> y[i % 20]), t));
    days.put(
        "grid",
        Observations.planar(values(i -> Math.rint(8 * x[i])), values(i -> Math.rint(8 * y[i])), t));
    Reports reports = Samples.reports(root);
    List<Reports.Day> written = new ArrayList<>();
    days.forEach(
        (name, data) ->
            written.add(Samples.write(reports, name, data.withCovariate("z", z), Method.SHAPLM)));
    for (Reports.Day day : written) {
      Path figure = root.resolve(day.stem() + ".svg");
      Figures.open(new Storage(), List.of(root.toString()), day.group())
          .writeMaps(figure.toString(), new Figures.Choice(List.of(), Map.of(), 300), null);
      String drawn = Files.readString(figure).replaceAll("base64,[^\"]*", "");
      assertThat(drawn).contains("Coefficient of z").doesNotContain("NaN", "Infinity");
    }
    for (String page : List.of("report/exact.html", reports.writeIndex(written))) {
      Browser.Visit visit = Browser.open(root.resolve(page), root);
      assertThat(visit.console()).isEmpty();
      assertThat(visit.mapsDrawn()).isPositive();
      assertThat(visit.dom()).doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void aRunThatFittedNothingStillListsTheCauses() throws Exception {
    List<Reports.Day> days =
        List.of(new Reports.Day("a", "a", "Too few."), new Reports.Day("b", "b", "On a line."));
    Browser.Visit visit = Browser.open(root.resolve(Samples.reports(root).writeIndex(days)), root);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.dom()).contains("Too few.", "On a line.");
  }

  private static double[] values(IntToDoubleFunction value) {
    return IntStream.range(0, N).mapToDouble(value).toArray();
  }
}
