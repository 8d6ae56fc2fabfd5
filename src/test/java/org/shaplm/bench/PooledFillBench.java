package org.shaplm.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.shaplm.Shared;
import org.shaplm.estimate.pool.Day;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Pooling;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;

/**
 * Pools the Croatian year with LST hidden under other dates' clouds, and scores held-out stations.
 */
public final class PooledFillBench {
  /** Every third day is pooled and scored. */
  private static final int POOLED_STEP = 3;

  private static final double LEAST_CLOUD = 0.2;

  private PooledFillBench() {}

  /** Takes the first fold to score and the one after the last. */
  public static void main(String[] args) {
    Shared.Csv all = Shared.csv("data/croatia-2006/temp_lst.csv.gz").having("tmean_c");
    for (boolean elevation : new boolean[] {true, false}) {
      List<Day> days = days(all, elevation);
      Map<String, List<double[]>> errors = new TreeMap<>();
      for (int fold = Integer.parseInt(args[0]); fold < Integer.parseInt(args[1]); fold++) {
        score(days, fold, errors);
      }
      errors.forEach(
          (where, rows) ->
              System.out.printf(
                  Locale.ROOT,
                  "  filled, on LST %s, %d %s rows: RMSE %.3f, coverage %.3f, width %.2f%n",
                  elevation ? "and elevation" : "alone",
                  rows.size(),
                  where,
                  Math.sqrt(mean(rows, 0)),
                  mean(rows, 1),
                  mean(rows, 2)));
    }
  }

  private static List<Day> days(Shared.Csv all, boolean elevation) {
    List<String> dates = all.text("date").stream().distinct().sorted().toList();
    List<Set<String>> masks = new ArrayList<>();
    for (String start : all.text("lst_start").stream().distinct().sorted().toList()) {
      Shared.Csv day = all.where("date", start);
      Set<String> cloudy = new HashSet<>(day.text("station"));
      day.having("lst_day_c").text("station").forEach(cloudy::remove);
      if (cloudy.size() >= LEAST_CLOUD * day.rows().size()) {
        masks.add(cloudy);
      }
    }
    List<Day> days = new ArrayList<>();
    for (int t = 0; t < dates.size(); t += POOLED_STEP) {
      Shared.Csv day = all.where("date", dates.get(t));
      Set<String> mask = masks.get(t / PooledBench.COMPOSITE_DAYS % masks.size());
      List<String> ids = day.text("station");
      List<String> given = day.text("lst_day_c");
      double[] lst = new double[ids.size()];
      Arrays.setAll(
          lst,
          i ->
              given.get(i).isEmpty() || mask.contains(ids.get(i))
                  ? Double.NaN
                  : Double.parseDouble(given.get(i)));
      Observations data =
          Observations.geographic(day.numbers("lon"), day.numbers("lat"), day.numbers("tmean_c"))
              .withOptionalCovariate("lst", lst)
              .withIds(ids);
      days.add(
          new Day(
              dates.get(t), elevation ? data.withCovariate("dem", day.numbers("dem_m")) : data));
    }
    return days;
  }

  /** Adds each row's squared error, whether it is covered, and its interval's width. */
  private static void score(List<Day> days, int fold, Map<String, List<double[]>> errors) {
    List<Day> kept =
        days.stream()
            .map(
                day ->
                    new Day(
                        day.name(),
                        day.data()
                            .select(
                                PooledBench.rows(day.data(), 0, "stations", own -> own != fold))))
            .toList();
    PooledFit pooled = Pooling.fit(kept, FitOptions.defaults());
    for (int t = 0; t < days.size(); t++) {
      FittedModel model = pooled.fit(kept.get(t)).model();
      Observations data = days.get(t).data();
      for (int row : PooledBench.rows(data, 0, "stations", own -> own == fold)) {
        double[] values =
            IntStream.range(0, data.covariateCount())
                .mapToDouble(k -> data.covariate(k)[row])
                .toArray();
        Prediction at =
            model.prediction(
                data.points().x()[row], data.points().y()[row], Predictor.BLENDED, values);
        double y = data.response()[row];
        errors
            .computeIfAbsent(
                Double.isNaN(values[0]) ? "hidden" : "clear", unused -> new ArrayList<>())
            .add(
                new double[] {
                  (y - at.value()) * (y - at.value()),
                  at.lower() <= y && y <= at.upper() ? 1 : 0,
                  at.upper() - at.lower()
                });
      }
    }
  }

  private static double mean(List<double[]> rows, int column) {
    return rows.stream().mapToDouble(row -> row[column]).average().orElseThrow();
  }
}
