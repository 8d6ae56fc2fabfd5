package org.shaplm.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.shaplm.Shared;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.pool.Day;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Pooling;
import org.shaplm.estimate.pool.Station;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;

/** Scores pooled and daily fits of the Croatian year on the same held-out rows. */
public final class PooledBench {
  private static final int FOLDS = 10;

  /** The constants were chosen on folds 0 and 1. */
  private static final int FIRST_FOLD = 2;

  static final int COMPOSITE_DAYS = 8;
  private static final FitOptions OPTIONS = FitOptions.defaults();

  private static final class Score {
    private double squares;
    private double covered;
    private int count;

    synchronized void add(FittedModel model, Observations data, int row) {
      Prediction at =
          model.predictionAtStation(
              data.id(row),
              data.points().x()[row],
              data.points().y()[row],
              Map.of("lst", data.covariate(0)[row], "dem", data.covariate(1)[row]));
      double y = data.response()[row];
      squares += (y - at.value()) * (y - at.value());
      covered += at.lower() <= y && y <= at.upper() ? 1 : 0;
      count++;
    }

    double rmse() {
      return Math.sqrt(squares / count);
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, "RMSE %.3f, coverage %.3f", rmse(), covered / count);
    }
  }

  private PooledBench() {}

  /** Takes any of "stations", "readings" and "halves". */
  public static void main(String[] args) {
    List<Day> year = year();
    for (String part : args) {
      if (part.equals("halves")) {
        halves(year, 1);
        halves(year, COMPOSITE_DAYS);
      } else {
        heldOut(year, part);
      }
    }
  }

  private static List<Day> year() {
    Shared.Csv all =
        Shared.csv("data/croatia-2006/temp_lst.csv.gz").having("tmean_c").having("lst_day_c");
    List<Day> days = new ArrayList<>();
    for (String date : all.text("date").stream().distinct().sorted().toList()) {
      Shared.Csv day = all.where("date", date);
      days.add(
          new Day(
              date,
              Observations.geographic(
                      day.numbers("lon"), day.numbers("lat"), day.numbers("tmean_c"))
                  .withCovariate("lst", day.numbers("lst_day_c"))
                  .withCovariate("dem", day.numbers("dem_m"))
                  .withIds(day.text("station"))));
    }
    return days;
  }

  /** A station keeps its fold all year; a reading's is drawn afresh each day. */
  static int[] rows(Observations data, int day, String unit, IntPredicate folds) {
    return IntStream.range(0, data.size())
        .filter(
            row -> {
              int station = Integer.parseInt(data.id(row).substring(2)) + data.id(row).charAt(0);
              SplittableRandom random = new SplittableRandom(1000L * station + day);
              return folds.test(unit.equals("stations") ? station % FOLDS : random.nextInt(FOLDS));
            })
        .toArray();
  }

  private static void heldOut(List<Day> year, String unit) {
    Score pooled = new Score();
    Score daily = new Score();
    IntStream.range(FIRST_FOLD, FOLDS)
        .parallel()
        .forEach(fold -> score(year, unit, fold, pooled, daily));
    System.out.printf(
        Locale.ROOT,
        "  %s held out, %d rows: pooled %s; daily %s; ratio %.3f%n",
        unit,
        pooled.count,
        pooled,
        daily,
        pooled.rmse() / daily.rmse());
  }

  private static void score(List<Day> year, String unit, int held, Score pooled, Score daily) {
    List<Day> kept = new ArrayList<>();
    for (Day day : year) {
      int[] rows = rows(day.data(), kept.size(), unit, own -> own != held);
      kept.add(new Day(day.name(), day.data().select(rows)));
    }
    PooledFit all = Pooling.fit(kept, OPTIONS);
    // At new stations the two differ little, so more days are needed to tell.
    int step = unit.equals("stations") ? 2 : FOLDS - FIRST_FOLD;
    for (int day = (held - FIRST_FOLD) % step; day < year.size(); day += step) {
      FittedModel together = all.fit(kept.get(day)).model();
      FittedModel alone = Estimators.fit(kept.get(day).data(), OPTIONS).model();
      for (int row : rows(year.get(day).data(), day, unit, own -> own == held)) {
        pooled.add(together, year.get(day).data(), row);
        daily.add(alone, year.get(day).data(), row);
      }
    }
  }

  /** Pools alternate runs of so many days apart, and compares what they find. */
  private static void halves(List<Day> year, int run) {
    List<PooledFit> fits = new ArrayList<>();
    for (int half : new int[] {0, 1}) {
      IntStream days = IntStream.range(0, year.size()).filter(day -> day / run % 2 == half);
      fits.add(Pooling.fit(days.mapToObj(year::get).toList(), OPTIONS));
    }
    System.out.printf("  alternate runs of %d days:%n", run);
    for (PooledFit fit : fits) {
      fit.periods()
          .forEach(
              own ->
                  System.out.printf(
                      "    %d days from %s: %s, with %d and %d clusters%n",
                      own.days().size(),
                      own.days().get(0),
                      own.kinds(),
                      own.clusters(0),
                      own.clusters(1)));
    }
    for (int k : new int[] {0, 1}) {
      double alike = correlation(fits, (fit, s) -> fit.periods().get(0).drift()[k][s]);
      System.out.printf(
          Locale.ROOT,
          "    correlation of the first periods' drifts of %s: %s%n",
          fits.get(0).covariates().get(k),
          Double.isNaN(alike) ? "not both drift" : String.format(Locale.ROOT, "%.2f", alike));
    }
    System.out.printf(
        Locale.ROOT,
        "    of the stations' effects: %.2f%n",
        correlation(fits, (fit, s) -> fit.stations().get(s).effect()));
  }

  /** Over the stations that both fits have. */
  private static double correlation(
      List<PooledFit> fits, ToDoubleBiFunction<PooledFit, Integer> value) {
    List<List<String>> ids =
        fits.stream().map(fit -> fit.stations().stream().map(Station::id).toList()).toList();
    double[][] values = new double[2][];
    Arrays.setAll(
        values,
        half ->
            ids.get(0).stream()
                .filter(ids.get(1)::contains)
                .mapToDouble(id -> value.applyAsDouble(fits.get(half), ids.get(half).indexOf(id)))
                .toArray());
    return new PearsonsCorrelation().correlation(values[0], values[1]);
  }
}
