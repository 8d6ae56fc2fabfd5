package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;
import org.shaplm.model.Fit;
import org.shaplm.model.Observations;

/**
 * What the days of a record share: periods, regions, slopes and stations. It holds no rows, is
 * immutable, and gives each day's fit on request.
 *
 * <p>Where covariates are {@linkplain Observations#withOptionalCovariate optional}, the periods and
 * stations are those of the complete rows. A second pooling of all rows, without those covariates,
 * gives each day's fallback.
 *
 * @since 1.1
 */
public final class PooledFit implements Serializable {
  private static final long serialVersionUID = 1L;

  private final PooledModel main;
  private final @Nullable PooledModel fallback;

  PooledFit(PooledModel main, @Nullable PooledModel fallback) {
    this.main = main;
    this.fallback = fallback;
  }

  public List<String> covariates() {
    return main.covariates();
  }

  /** In the order of their first days. */
  public List<Period> periods() {
    return main.periods();
  }

  /** False if a covariate is global, or has too few rows in that period to be mapped. */
  public boolean searched(Period period, int covariate) {
    return main.searched(period.name(), covariate);
  }

  /** The name of a day's period. */
  public String period(String day) {
    return main.period(day);
  }

  /** By id and then place, without any that are too remote to take part. */
  public List<Station> stations() {
    return main.stations();
  }

  /** Those, and after them any that only the fallback has, as it sees them. */
  public List<Station> allStations() {
    Map<StationKey, Integer> numbers = main.network().number();
    Stream<Station> others =
        (fallback == null ? Stream.<Station>empty() : fallback.stations().stream())
            .filter(
                own -> numbers.getOrDefault(new StationKey(own.id(), own.x(), own.y()), -1) < 0);
    return Stream.concat(stations().stream(), others).toList();
  }

  /** The working plane of every day's model. */
  public Plane plane() {
    return main.network().plane();
  }

  /** What every day's model covers, in that plane. */
  public Domain domain() {
    return main.network().ground().clip();
  }

  /** About the record as a whole. Each day's fit has its own. */
  public List<String> warnings() {
    List<String> others = fallback == null ? List.of() : fallback.warnings();
    return Stream.concat(main.warnings().stream(), others.stream()).distinct().toList();
  }

  /**
   * Fits one of the days that were pooled. Its clusters are its period's, and each row's intercept
   * holds its station's effect. If the record was tested, the fit has its {@link Fit#inference}.
   *
   * @throws InputException if the day has no rows, or was not among those pooled
   */
  public Fit fit(Day day) {
    if (fallback == null) {
      return main.tested(day.name(), main.fit(day));
    }
    Observations data = day.data();
    Fit spare = fallback.fit(new Day(day.name(), data.withOnly(fallback.covariates())));
    Filling filling = new Filling(data, main.network().options(), spare);
    int[] complete = Filling.completeRows(data, covariates());
    if (Filling.suffice(complete, data)) {
      Fit own = main.fit(new Day(day.name(), data.select(complete).withOnly(covariates())));
      return main.tested(day.name(), filling.around(own, complete));
    }
    Fit alone = filling.alone();
    String warning =
        "The fit and all its predictions do without %s, as only %d of the rows are complete. Its clusters are not its period's."
            .formatted(String.join(", ", data.optionalCovariates()), complete.length);
    return alone.with(
        alone.estimates(), Stream.concat(Stream.of(warning), alone.warnings().stream()).toList());
  }
}
