package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Outline;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** Times whole fits and maps on one thread, and prints seconds. */
public final class FitBench {
  private static final int RUNS = 5;
  private static final int COLUMNS = 400;
  private static final int ROWS = 250;

  private FitBench() {}

  /** Takes a file in which to leave the US day for the peers, and then the names of the parts. */
  public static void main(String[] args) throws IOException {
    RealSets.Day day = RealSets.us(List.of(5), false).get(0);
    RealSets.write(List.of(day), Path.of(args[0]));
    Outline outline = RealSets.outline("conus_mainland_50m");
    List<String> seconds = new ArrayList<>();
    for (String part : List.of(args).subList(1, args.length)) {
      seconds.add(Double.toString(time(part, day.data(), outline)));
    }
    System.out.println(String.join(" ", seconds));
  }

  private static double time(String part, Observations data, Outline outline) {
    if (part.equals("thousand")) {
      List<Simulation> drawn = IntStream.range(0, RUNS).mapToObj(Scenario.paper(1)::draw).toList();
      return Stopwatch.median(
          RUNS, run -> Estimators.fit(drawn.get(run).observations(), FitOptions.defaults()));
    }
    FitOptions.Builder options = FitOptions.builder();
    switch (part) {
      case "refined" -> options.preset(Preset.REFINED);
      case "smooth" -> options.smoothCovariates(data.covariateNames());
      case "gwr" -> options.method(Method.GWR);
      default -> options.preset(Preset.AUTO);
    }
    if (part.equals("map")) {
      FittedModel model =
          Estimators.fit(data, outline, options.build(), TrialRunner.sequential()).model();
      return Stopwatch.median(RUNS, run -> map(model));
    }
    return Stopwatch.median(
        RUNS, run -> Estimators.fit(data, outline, options.build(), TrialRunner.sequential()));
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
      if (!(fresh
              .predict(at[0], at[1], model.domain(), Predictor.BLENDED, new double[] {500})
              .standardError()
          > 0)) {
        throw new AssertionError("pixel " + pixel);
      }
    }
  }
}
