package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.shaplm.Internal;

/**
 * How many pixels lie in the domain and how many have a prediction, with its extremes.
 *
 * @param far the predicted pixels at which some covariate is far outside its fitted range
 * @param spans one for each covariate; none if the model records no ranges
 * @param faults by cause, the pixels whose values the model cannot take
 * @param filled the predicted pixels that did without an optional covariate
 */
@Internal
public record MapCounts(
    long inside,
    long predicted,
    double min,
    double max,
    long far,
    List<CovariateSpan> spans,
    Map<String, Long> faults,
    long filled)
    implements Serializable {
  public static final MapCounts NONE =
      new MapCounts(0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  public MapCounts(long inside, long predicted, double min, double max) {
    this(inside, predicted, min, max, 0, List.of(), Map.of(), 0);
  }

  public MapCounts plus(MapCounts other) {
    List<CovariateSpan> both = spans.isEmpty() ? other.spans : spans;
    if (spans.size() == other.spans.size()) {
      both =
          IntStream.range(0, spans.size())
              .mapToObj(k -> spans.get(k).plus(other.spans.get(k)))
              .toList();
    }
    Map<String, Long> allFaults = new TreeMap<>(faults);
    other.faults.forEach((cause, pixels) -> allFaults.merge(cause, pixels, Long::sum));
    return new MapCounts(
        inside + other.inside,
        predicted + other.predicted,
        Math.min(min, other.min),
        Math.max(max, other.max),
        far + other.far,
        both,
        allFaults,
        filled + other.filled);
  }
}
