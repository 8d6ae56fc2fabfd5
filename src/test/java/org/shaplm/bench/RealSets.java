package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shaplm.Shared;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.io.GeoJsonOutline;
import org.shaplm.io.Storage;
import org.shaplm.model.Observations;

/** The real data of the accuracy page, as groups with their folds. */
final class RealSets {
  /** Rows whose fold is negative are never held out. */
  record Day(String name, Observations data, int[] fold) {}

  private RealSets() {}

  /** Five tenths of the stations are held out in turn. One alone could not rank close rivals. */
  static List<Day> us(List<Integer> days, boolean morning) {
    Shared.Csv month = Shared.csv("data/us-tmax-2017-10/tmax.csv.gz");
    List<Day> all = new ArrayList<>();
    for (int number : days) {
      String date = "2017-10-%02d".formatted(number);
      Shared.Csv day = month.where("date", date);
      Observations data = geographic(day, "tmax_c").withCovariate("elev_m", day.numbers("elev_m"));
      if (morning) {
        double[] early =
            day.text("obs_time").stream()
                .mapToInt(time -> time.isEmpty() ? 0 : Integer.parseInt(time))
                .mapToDouble(time -> time >= 400 && time <= 1100 ? 1 : 0)
                .toArray();
        data = data.withCovariate("morning", early);
      }
      all.add(
          new Day(
              date,
              data,
              IntStream.range(0, data.size())
                  .map(i -> Math.floorMod(i - number, 10))
                  .map(tenth -> tenth % 2 == 0 ? tenth / 2 : -1)
                  .toArray()));
    }
    return all;
  }

  /** Those days of every month, with row i in fold i mod 10. */
  static List<Day> croatia(List<Integer> days) {
    Shared.Csv year =
        Shared.csv("data/croatia-2006/temp_lst.csv.gz").having("tmean_c").having("lst_day_c");
    List<Day> all = new ArrayList<>();
    for (int month = 1; month <= 12; month++) {
      for (int number : days) {
        String date = "2006-%02d-%02d".formatted(month, number);
        Shared.Csv day = year.where("date", date);
        Observations data =
            geographic(day, "tmean_c")
                .withCovariate("lst", day.numbers("lst_day_c"))
                .withCovariate("dem", day.numbers("dem_m"));
        all.add(new Day(date, data, IntStream.range(0, data.size()).map(i -> i % 10).toArray()));
      }
    }
    return all;
  }

  static List<Day> world() {
    Shared.Csv day = Shared.csv("data/world-2011-07-05/tmean.csv.gz");
    return List.of(
        new Day(
            "world",
            geographic(day, "tmean_c").withCovariate("elev_m", day.numbers("elev_m")),
            given(day)));
  }

  static List<Day> gaps() {
    Shared.Csv scene = Shared.csv("data/lst-gaps-2016/lst.csv.gz");
    return List.of(new Day("gaps", geographic(scene, "lst_c"), given(scene)));
  }

  static Outline outline(String name) {
    return GeoJsonOutline.read(
        new Storage(), Shared.path("data/boundaries/" + name + ".geojson").toString());
  }

  /** For the peers: with longitude and latitude, and with x and y in km on our own plane. */
  static void write(List<Day> days, Path file) throws IOException {
    List<String> header =
        new ArrayList<>(List.of("day", "fold", "lon", "lat", "x", "y", "response"));
    header.addAll(days.get(0).data().covariateNames());
    List<String> lines = new ArrayList<>(List.of(String.join(",", header)));
    for (Day day : days) {
      Observations data = day.data();
      Plane plane = Plane.around(data.points(), true);
      Points flat = plane.project(data.points());
      for (int i = 0; i < data.size(); i++) {
        List<Object> cells =
            new ArrayList<>(
                List.of(
                    day.name(),
                    day.fold()[i],
                    data.points().x()[i],
                    data.points().y()[i],
                    plane.scale() * flat.x()[i],
                    plane.scale() * flat.y()[i],
                    data.response()[i]));
        for (int k = 0; k < data.covariateCount(); k++) {
          cells.add(data.covariate(k)[i]);
        }
        lines.add(cells.stream().map(String::valueOf).collect(Collectors.joining(",")));
      }
    }
    Files.write(file, lines);
  }

  private static Observations geographic(Shared.Csv rows, String response) {
    return Observations.geographic(
        rows.numbers("lon"), rows.numbers("lat"), rows.numbers(response));
  }

  private static int[] given(Shared.Csv rows) {
    return Arrays.stream(rows.integers("test")).map(test -> test - 1).toArray();
  }
}
