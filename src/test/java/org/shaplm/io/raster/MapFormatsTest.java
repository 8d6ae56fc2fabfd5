package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Programs;
import org.shaplm.io.CalendarTime;
import org.shaplm.model.Predictor;

/** GDAL and xarray judge the cloud-optimised GeoTIFFs and the cubes that we write. */
class MapFormatsTest {
  private static final String CHECK_TIFF =
      """
      import sys, numpy as np
      from osgeo import gdal
      from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate
      tiff = gdal.Open(sys.argv[1])
      assert validate(tiff, full_check=True)[:2] == ([], []), validate(tiff, full_check=True)
      assert tiff.GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") == "COG"
      band = tiff.GetRasterBand(2)
      whole, half = (np.ma.masked_equal(level.ReadAsArray(), band.GetNoDataValue())
                     for level in (band, band.GetOverview(0)))
      index = np.arange(whole.size).reshape(whole.shape)
      assert (whole.mask == (index % 5 == 0)).all() and (whole == index).all()
      fours = whole[:-1, :-1].reshape(half.shape[0] - 1, 2, -1, 2)
      summary = fours.mean((1, 3)) if whole.dtype.kind == "f" else fours.min((1, 3))
      assert np.allclose(half[:-1, :-1], summary) and half[-1, -1] == whole[-1, -1]
      print(band.GetOverviewCount(), band.GetDescription())
      """;

  private static final String CHECK_CUBE =
      """
      import sys, numpy as np, xarray
      from osgeo import gdal, osr
      for folder in sys.argv[1:]:
          tiff, cube = gdal.Open(folder + "/predictions/b.tif"), gdal.Open(folder + "/maps.nc")
          assert np.allclose(cube.GetGeoTransform(), tiff.GetGeoTransform()), folder
          assert (cube.GetRasterBand(1).ReadAsArray() == tiff.ReadAsArray()).all()
          systems = [raster.GetSpatialRef() for raster in (cube, tiff)]
          corner = tiff.GetGeoTransform()[::3]
          moved = osr.CoordinateTransformation(*systems).TransformPoint(*corner)[:2]
          assert np.allclose(moved, corner, 0, 1e-6 if systems[0].IsGeographic() else 0.1), (folder, moved)
          assert systems[0].GetAuthorityCode(None) == systems[1].GetAuthorityCode(None), folder
          maps = xarray.open_dataset(folder + "/maps.nc").prediction
          assert np.isnan(maps[1]).all() and (maps[0] == tiff.ReadAsArray()).all()
          print(*(str(step)[:16] for step in maps[maps.dims[0]].values))
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"false, false", "true, true"})
  void aMapIsCloudOptimisedAndItsOverviewsSummariseIt(boolean integers, boolean big)
      throws IOException {
    Grid grid = Rasters.grid("EPSG:32633", 5e5, 5e6, 100, 601, 523);
    GeoTiffEncoder encoder = new GeoTiffEncoder(grid, List.of("a", "b"), integers);
    TilePyramid pyramid = new TilePyramid(encoder);
    int stripPixels = GeoTiffEncoder.stripRows(grid) * grid.width();
    try (OutputStream out = Files.newOutputStream(folder.resolve("tiles"))) {
      for (int first = 0; first < 601 * 523; first += stripPixels) {
        int start = first;
        double[][] bands = new double[2][Math.min(stripPixels, 601 * 523 - first)];
        Arrays.setAll(bands[1], i -> (start + i) % 5 == 0 ? Double.NaN : start + i);
        pyramid.add(encoder.strip(bands), out);
      }
    }
    Path map = folder.resolve("map.tif");
    try (FSDataInputStream tiles = Rasters.STORAGE.open(folder + "/tiles");
        OutputStream out = Files.newOutputStream(map)) {
      new CloudOptimisedTiff(encoder, pyramid, big).write(tiles, out);
    }
    assertThat(Programs.python("osgeo_utils", "-c", CHECK_TIFF, map)).isEqualTo("2 b\n");
  }

  @Test
  void aCubeHoldsTheMapsWithTheirSystemAndTimes() {
    List<String> systems =
        List.of(
            "EPSG:4326",
            "EPSG:4269",
            "EPSG:32633",
            "EPSG:3857",
            "EPSG:2263",
            "EPSG:3413",
            "EPSG:27700",
            "EPSG:28992",
            "+proj=sinu +R=6371007.181",
            "+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +datum=WGS84",
            "+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 +datum=NAD83");
    List<String> steps =
        List.of(
            "2020-06-02 2020-06-01", "2020-07 2020-06", "2020-06-01T15:00+02:00 2020-06-01T12:00Z");
    List<Object> arguments = new ArrayList<>(List.of("-c", CHECK_CUBE));
    for (int k = 0; k < systems.size(); k++) {
      Path output = folder.resolve("cube" + k);
      Path plain =
          Rasters.write(
              output.resolve("plain.tif"), Rasters.grid("4326", 10, 50, 2, 7, 5), (x, y) -> 0);
      Path placed = output.resolve("placed.tif");
      Programs.run("gdal_translate", "-a_srs", systems.get(k), plain, placed);
      Grid grid = Rasters.gridOf(placed);
      Rasters.write(output.resolve("predictions/a.tif"), grid, (x, y) -> Double.NaN);
      Rasters.write(output.resolve("predictions/b.tif"), grid, (x, y) -> 100 * x + y);
      List<MapCube.Step> maps =
          k < steps.size()
              ? List.of(
                  new MapCube.Step("a", "", CalendarTime.parse(steps.get(k).split(" ")[0])),
                  new MapCube.Step("b", "", CalendarTime.parse(steps.get(k).split(" ")[1])))
              : List.of(new MapCube.Step("b", "north", null), new MapCube.Step("a", "süd", null));
      MapPlan plan =
          new MapPlan(grid, List.of(), grid.crs(), List.of(MapLayer.PREDICTION), Predictor.BLENDED);
      MapCube.write(new MapFiles(Rasters.STORAGE, plan, output.toString(), ""), maps);
      arguments.add(output);
      assertThat(
              Rasters.values(
                  output.resolve(MapCube.FILE), RasterSettings.FROM_TAGS, grid.centres(0, 5)))
          .as(systems.get(k))
          .containsExactly(Rasters.read(output.resolve("predictions/b.tif"), 1), within(0.0));
    }
    assertThat(
            Programs.python("osgeo, xarray, netCDF4", arguments.toArray())
                .lines()
                .filter(line -> !line.contains("Warning")))
        .startsWith(
            "2020-06-01T00:00 2020-06-02T00:00",
            "2020-06-01T00:00 2020-07-01T00:00",
            "2020-06-01T12:00 2020-06-01T13:00",
            "north süd")
        .hasSize(systems.size());
  }
}
