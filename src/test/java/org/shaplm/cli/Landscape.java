package org.shaplm.cli;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.shaplm.io.raster.Crs;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.Rasters;
import org.shaplm.io.vector.VectorFiles;

/**
 * Made-up downloads in a folder: stations.csv, outline.geojson with a lake, a static dem.tif in
 * degrees, and in lst/ two UTM tiles a day, in kelvin and with a cloud.
 */
final class Landscape {
  static final LocalDate FIRST_DAY = LocalDate.of(2020, 6, 1);
  static final String CRS = "EPSG:32633";
  static final int SITES = 150;
  static final Grid GRID = Rasters.grid(CRS, 480_000, 5_120_000, 500, 400, 300);

  private Landscape() {}

  /** Constant within each pixel of the grid, so that a station sees what its pixel stores. */
  static double lst(double x, double y, int day) {
    double column = Math.floor(x / 500);
    double row = Math.floor(y / 500);
    return isCloud(x, y)
        ? Double.NaN
        : Math.rint(8 * Math.sin(column * 0.7 + day) + 8 * Math.cos(row * 1.3));
  }

  static boolean isCloud(double x, double y) {
    return x > 610_000 && x < 630_000 && y > 5_060_000 && y < 5_080_000;
  }

  static double slope(double x) {
    return x < 560_000 ? 0.9 : 0.3;
  }

  static double dem(double lon, double lat) {
    return (Math.floorMod((long) (lon * 20) * 7 + (long) (lat * 20) * 3, 10)) * 100;
  }

  static double temperature(double x, double lst, double dem) {
    return 12 + slope(x) * lst - 0.006 * dem;
  }

  static void write(Path folder, int days) {
    Rasters.write(
        folder.resolve("dem.tif"), Rasters.grid("EPSG:4326", 14, 47, 0.05, 80, 60), Landscape::dem);
    Stations.writeText(
        folder.resolve("outline.geojson"),
        "{\"type\":\"Polygon\",\"coordinates\":[[[15,45],[17,45],[17,46],[15,46],[15,45]],"
            + "[[15.3,45.3],[15.3,45.5],[15.5,45.5],[15.5,45.3],[15.3,45.3]]]}");
    Random random = new Random(5);
    Locations lonLat =
        new Locations(
            Crs.LON_LAT,
            random.doubles(SITES, 15, 17).toArray(),
            random.doubles(SITES, 45, 46).toArray());
    Locations utm = lonLat.in(Crs.parse(CRS));
    StringBuilder table = new StringBuilder("station,date,lon,lat,x,y,temp\n");
    for (int day = 0; day < days; day++) {
      writeTiles(folder, day);
      for (int i = 0; i < SITES; i++) {
        double lst = lst(utm.x(i), utm.y(i), day);
        double mean =
            temperature(utm.x(i), Double.isNaN(lst) ? 0 : lst, dem(lonLat.x(i), lonLat.y(i)));
        String id = String.format(Locale.ROOT, "%04d", i);
        table
            .append(
                Stations.line(
                    id,
                    FIRST_DAY.plusDays(day),
                    lonLat.x(i),
                    lonLat.y(i),
                    utm.x(i),
                    utm.y(i),
                    mean + 0.1 * random.nextGaussian()))
            .append('\n');
      }
    }
    Stations.writeText(folder.resolve("stations.csv"), table.toString());
  }

  /**
   * Has GDAL add stations.shp.zip and stations.geojson in degrees, and stations.gpkg, outline.gpkg
   * and outline.shp in Europe's equal-area system.
   */
  static void writeVectors(Path folder) {
    String projected = "-s_srs EPSG:4326 -t_srs EPSG:3035";
    Path stations = folder.resolve("stations.csv");
    VectorFiles.points(stations, folder.resolve("stations.shp.zip"), "");
    VectorFiles.points(stations, folder.resolve("stations.geojson"), "");
    VectorFiles.points(stations, folder.resolve("stations.gpkg"), projected);
    for (String name : List.of("outline.gpkg", "outline.shp")) {
      VectorFiles.convert(
          folder.resolve("outline.geojson"), folder.resolve(name), "-segmentize 0.01 " + projected);
    }
  }

  private static void writeTiles(Path folder, int day) {
    for (int tile = 0; tile < 2; tile++) {
      Rasters.write(
          folder.resolve("lst/lst_" + FIRST_DAY.plusDays(day) + "_h" + tile + ".tif"),
          Rasters.grid(CRS, 480_000 + 100_000 * tile, 5_120_000, 500, 200, 300),
          (x, y) -> lst(x, y, day) + 273.15);
    }
  }

  /** The words of a command, with each @ standing for the folder. */
  static Object[] words(Object folder, String line) {
    List<String> words = new ArrayList<>();
    for (String word : line.strip().split("\\s+")) {
      words.add(word.replace("@", folder.toString()));
    }
    return words.toArray();
  }

  static Outcome run(Object folder, String line) {
    return Outcome.of(words(folder, line));
  }
}
