package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Version;

/**
 * Where a model comes from.
 *
 * @param version of the software that fitted it
 * @param crs the system of its coordinates, such as {@code EPSG:32633}; absent for planar
 *     coordinates whose system was not named
 * @param ranges one for each of the model's covariates, in their order
 * @since 1.1
 */
public record Provenance(String version, @Nullable String crs, List<Range> ranges)
    implements Serializable {
  /** Longitude and latitude are taken to be on WGS 84. */
  private static final String DEGREES = "EPSG:4326";

  public Provenance {
    ranges = List.copyOf(ranges);
  }

  /** That of a model which this software fits to these rows. */
  public static Provenance of(Observations data) {
    List<Range> ranges =
        IntStream.range(0, data.covariateCount())
            .mapToObj(k -> Arrays.stream(data.covariate(k)).summaryStatistics())
            .map(values -> new Range(values.getMin(), values.getMax()))
            .toList();
    return new Provenance(Version.current(), data.isGeographic() ? DEGREES : null, ranges);
  }
}
