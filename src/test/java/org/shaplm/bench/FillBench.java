package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shaplm.Shared;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.Rasters;
import org.shaplm.model.CloudEdges;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;

/** Hides Croatian LST under other dates' clouds, and scores held-out stations. */
public final class FillBench {
  /** The constants were chosen on the 5th, 15th and 25th. */
  private static final String DAYS = "1,10,20";

  private static final int FOLDS = 10;
  private static final double LEAST_CLOUD = 0.1;
  private static final int COMPOSITE_DAYS = 8;

  private final Grid grid;
  private final Locations centres;
  private final List<double[]> stored;
  private final boolean[] land;
  private final Map<String, Score> scores = new LinkedHashMap<>();
  private int fits;
  private int unjoined;

  private static final class Score {
    private double squares;
    private double covered;
    private double width;
    private int count;
  }

  private FillBench() throws IOException {
    List<Path> files;
    try (Stream<Path> listed = Files.list(Shared.path("data/croatia-2006/lst"))) {
      files = listed.filter(file -> file.toString().endsWith(".tif")).sorted().toList();
    }
    grid = Rasters.gridOf(files.get(0));
    centres = grid.centres(0, grid.height());
    stored = files.stream().map(file -> Rasters.read(file, 1)).toList();
    land = new boolean[centres.size()];
    for (int pixel = 0; pixel < land.length; pixel++) {
      int at = pixel;
      land[pixel] = 2 * stored.stream().filter(band -> band[at] > 0).count() > stored.size();
    }
  }

  /** Takes "table" (LST and elevation) or "map" (LST alone), and then any days of the month. */
  public static void main(String[] args) throws IOException {
    FillBench bench = new FillBench();
    Shared.Csv year = Shared.csv("data/croatia-2006/temp_lst.csv.gz").having("tmean_c");
    int[] masks = IntStream.range(0, bench.stored.size()).filter(bench::isCloudy).toArray();
    int next = 0;
    for (int month = 1; month <= 12; month++) {
      for (String number : (args.length > 1 ? args[1] : DAYS).split(",")) {
        LocalDate date = LocalDate.of(2006, month, Integer.parseInt(number));
        int own = (date.getDayOfYear() - 1) / COMPOSITE_DAYS;
        next += masks[next % masks.length] == own ? 1 : 0;
        double[] lst = bench.hidden(own, masks[next++ % masks.length]);
        bench.score(year.where("date", date.toString()), lst, args[0].equals("map"));
      }
    }
    System.out.printf(
        "  %d masks; %d of %d fits kept the incomplete rows out of the main model%n",
        masks.length, bench.unjoined, bench.fits);
    bench.scores.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(entry -> print(entry.getKey(), entry.getValue()));
  }

  private static void print(String name, Score score) {
    System.out.printf(
        Locale.ROOT,
        "  %s: RMSE %.3f, coverage %.3f, width %.2f, %d rows%n",
        name,
        Math.sqrt(score.squares / score.count),
        score.covered / score.count,
        score.width / score.count,
        score.count);
  }

  private boolean isCloudy(int composite) {
    return IntStream.range(0, land.length)
            .filter(pixel -> land[pixel])
            .mapToDouble(pixel -> stored.get(composite)[pixel] > 0 ? 0 : 1)
            .average()
            .orElseThrow()
        >= LEAST_CLOUD;
  }

  private double[] hidden(int own, int mask) {
    return IntStream.range(0, land.length)
        .mapToDouble(
            i ->
                stored.get(own)[i] > 0 && stored.get(mask)[i] > 0
                    ? 0.02 * stored.get(own)[i] - 273.15
                    : Double.NaN)
        .toArray();
  }

  private int pixel(double x, double y) {
    double size = centres.x(1) - centres.x(0);
    return (int)
        (Math.round((centres.y(0) - y) / size) * grid.width()
            + Math.round((x - centres.x(0)) / size));
  }

  private void score(Shared.Csv day, double[] lst, boolean map) {
    double[] x = day.numbers("x");
    double[] y = day.numbers("y");
    Observations without = Observations.planar(x, y, day.numbers("tmean_c"));
    without = map ? without : without.withCovariate("dem", day.numbers("dem_m"));
    Observations data =
        without.withOptionalCovariate(
            "lst", IntStream.range(0, x.length).mapToDouble(i -> lst[pixel(x[i], y[i])]).toArray());
    List<String> names = data.covariateNames();
    for (int fold = 0; fold < FOLDS; fold++) {
      int held = fold;
      int[] kept = IntStream.range(0, x.length).filter(i -> i % FOLDS != held).toArray();
      Observations rows = data.select(kept);
      Fit fit = Estimators.fit(rows, FitOptions.defaults());
      fits++;
      unjoined += fit.tuning().get(Filling.JOINED) == 0 ? 1 : 0;
      FittedModel plain = Estimators.fit(without.select(kept), FitOptions.defaults()).model();
      FittedModel dropped =
          Estimators.fit(
                  rows.select(Filling.completeRows(rows, names)).withOnly(names),
                  FitOptions.defaults())
              .model();
      CloudEdges edges = edges(fit.model(), lst, kept.length);
      for (int row = held; row < x.length; row += FOLDS) {
        int pixel = pixel(x[row], y[row]);
        boolean cloud = Double.isNaN(lst[pixel]);
        String where = cloud ? "hidden, " : "clear, ";
        add(where + "--fill", fit.model(), data, row, 0);
        add(where + "without LST", plain, without, row, 0);
        if (!cloud) {
          add(where + "complete rows alone", dropped, data, row, 0);
        } else if (map) {
          add(
              where + "--fill in a map",
              fit.model(),
              data,
              row,
              edges.shift(pixel % grid.width(), pixel / grid.width()));
        }
      }
    }
  }

  private CloudEdges edges(FittedModel model, double[] lst, int sites) {
    double side = model.plane().scale() / (centres.x(1) - centres.x(0));
    return new CloudEdges(
        grid.width(),
        grid.height(),
        side * Math.sqrt(model.domain().area() / sites),
        row ->
            new CloudEdges.Row() {
              private final int first = row * grid.width();

              @Override
              public boolean isClear(int column) {
                return !Double.isNaN(lst[first + column]);
              }

              @Override
              public boolean isCloud(int column) {
                return !isClear(column);
              }

              @Override
              public CloudEdges.Step step(int column) {
                double x = centres.x(first + column);
                double y = centres.y(first + column);
                Prediction without = model.prediction(x, y, Predictor.BLENDED, Double.NaN);
                return new CloudEdges.Step(
                    model.predict(x, y, lst[first + column]) - without.value(),
                    without.standardError());
              }
            });
  }

  private void add(String name, FittedModel model, Observations data, int row, double shift) {
    double[] values = new double[data.covariateCount()];
    Arrays.setAll(values, k -> data.covariate(k)[row]);
    Prediction at =
        model.prediction(data.points().x()[row], data.points().y()[row], Predictor.BLENDED, values);
    double y = data.response()[row] - shift;
    Score score = scores.computeIfAbsent(name, unused -> new Score());
    score.squares += (y - at.value()) * (y - at.value());
    score.covered += at.lower() <= y && y <= at.upper() ? 1 : 0;
    score.width += at.upper() - at.lower();
    score.count++;
  }
}
