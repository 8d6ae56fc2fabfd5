package org.shaplm.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Sites;
import org.shaplm.model.Fit;
import org.shaplm.model.Observations;

/**
 * Counts a row once where a table repeats it, as after a file was appended twice. Twins would
 * foretell each other, and the fields would be learnt as free of noise.
 *
 * @param distinct the rows to fit
 * @param source for each row, the one among those that stands for it
 */
@Internal
public record RepeatedRows(Observations data, int[] distinct, int[] source) {
  /** Fewer repeats than this share of the rows do no harm. */
  private static final double HARMLESS = 0.01;

  /** Null unless repeats are common, and too common to be ties among a site's rounded readings. */
  public static @Nullable RepeatedRows of(Observations data) {
    if (data.size() == 0) {
      return null;
    }
    Sites sites = Sites.of(data.points());
    if (data.size() - sites.size() < HARMLESS * data.size()) {
      return null;
    }
    Map<List<Double>, Integer> seen = new HashMap<>();
    IntStream.Builder distinct = IntStream.builder();
    int[] source = new int[data.size()];
    for (int row = 0; row < source.length; row++) {
      List<Double> values =
          new ArrayList<>(
              List.of((double) sites.siteOfRow()[row], data.response()[row], data.weights()[row]));
      for (int k = 0; k < data.covariateCount(); k++) {
        values.add(data.covariate(k)[row]);
      }
      int next = seen.size();
      source[row] = seen.computeIfAbsent(values, unused -> next);
      if (source[row] == next) {
        distinct.add(row);
      }
    }
    int repeats = data.size() - seen.size();
    boolean copied =
        repeats >= HARMLESS * data.size() && repeats > 4 * (seen.size() - sites.size());
    return copied ? new RepeatedRows(data, distinct.build().toArray(), source) : null;
  }

  /** The fit of the distinct rows, with estimates for all and a warning. */
  Fit restore(Fit fit) {
    String warning =
        (data.size() - distinct.length)
            + " of "
            + data.size()
            + " rows repeat another row's place and values exactly, so each such row counts once in"
            + " the fit. Check whether the table was joined or appended twice.";
    return fit.with(
        fit.estimates().select(source),
        Stream.concat(Stream.of(warning), fit.warnings().stream()).toList());
  }
}
