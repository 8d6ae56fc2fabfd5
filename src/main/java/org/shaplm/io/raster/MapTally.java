package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Input;
import org.shaplm.model.Range;

/** Adds up {@link MapCounts}, pixel by pixel. */
final class MapTally {
  private final FittedModel model;
  private final double[] lowest;
  private final double[] highest;
  private final long[] farPixels;
  private final Map<Input, Long> faults = new HashMap<>();
  private long inside;
  private long predicted;
  private long far;
  private long filled;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  MapTally(FittedModel model) {
    this.model = model;
    farPixels = new long[model.covariates().size()];
    lowest = new double[farPixels.length];
    highest = new double[farPixels.length];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
  }

  void addInside(int pixels) {
    inside += pixels;
  }

  void addFault(Input input) {
    faults.merge(input, 1L, Long::sum);
  }

  void addPrediction(double prediction, double[] covariates, boolean isFilled) {
    predicted++;
    filled += isFilled ? 1 : 0;
    min = Math.min(min, prediction);
    max = Math.max(max, prediction);
    boolean anyFar = false;
    for (int k = 0; k < covariates.length; k++) {
      if (Double.isNaN(covariates[k])) {
        continue;
      }
      lowest[k] = Math.min(lowest[k], covariates[k]);
      highest[k] = Math.max(highest[k], covariates[k]);
      if (model.isFar(k, covariates[k])) {
        farPixels[k]++;
        anyFar = true;
      }
    }
    far += anyFar ? 1 : 0;
  }

  MapCounts counts() {
    List<CovariateSpan> spans = new ArrayList<>();
    for (int k = 0; k < farPixels.length; k++) {
      Range fitted = model.range(k);
      if (fitted != null) {
        spans.add(
            new CovariateSpan(
                model.covariates().get(k), fitted, lowest[k], highest[k], farPixels[k]));
      }
    }
    Map<String, Long> causes = new TreeMap<>();
    faults.forEach(
        (input, pixels) ->
            causes.put(
                input.name()
                    + (input.isClass()
                        ? " is a class that the fit did not see"
                        : " is too low for its logarithm or root"),
                pixels));
    return new MapCounts(inside, predicted, min, max, far, spans, causes, filled);
  }
}
