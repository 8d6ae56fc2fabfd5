package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** Times whole fits and maps on one thread, and prints seconds. */
public final class FitBench {
  /** A day with clusters takes longer than one without, so a figure is the median of these. */
  private static final List<Integer> DAYS = List.of(5, 10, 15, 20, 25);

  private static final int RUNS = DAYS.size();
  private static final int COLUMNS = 400;
  private static final int ROWS = 250;

  private FitBench() {}

  /** Takes a file in which to leave the US days for the peers, and then the names of the parts. */
  public static void main(String[] args) throws IOException {
    List<RealSets.Day> days = RealSets.us(DAYS, false);
    RealSets.write(days, Path.of(args[0]));
    Outline outline = RealSets.outline("conus_mainland_50m");
    List<String> figures = new ArrayList<>();
    for (String part : List.of(args).subList(1, args.length)) {
      figures.add(Double.toString(measure(part, days, outline)));
    }
    System.out.println(String.join(" ", figures));
  }

  private static double measure(String part, List<RealSets.Day> days, Outline outline) {
    FitOptions.Builder options = FitOptions.builder();
    switch (part) {
      case "refined" -> options.preset(Preset.REFINED);
      case "smooth", "tenth", "smooth_share" ->
          options.smoothCovariates(days.get(0).data().covariateNames());
      case "gwr" -> options.method(Method.GWR);
      default -> options.preset(Preset.AUTO);
    }
    IntFunction<Fit> fit =
        day ->
            Estimators.fit(
                days.get(day).data(), outline, options.build(), TrialRunner.sequential());
    return switch (part) {
      case "thousand" -> {
        List<Simulation> drawn =
            IntStream.range(0, RUNS).mapToObj(Scenario.paper(1)::draw).toList();
        yield Stopwatch.median(
            RUNS, run -> Estimators.fit(drawn.get(run).observations(), options.build()));
      }
      case "map" -> {
        List<FittedModel> models = IntStream.range(0, RUNS).mapToObj(fit).map(Fit::model).toList();
        yield Stopwatch.median(RUNS, run -> map(models.get(run)));
      }
      case "tenth" -> Stopwatch.median(RUNS, run -> predictTenth(days.get(run), options.build()));
      case "auto_share", "smooth_share" ->
          intervalsShare(IntStream.range(0, RUNS).mapToObj(fit).toList());
      default -> Stopwatch.median(RUNS, fit::apply);
    };
  }

  /** What the sites' intervals add, over the time of all the other stages. */
  private static double intervalsShare(List<Fit> fits) {
    double intervals = 0;
    double all = 0;
    for (Fit fit : fits) {
      intervals += fit.seconds().get("intervals");
      all += fit.seconds().values().stream().mapToDouble(own -> own).sum();
    }
    return intervals / (all - intervals);
  }

  /** The job that gstat is timed on: fit nine tenths, and predict the rest with their errors. */
  private static void predictTenth(RealSets.Day day, FitOptions options) {
    Observations data = day.data();
    int[] known = IntStream.range(0, data.size()).filter(i -> day.fold()[i] != 0).toArray();
    FittedModel model = Estimators.fit(data.select(known), options).model();
    Points places = data.points();
    double[] elevation = data.covariate(0);
    for (int i = 0; i < data.size(); i++) {
      if (day.fold()[i] == 0) {
        check(model.prediction(places.x()[i], places.y()[i], Predictor.BLENDED, elevation[i]));
      }
    }
  }

  private static void check(Prediction prediction) {
    if (!(prediction.standardError() > 0)) {
      throw new AssertionError(prediction);
    }
  }

  /** The grid of scripts/peers/day.R, from a surface that has no patch cached yet. */
  private static void map(FittedModel model) {
    FieldSurface fresh =
        new FieldSurface(model.plane(), model.domain(), ((FieldSurface) model.surface()).parts());
    for (int pixel = 0; pixel < ROWS * COLUMNS; pixel++) {
      double[] at =
          model
              .plane()
              .forward(-120 + 0.1 * (pixel % COLUMNS), 47 - 0.06 * Math.floorDiv(pixel, COLUMNS));
      check(fresh.predict(at[0], at[1], model.domain(), Predictor.BLENDED, new double[] {500}));
    }
  }
}
