package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Programs;

class BilinearTest {
  @TempDir Path folder;

  private static RasterSeries series(Path... tiles) {
    return RasterSeries.timeless(Arrays.stream(tiles).map(Path::toString).toList());
  }

  private static double[] sample(RasterSeries files, QualityMask mask, Locations points) {
    RasterSettings settings = new RasterSettings(1, null, null, null, false, null, List.of(), true);
    try (RasterSampler sampler =
        new RasterSampler(
            new RasterVariable("v", files, settings, mask), (LocalDate) null, Rasters.STORAGE)) {
      double[] values = new double[points.size()];
      Arrays.setAll(values, sampler.sample(points)::value);
      return values;
    }
  }

  @Test
  void agreesWithGdalwarpAlsoBesideGapsAndEdges() {
    Random random = new Random(2);
    Path coarse =
        Rasters.write(
            folder.resolve("coarse.tif"),
            Rasters.grid("EPSG:4326", 14, 47, 0.25, 12, 9),
            (x, y) -> random.nextInt(8) == 0 ? Double.NaN : random.nextDouble(30));
    Path fine = folder.resolve("fine.tif");
    Programs.run(
        "gdalwarp",
        "-r",
        "bilinear",
        "-et",
        0,
        "-t_srs",
        "EPSG:32633",
        "-tr",
        3001,
        3001,
        coarse,
        fine);
    Grid grid = Rasters.gridOf(fine);
    double[] ours = sample(series(coarse), null, grid.centres(0, grid.height()));
    double[] theirs = Rasters.read(fine, 1);
    assertThat(Arrays.stream(theirs).filter(Double::isFinite).count()).isGreaterThan(4000);
    assertThat(ours).containsExactly(theirs, within(1e-4));
  }

  @Test
  void itCrossesTilesAndTheSeamOfAGlobalGridButTakesNoMaskedPixel() {
    Grid west = Rasters.grid("EPSG:4326", 0, 90, 90, 2, 2);
    Grid east = Rasters.grid("EPSG:4326", 180, 90, 90, 2, 2);
    RasterSeries tiles =
        series(
            Rasters.write(folder.resolve("a.tif"), west, (x, y) -> x),
            Rasters.write(folder.resolve("b.tif"), east, (x, y) -> x));
    Locations points = new Locations(Crs.LON_LAT, new double[] {170, -10}, new double[] {5, 5});
    assertThat(sample(tiles, null, points))
        .containsExactly(new double[] {170, 315 - 270 * 35 / 90.0}, within(1e-9));
    Path bad =
        Rasters.write(
            folder.resolve("quality.tif"),
            Rasters.grid("EPSG:4326", 0, 90, 90, 4, 2),
            (x, y) -> x == 225 ? 1 : 0);
    assertThat(sample(tiles, new QualityMask(series(bad), 0, 1, Set.of(0L)), points)[0])
        .isEqualTo(135);
  }
}
