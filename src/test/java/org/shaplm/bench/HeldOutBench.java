package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Scores;

/** Scores predictions of held-out real data, and leaves the same folds in a file for the peers. */
public final class HeldOutBench {
  /** No constant was chosen on any of these days. */
  private static final List<Integer> US_DAYS = List.of(4, 7, 11, 13, 18, 20, 25, 29);

  private static final List<Integer> CROATIAN_DAYS = List.of(1, 10, 20);
  private static final FitOptions AUTO = FitOptions.builder().preset(Preset.AUTO).build();
  private static final FitOptions REFINED = FitOptions.builder().preset(Preset.REFINED).build();

  private HeldOutBench() {}

  /** Takes a set's name, and the file. */
  public static void main(String[] args) throws IOException {
    String set = args[0];
    List<RealSets.Day> days =
        switch (set) {
          case "us", "halves" -> RealSets.us(US_DAYS, false);
          case "morning" -> RealSets.us(US_DAYS, true);
          case "croatia" -> RealSets.croatia(CROATIAN_DAYS);
          case "world" -> RealSets.world();
          case "gaps" -> RealSets.gaps();
          default -> throw new IllegalArgumentException("There is no set " + set);
        };
    RealSets.write(days, Path.of(args[1]));
    if (set.equals("halves")) {
      halves("auto", days, AUTO);
      halves("refined", days, REFINED);
      return;
    }
    score("auto", days, null, AUTO);
    if (set.equals("croatia")) {
      score("auto, with the border", days, RealSets.outline("croatia_50m"), AUTO);
    }
    if (!set.equals("gaps")) {
      score("refined", days, null, REFINED);
    }
  }

  private static void score(
      String name, List<RealSets.Day> days, Outline outline, FitOptions options) {
    double squares = 0;
    double covered = 0;
    double width = 0;
    int count = 0;
    Map<String, Integer> kinds = new TreeMap<>();
    for (RealSets.Day day : days) {
      Observations data = day.data();
      for (int held : Arrays.stream(day.fold()).filter(fold -> fold >= 0).distinct().toArray()) {
        Fit fit =
            Estimators.fit(
                data.select(rows(day, fold -> fold != held)),
                outline,
                options,
                TrialRunner.sequential());
        for (int k = 0; k < fit.kinds().size(); k++) {
          kinds.merge(
              data.covariateNames().get(k) + " " + fit.kinds().get(k).word(), 1, Integer::sum);
        }
        for (int row : rows(day, fold -> fold == held)) {
          double[] values =
              IntStream.range(0, data.covariateCount())
                  .mapToDouble(k -> data.covariate(k)[row])
                  .toArray();
          Prediction at =
              fit.model()
                  .prediction(
                      data.points().x()[row], data.points().y()[row], Predictor.BLENDED, values);
          double y = data.response()[row];
          squares += (y - at.value()) * (y - at.value());
          covered += at.lower() <= y && y <= at.upper() ? 1 : 0;
          width += at.upper() - at.lower();
          count++;
        }
      }
    }
    System.out.printf(Locale.ROOT, "  %s: RMSE %.3f", name, Math.sqrt(squares / count));
    System.out.printf(
        Locale.ROOT,
        Double.isNaN(width) ? "%n" : ", coverage %.3f, width %.2f %s%n",
        covered / count,
        width / count,
        kinds);
  }

  /** Fits two random halves of each day's stations, and compares their clusters at all stations. */
  private static void halves(String name, List<RealSets.Day> days, FitOptions options) {
    List<String> agreements = new ArrayList<>();
    double sum = 0;
    double correlation = 0;
    for (RealSets.Day day : days) {
      Observations data = day.data();
      RealSets.Day dealt = new RealSets.Day(day.name(), data, CrossValidation.folds(data, 2, 1));
      int[][] cluster = new int[2][data.size()];
      double[][] slope = new double[2][data.size()];
      for (int half : new int[] {0, 1}) {
        FittedModel model =
            Estimators.fit(data.select(rows(dealt, fold -> fold == half)), options).model();
        for (int i = 0; i < data.size(); i++) {
          LocalCoefficients at =
              model.at(data.points().x()[i], data.points().y()[i], Predictor.CLUSTERED);
          cluster[half][i] = at.cluster()[0];
          slope[half][i] = at.beta()[0];
        }
      }
      double index = Scores.adjustedRandIndex(cluster[0], cluster[1]);
      double alike = new PearsonsCorrelation().correlation(slope[0], slope[1]);
      agreements.add(
          String.format(
              Locale.ROOT,
              "%d and %d: %.2f",
              Scores.clusterCount(cluster[0]),
              Scores.clusterCount(cluster[1]),
              index));
      sum += index;
      correlation += Double.isNaN(alike) ? 0 : alike;
    }
    System.out.printf(
        Locale.ROOT,
        "  %s: adjusted Rand %.2f, correlation of the slopes %.2f; clusters by day %s%n",
        name,
        sum / days.size(),
        correlation / days.size(),
        agreements);
  }

  private static int[] rows(RealSets.Day day, IntPredicate folds) {
    return IntStream.range(0, day.fold().length).filter(i -> folds.test(day.fold()[i])).toArray();
  }
}
