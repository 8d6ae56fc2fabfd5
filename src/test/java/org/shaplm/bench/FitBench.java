package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.Shared;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.io.GeoJsonOutline;
import org.shaplm.io.Storage;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** Times whole fits on one thread, and prints seconds. */
public final class FitBench {
  private static final int RUNS = 5;

  private FitBench() {}

  /** Takes {@code thousand}, or a method and a file in which to leave the US day for a peer. */
  public static void main(String[] args) throws IOException {
    System.out.println(
        args[0].equals("thousand") ? thousand() : day(Method.valueOf(args[0]), Path.of(args[1])));
  }

  private static double thousand() {
    List<Simulation> drawn = IntStream.range(0, RUNS).mapToObj(Scenario.paper(1)::draw).toList();
    return Stopwatch.median(
        RUNS, run -> Estimators.fit(drawn.get(run).observations(), FitOptions.defaults()));
  }

  private static double day(Method method, Path copy) throws IOException {
    Shared.Csv day = Shared.csv("data/us-tmax-2017-10/tmax.csv.gz").where("date", "2017-10-05");
    Observations data =
        Observations.geographic(day.numbers("lon"), day.numbers("lat"), day.numbers("tmax_c"))
            .withCovariate("elev_m", day.numbers("elev_m"));
    Outline outline =
        GeoJsonOutline.read(
            new Storage(), Shared.path("data/boundaries/conus_mainland_50m.geojson").toString());
    Points plane = Plane.around(data.points(), true).project(data.points());
    Files.write(
        copy,
        IntStream.range(0, data.size())
            .mapToObj(
                i ->
                    plane.x()[i]
                        + " "
                        + plane.y()[i]
                        + " "
                        + data.covariate(0)[i]
                        + " "
                        + data.response()[i])
            .toList());
    FitOptions options = FitOptions.builder().method(method).build();
    return Stopwatch.median(
        RUNS, run -> Estimators.fit(data, outline, options, TrialRunner.sequential()));
  }
}
