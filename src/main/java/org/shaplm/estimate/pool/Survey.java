package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.linalg.Dense;
import org.shaplm.model.Observations;

/** The first pass: which stations there are, and how the response and the covariates vary. */
final class Survey implements Tally<Observations, Survey> {
  private static final long serialVersionUID = 1L;

  /** Stations beyond so many are taken for places that never repeat, before they fill the heap. */
  private static final int MOST_STATIONS = 500_000;

  private static final long NUMBERS_BEFORE_KNOWN = 500_000;

  /** One station's rows. */
  static final class Visits implements Serializable {
    private static final long serialVersionUID = 1L;

    int rows;
    int days;
    int first;
    int last = -1;

    /** Per covariate, as given and then less each day's mean. */
    final double[][] sum;

    final double[][] squares;

    Visits(int covariates, int first) {
      this.first = first;
      sum = new double[2][covariates];
      squares = new double[2][covariates];
    }

    void merge(Visits later) {
      rows += later.rows;
      days += later.days;
      last = later.last;
      for (int way = 0; way < 2; way++) {
        Dense.add(sum[way], 1, later.sum[way]);
        Dense.add(squares[way], 1, later.squares[way]);
      }
    }
  }

  /** What all days must agree on. */
  record Layout(List<String> covariates, boolean geographic) implements Serializable {}

  final TreeMap<StationKey, Visits> stations = new TreeMap<>(new KeyOrder());

  /** Of the response, on each day that has a few rows. */
  final ArrayList<Double> variances = new ArrayList<>();

  @Nullable Layout layout;
  int days;
  int mostRows;
  long rows;
  double weight;

  /** The covariates' and then the coordinates' products, each less its day's mean. */
  double[][] products = new double[0][];

  double[] least = new double[0];
  double[] greatest = new double[0];

  private record KeyOrder() implements Comparator<StationKey>, Serializable {
    @Override
    public int compare(StationKey first, StationKey second) {
      return StationKey.ORDER.compare(first, second);
    }
  }

  @Override
  public void add(int day, Observations given) {
    if (given.size() == 0) {
      return;
    }
    Observations data = given.select(StationKey.order(given));
    int p = data.covariateCount();
    if (Filling.completeRows(data, data.covariateNames()).length < data.size()) {
      throw disagreement();
    }
    agree(new Layout(data.covariateNames(), data.isGeographic()));
    double[][] centred = new double[p + 2][];
    for (int k = 0; k < p + 2; k++) {
      double[] values = k < p ? data.covariate(k) : k == p ? data.points().x() : data.points().y();
      double mean = Scale.mean(values);
      centred[k] = Arrays.stream(values).map(value -> value - mean).toArray();
      for (int l = 0; l <= k; l++) {
        products[l][k] += Dense.dot(centred[k], centred[l]);
      }
    }
    for (int row = 0; row < data.size(); row++) {
      Visits own = stations.computeIfAbsent(StationKey.of(data, row), key -> new Visits(p, day));
      own.rows++;
      own.days += own.last == day ? 0 : 1;
      own.last = day;
      weight += data.weights()[row];
      for (int k = 0; k < p; k++) {
        double x = data.covariate(k)[row];
        least[k] = Math.min(least[k], x);
        greatest[k] = Math.max(greatest[k], x);
        own.sum[0][k] += x;
        own.squares[0][k] += x * x;
        own.sum[1][k] += centred[k][row];
        own.squares[1][k] += centred[k][row] * centred[k][row];
      }
    }
    if (data.size() >= PoolConstants.leastStations(p)) {
      variances.add(Robust.variance(data.response()));
    }
    days++;
    rows += data.size();
    mostRows = Math.max(mostRows, data.size());
  }

  @Override
  public void merge(Survey later) {
    if (later.layout == null) {
      return;
    }
    agree(later.layout);
    later.stations.forEach(
        (key, visits) -> {
          Visits own = stations.putIfAbsent(key, visits);
          if (own != null) {
            own.merge(visits);
          }
        });
    if (stations.size() > MOST_STATIONS) {
      throw new InputException(
          "There are more than "
              + MOST_STATIONS
              + " stations to pool. A station is an id at one place: check that both repeat from"
              + " day to day.");
    }
    variances.addAll(later.variances);
    days += later.days;
    rows += later.rows;
    weight += later.weight;
    mostRows = Math.max(mostRows, later.mostRows);
    for (int k = 0; k < products.length; k++) {
      Dense.add(products[k], 1, later.products[k]);
    }
    Arrays.setAll(least, k -> Math.min(least[k], later.least[k]));
    Arrays.setAll(greatest, k -> Math.max(greatest[k], later.greatest[k]));
  }

  @Override
  public long numbers() {
    return layout == null ? NUMBERS_BEFORE_KNOWN : stations.size() * (40L + 4L * least.length);
  }

  private void agree(Layout other) {
    if (layout == null) {
      layout = other;
      int p = other.covariates().size();
      products = new double[p + 2][p + 2];
      least = new double[p];
      greatest = new double[p];
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    } else if (!layout.equals(other)) {
      throw disagreement();
    }
  }

  static InputException disagreement() {
    return new InputException(
        "The days differ in their covariates, in which of those are optional, or in their kind of"
            + " coordinates. Give all the same.");
  }
}
