package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Programs;

/** What a GeoTIFF's tags, keys and sidecars say of missing values and of places. */
class TiffMetadataTest {
  private static final Grid PAIR = Rasters.grid("4326", 10, 50, 1, 2, 1);
  private static final double MODIS_PIXEL = 926.625433055833;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-3.402823e+38 | [NaN, 7.0]",
        "-3.40282e+38 | [NaN, 7.0]",
        "-3.4e+38 | [NaN, 7.0]",
        "-3,402823E38 | [NaN, 7.0]",
        "7.0000001 | [-3.4028234663852886E38, NaN]",
        "1.#QNAN | [-3.4028234663852886E38, 7.0]",
        "-1.#IND | [-3.4028234663852886E38, 7.0]",
      })
  void noDataIsReadInAnySpelling(String tag, String values) throws IOException {
    String ours = Double.toString(-Float.MAX_VALUE);
    byte[] bytes = Rasters.encode(PAIR, (x, y) -> x < 11 ? Double.NaN : 7, false);
    String respelled =
        new String(bytes, StandardCharsets.ISO_8859_1)
            .replace(ours, tag + " ".repeat(ours.length() - tag.length()));
    Path file = Files.writeString(folder.resolve("v.tif"), respelled, StandardCharsets.ISO_8859_1);
    assertThat(Arrays.toString(Rasters.read(file, 1))).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK YES",
        "-a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK NO",
        "-a_nodata none -ot Byte -b 1 -b mask -co ALPHA=YES",
        "-co PROFILE=GeoTIFF",
      })
  void masksAndSidecarsHidePixels(String options) {
    Path source = Rasters.write(folder.resolve("a.tif"), PAIR, (x, y) -> x < 11 ? Double.NaN : 7);
    assertThat(Arrays.toString(Rasters.read(translate(source, options), 1)))
        .isEqualTo("[NaN, 7.0]");
  }

  @ParameterizedTest
  @CsvSource({"0, true, MODIS sphere", "300, false, --raster-crs modis"})
  void theModisGridIsKnownByItsPixelsAndCorners(double offGrid, boolean sphere, String warning) {
    Grid grid =
        Rasters.grid(
            "modis", -8400 * MODIS_PIXEL + offGrid, 4800 * MODIS_PIXEL, MODIS_PIXEL, 99, 99);
    Path truth = Rasters.write(folder.resolve("a.tif"), grid, (x, y) -> Math.rint(y / 100));
    Path labelled = translate(truth, "-a_srs ESRI:54008");
    Locations point = new Locations(Crs.LON_LAT, new double[] {-90.5}, new double[] {39.604});
    double onEllipsoid =
        Double.parseDouble(
            Programs.run("gdallocationinfo", "-valonly", "-wgs84", labelled, -90.5, 39.604));
    double onSphere = Rasters.values(truth, RasterSettings.FROM_TAGS, point)[0];
    assertThat(onSphere - onEllipsoid).isGreaterThan(100);
    assertThat(Rasters.values(labelled, RasterSettings.FROM_TAGS, point))
        .containsExactly(sphere ? onSphere : onEllipsoid);
    RasterSeries files = RasterSeries.timeless(List.of(labelled.toString()));
    assertThat(
            new RasterVariable("v", files, RasterSettings.FROM_TAGS, null)
                .warnings(Rasters.STORAGE))
        .singleElement()
        .asString()
        .contains("Earth Engine", warning);
  }

  @Test
  void arcGisNamesTheWebMercatorWithoutItsCode() {
    Path source = Rasters.write(folder.resolve("a.tif"), PAIR, (x, y) -> 1);
    Path esri = translate(source, "-a_srs EPSG:3857 -co GEOTIFF_KEYS_FLAVOR=ESRI_PE");
    assertThat(Rasters.gridOf(esri).crs().definition()).isEqualTo("EPSG:3857");
  }

  @Test
  void aRotatedPoleIsNotTakenForAMissingSystem() {
    Path source = Rasters.write(folder.resolve("a.tif"), PAIR, (x, y) -> 1);
    Path rotated = folder.resolve("rotated.tif");
    String system = "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18 +R=6371229";
    Programs.run("gdalwarp", "-q", "-t_srs", system, source, rotated);
    assertThatThrownBy(() -> Rasters.gridOf(rotated))
        .hasMessageContaining("gdalwarp")
        .hasMessageNotContaining("--raster-crs");
  }

  @ParameterizedTest
  @CsvSource({"gregorian, 2006-07-04T03:00:00", "360_day, null"})
  void aConvertedNetCdfBandKeepsItsTime(String calendar, String time) throws IOException {
    Path file = Rasters.write(folder.resolve("a.tif"), PAIR, (x, y) -> 1);
    Files.writeString(
        folder.resolve("a.tif.aux.xml"),
        """
        <PAMDataset><Metadata><MDI key="time#calendar">%s</MDI>
        <MDI key="time#units">hours since 1900-01-01 00:00:00.0</MDI></Metadata>
        <PAMRasterBand band="1"><Metadata><MDI key="NETCDF_DIM_time">933603</MDI></Metadata>
        </PAMRasterBand></PAMDataset>
        """
            .formatted(calendar));
    try (RasterSource source = RasterFormats.open(file.toString(), null, Rasters.STORAGE)) {
      assertThat(String.valueOf(source.layers().get(0).time())).isEqualTo(time);
    }
  }

  @Test
  void keysBesideACodeAreNotIgnored() {
    Locations feet = centralMeridian(keys(3072, 32633, 3076, 9002));
    assertThat(feet.x(0) * 0.3048).isBetween(499_999.99, 500_000.01);
    assertThat(keys(3072, 32633, 3076, 9001, 2048, 4326).crs().definition())
        .isEqualTo("EPSG:32633");
    Locations ed50 = centralMeridian(keys(3072, 32633, 2048, 4230));
    assertThat(ed50.x(0)).isBetween(500_050.0, 500_090.0);
  }

  @ParameterizedTest
  @CsvSource({
    "2054, 9105, angles in degrees",
    "2051, 8903, prime meridian 8903",
    "3076, 9037, unit of length 9037",
    "2050, 1234, datum 1234",
    "3075, 25, method 25",
  })
  void aKeyThatCannotBeAppliedIsRefusedByName(int key, int value, String cause) {
    assertThatThrownBy(() -> keys(key, value, 3075, 1, 2056, 7030).crs())
        .hasMessageContaining(cause);
  }

  @Test
  void aDatumIsRefusedOnlyForPixelsFinerThanItsShiftIsKnown() {
    Locations point = new Locations(Crs.LON_LAT, new double[] {10.001}, new double[] {49.997});
    Path coarse =
        Rasters.write(
            folder.resolve("a.tif"), Rasters.grid("4230", 10, 50, 0.1, 9, 9), (x, y) -> 1);
    Grid fineGrid = Rasters.grid("4230", 10, 50, 0.001, 9, 9);
    Path fine = Rasters.write(folder.resolve("b.tif"), fineGrid, (x, y) -> 1);
    assertThat(Rasters.values(coarse, RasterSettings.FROM_TAGS, point)).containsExactly(1);
    assertThatThrownBy(() -> Rasters.values(fine, RasterSettings.FROM_TAGS, point))
        .hasMessageContainingAll("b.tif", "EPSG:4230", "gdalwarp");
    assertThat(Rasters.values(fine, RasterSettings.FROM_TAGS, fineGrid.centres(0, 1)))
        .containsOnly(1);
  }

  private static Locations centralMeridian(GeoKeys keys) {
    return new Locations(Crs.LON_LAT, new double[] {15}, new double[] {45}).in(keys.crs());
  }

  /** A projected system, from pairs of a key and its code. */
  private static GeoKeys keys(int... pairs) {
    List<Integer> directory =
        new ArrayList<>(List.of(1, 1, 0, pairs.length / 2 + 1, 1024, 0, 1, 1));
    for (int i = 0; i < pairs.length; i += 2) {
      directory.addAll(List.of(pairs[i], 0, 1, pairs[i + 1]));
    }
    return new GeoKeys(directory.stream().mapToInt(Integer::intValue).toArray(), new double[0], "");
  }

  private Path translate(Path source, String options) {
    Path target = folder.resolve("variant.tif");
    List<Object> command = new ArrayList<>(List.of("gdal_translate", "-q", source, target));
    command.addAll(List.of(options.split(" ")));
    Programs.run(command.toArray());
    return target;
  }
}
