package org.shaplm.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shaplm.Internal;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Station;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Storage;
import org.shaplm.report.PeriodSection;

/** The tables that only a pooled fit has. Each day's record is read as it is needed. */
@Internal
public final class PoolTables {
  public static final String PERIODS = "periods.csv";
  public static final String STATIONS = "stations.csv";
  public static final String SLOPES = "slopes.csv";

  private static final List<String> SLOPE_COLUMNS =
      List.of("coefficient", "conditional_se", "conditional_lower_95", "conditional_upper_95");

  private final FitFolder folder;
  private final PooledFit pooled;
  private final Map<String, Group> groups;

  public PoolTables(FitFolder folder, PooledFit pooled, List<Group> groups) {
    this.folder = folder;
    this.pooled = pooled;
    this.groups = groups.stream().collect(Collectors.toMap(Group::name, group -> group));
  }

  public void write() {
    Storage storage = folder.storage();
    storage.write(Storage.join(folder.root(), PERIODS), this::writePeriods);
    storage.write(Storage.join(folder.root(), STATIONS), this::writeStations);
    storage.write(Storage.join(folder.root(), SLOPES), this::writeSlopes);
    if (folder.plan().splits() > 0) {
      PeriodTestTables tests = new PeriodTestTables(pooled);
      storage.write(Storage.join(folder.root(), PeriodTestTables.CLUSTERS), tests::writeClusters);
      storage.write(Storage.join(folder.root(), PeriodTestTables.CONTRASTS), tests::writeContrasts);
    }
  }

  /** For the report's index. */
  public PeriodSection section() {
    boolean clipOnly = Boolean.FALSE.equals(folder.plan().options().barrier());
    return new PeriodSection(
        pooled,
        period ->
            period.days().stream()
                .flatMap(day -> clusters(day).stream())
                .map(PoolTables::slope)
                .toList(),
        clipOnly);
  }

  private static PeriodSection.Slope slope(Map<String, String> row) {
    ToDoubleFunction<String> number = column -> Double.parseDouble(row.getOrDefault(column, ""));
    return new PeriodSection.Slope(
        row.getOrDefault("group", ""),
        row.getOrDefault("covariate", ""),
        (int) number.applyAsDouble("cluster"),
        number.applyAsDouble("coefficient"),
        number.applyAsDouble("conditional_lower_95"),
        number.applyAsDouble("conditional_upper_95"));
  }

  /**
   * None for a day that did without an optional covariate: its other slopes are another model's.
   */
  private List<Map<String, String>> clusters(String day) {
    List<Map<String, String>> rows =
        folder.read(Objects.requireNonNull(groups.get(day))).clusters();
    long covariates = rows.stream().map(row -> row.get("covariate")).distinct().count();
    return covariates == pooled.covariates().size() ? rows : List.of();
  }

  private void writePeriods(OutputStream out) throws IOException {
    List<String> header = new ArrayList<>(List.of("period", "first", "last", "days"));
    pooled.covariates().forEach(name -> header.addAll(List.of("kind_" + name, "clusters_" + name)));
    Map<String, double[]> tests =
        folder.plan().splits() > 0 ? new PeriodRates(pooled).columns() : Map.of();
    header.addAll(tests.keySet());
    try (CsvWriter csv = new CsvWriter(out, header)) {
      int row = 0;
      for (Period period : pooled.periods()) {
        List<String> days = period.days();
        csv.text(period.name())
            .text(days.get(0))
            .text(days.get(days.size() - 1))
            .integer(days.size());
        for (int k = 0; k < period.kinds().size(); k++) {
          csv.text(period.kinds().get(k).word()).integer(period.clusters(k));
        }
        for (double[] column : tests.values()) {
          csv.optional(column[row]);
        }
        row++;
        csv.endRow();
      }
    }
  }

  private void writeStations(OutputStream out) throws IOException {
    FitColumns columns = folder.plan().columns();
    List<Column> given =
        List.of(
            Column.text(Objects.requireNonNull(columns.id())),
            Column.number(columns.x()),
            Column.number(columns.y()));
    List<Column> added =
        Stream.of(
                "days",
                "first",
                "last",
                "effect",
                "effect_se",
                "noise_sd",
                "noise_ratio",
                "suspect")
            .map(Column::text)
            .toList();
    try (CsvWriter csv =
        new CsvWriter(out, Column.join(given, added).stream().map(Column::name).toList())) {
      for (Station station : pooled.allStations()) {
        csv.text(station.id()).number(station.x()).number(station.y());
        csv.integer(station.days()).text(station.first()).text(station.last());
        csv.number(station.effect()).number(station.standardError());
        csv.number(station.noise()).number(station.noiseRatio()).text(station.fault()).endRow();
      }
    }
  }

  /** Each cluster's days lie together, ready to be plotted. */
  private void writeSlopes(OutputStream out) throws IOException {
    List<String> copied = new ArrayList<>(List.of("covariate", "cluster", "group"));
    copied.addAll(SLOPE_COLUMNS);
    try (CsvWriter csv =
        new CsvWriter(out, Stream.concat(Stream.of("period"), copied.stream()).toList())) {
      for (Period period : pooled.periods()) {
        Map<List<String>, List<Map<String, String>>> series = new LinkedHashMap<>();
        for (String day : period.days()) {
          for (Map<String, String> row : clusters(day)) {
            List<String> cluster =
                List.of(row.getOrDefault("covariate", ""), row.getOrDefault("cluster", ""));
            series.computeIfAbsent(cluster, unused -> new ArrayList<>()).add(row);
          }
        }
        for (Map<String, String> row : series.values().stream().flatMap(List::stream).toList()) {
          csv.text(period.name());
          copied.forEach(column -> csv.text(row.getOrDefault(column, "")));
          csv.endRow();
        }
      }
    }
  }
}
