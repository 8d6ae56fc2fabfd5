package org.shaplm.io;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Observations;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** Writes simulated days at fixed sites as a table for {@code fit}, its truth and its outline. */
@Internal
public record SimulationFiles(Scenario scenario, int days, long seed, TableFormat format) {
  public static final String BOUNDARY = "boundary.geojson";
  private static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);

  public String data() {
    return "data" + format.extension();
  }

  public String truth() {
    return "truth" + format.extension();
  }

  public List<String> covariates() {
    return IntStream.rangeClosed(1, scenario.covariates()).mapToObj(k -> "x" + k).toList();
  }

  /** Writes the three files into a folder, with one day in memory at a time. */
  public void write(Storage storage, String folder) {
    storage.write(Storage.join(folder, BOUNDARY), geoJson(scenario.layout().outline())::write);
    storage.write(
        Storage.join(folder, data()),
        dataOut ->
            storage.write(
                Storage.join(folder, truth()),
                truthOut -> {
                  try (TableWriter data = format.open(dataOut, dataColumns());
                      TableWriter truth = format.open(truthOut, truthColumns())) {
                    writeDays(data, truth);
                  }
                }));
  }

  private void writeDays(TableWriter data, TableWriter truth) throws IOException {
    SplittableRandom seeds = new SplittableRandom(seed);
    for (int day = 0; day < days; day++) {
      Simulation drawn = scenario.draw(seed, day == 0 ? seed : seeds.nextLong());
      Observations rows = drawn.observations();
      String date = FIRST_DAY.plusDays(day).toString();
      for (int i = 0; i < rows.size(); i++) {
        data.integer(i + 1L)
            .text(date)
            .number(rows.points().x()[i])
            .number(rows.points().y()[i])
            .number(rows.response()[i]);
        truth.integer(i + 1L).text(date).number(drawn.intercept()[i]);
        for (int k = 0; k < rows.covariateCount(); k++) {
          data.number(rows.covariate(k)[i]);
          truth.number(drawn.beta()[k][i]).integer(drawn.labels()[k][i] + 1L);
        }
        data.endRow();
        truth.endRow();
      }
    }
  }

  private List<Column> dataColumns() {
    List<Column> columns = new ArrayList<>(List.of(Column.integer("site"), Column.text("date")));
    List.of("s1", "s2", "y").forEach(name -> columns.add(Column.number(name)));
    covariates().forEach(name -> columns.add(Column.number(name)));
    return columns;
  }

  private List<Column> truthColumns() {
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.integer("site"), Column.text("date"), Column.number("intercept")));
    for (String name : covariates()) {
      columns.addAll(List.of(Column.number("beta_" + name), Column.integer("cluster_" + name)));
    }
    return columns;
  }

  private static Fields geoJson(Outline outline) {
    return new Fields()
        .put("type", "MultiPolygon")
        .put(
            "coordinates",
            outline.polygons().stream()
                .map(rings -> rings.stream().map(SimulationFiles::positions).toList())
                .toList());
  }

  private static List<double[]> positions(double[] ring) {
    List<double[]> positions = new ArrayList<>();
    for (int i = 0; i < ring.length; i += 2) {
      positions.add(Arrays.copyOfRange(ring, i, i + 2));
    }
    if (!Arrays.equals(positions.get(0), positions.get(positions.size() - 1))) {
      positions.add(positions.get(0));
    }
    return positions;
  }
}
