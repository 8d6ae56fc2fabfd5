package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.Programs;
import org.shaplm.Shared;

/** Reads what GDAL writes, and has GDAL read what we write. */
class GdalAgreementTest {
  private static final Grid GRID = Rasters.grid("EPSG:4326", 14, 47, 0.005, 531, 601);

  @TempDir Path folder;

  @Test
  void matchesTheReferenceSamplesExactly() {
    Shared.Csv all = Shared.csv("reference/raster/samples.csv");
    assertThat(all.rows()).hasSize(135);
    for (String file : Set.copyOf(all.text("file"))) {
      Shared.Csv expected = all.where("file", file);
      Locations points =
          new Locations(Crs.LON_LAT, expected.numbers("lon"), expected.numbers("lat"));
      Path path = Shared.path("data/" + file);
      RasterSettings raw = RasterSettings.FROM_TAGS.forQuality();
      assertThat(Rasters.values(path, raw, points))
          .as(file)
          .containsExactly(expected.numbers("stored"));
      RasterSettings celsius =
          file.startsWith("modis")
              ? new RasterSettings(1, null, null, null, true, null)
              : new RasterSettings(1, 0.02, null, 0.0, true, null);
      double[] degrees =
          expected.text("celsius").stream()
              .mapToDouble(c -> c.isEmpty() ? Double.NaN : Double.parseDouble(c))
              .toArray();
      assertThat(Arrays.toString(Rasters.values(path, celsius, points)))
          .as(file)
          .isEqualTo(Arrays.toString(degrees));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 255, -ot Byte",
    "0, 255, -ot Byte -co COMPRESS=PACKBITS",
    "0, 255, -ot Byte -co PHOTOMETRIC=MINISWHITE",
    "0, 255, -ot Byte -co COMPRESS=LZW -co PREDICTOR=2 -co TILED=YES",
    "-32000, 32000, -ot Int16 -co COMPRESS=LZW -co PREDICTOR=2",
    "-32000, 32000, -ot Int16 -co COMPRESS=DEFLATE -co TILED=YES -co ENDIANNESS=BIG",
    "0, 65535, -ot UInt16 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co BLOCKYSIZE=601",
    "0, 65535, -ot UInt16 -co BIGTIFF=YES -co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=16",
    "-2e9, 2e9, -ot Int32 -co COMPRESS=LZW -co PREDICTOR=2",
    "0, 4e9, -ot UInt32 -co COMPRESS=DEFLATE",
    "-500, 500, -ot Float32 -co COMPRESS=LZW",
    "-500, 500, -ot Float32 -co COMPRESS=LZW -co PREDICTOR=2",
    "-500, 500, -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3",
    "-500, 500, -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES",
    "-500, 500, -ot Float32 -of COG",
    "-500, 500, -ot Float32 -mo AREA_OR_POINT=Point",
    "-500, 500, -ot Float64 -co COMPRESS=LZW -co TILED=YES",
    "-500, 500, -ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3",
    "-500, 500, -ot Float32 -b mask -b 1 -co COMPRESS=LZW",
    "-500, 500, -ot Int16 -b mask -b mask -b 1 -co COMPRESS=LZW -co PREDICTOR=2",
    "0, 255, -ot Byte -b mask -b mask -b 1 -co TILED=YES",
    "0, 9000, -ot UInt16 -b 1 -b mask -co INTERLEAVE=BAND -co COMPRESS=DEFLATE",
    "-500, 500, -ot Int16 -b 1 -b mask -co INTERLEAVE=BAND -co TILED=YES",
    "-500, 500, -ot Float32 -b 1 -b mask -b mask -b mask -b mask -co INTERLEAVE=BAND",
    "-500, 500, -ot Float32 -b 1 -b mask -b mask -b mask -b mask",
    "-500, 500, -ot Float64 -b mask -b 1 -co INTERLEAVE=BAND -co COMPRESS=LZW -co PREDICTOR=3",
    "-500, 500, -ot Float32 -b mask -b mask -b mask -b mask -b 1 -co COMPRESS=LZW -co PREDICTOR=3",
    "-2e9, 2e9, -ot Int64 -b mask -b 1 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co ENDIANNESS=BIG",
    "-32000, 32000, -ot Int16 -co COMPRESS=ZSTD -co PREDICTOR=2",
    "-500, 500, -ot Float32 -of COG -co COMPRESS=ZSTD -co PREDICTOR=YES",
    "0, 3, -ot Byte -co COMPRESS=LZW -co BLOCKYSIZE=601",
    "-500, 500, -ot Float32 -co PROFILE=BASELINE",
  })
  void readsEveryPixelOfEachEncoding(double low, double high, String options) {
    Random random = new Random(1);
    // Even values, since GDAL rounds large odd floats up when it makes integers of them.
    Path source =
        Rasters.write(
            folder.resolve("source.tif"),
            GRID,
            (x, y) -> 2 * Math.floor(random.nextDouble(low, high) / 2));
    Path variant = translate(source, "-a_nodata none " + options);
    int band = options.split("-b 1", -1)[0].split("-b mask", -1).length;
    double[] read =
        Rasters.values(
            variant,
            new RasterSettings(band, null, null, null, false, null),
            GRID.centres(0, GRID.height()));
    assertThat(Arrays.mismatch(read, Rasters.read(source, 1))).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EPSG:32633",
        "EPSG:3035",
        "EPSG:3857",
        "EPSG:3765",
        "EPSG:4258",
        "+proj=sinu +R=6371007.181",
        "+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=10 +ellps=WGS84",
        "+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=20 +datum=WGS84",
        "+proj=laea +lat_0=45 +lon_0=12 +x_0=1000 +R=6370997",
        "+proj=tmerc +lon_0=16 +k=0.9 +x_0=200000 +datum=NAD83 +units=us-ft",
        "+proj=sinu +datum=WGS84",
        "+proj=longlat +ellps=intl +pm=paris",
        "+proj=utm +zone=33 +ellps=GRS80",
        "+proj=utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121",
        "+proj=tmerc +lon_0=15 +k=0.9999 +x_0=5500000 +ellps=bessel +towgs84=682,-203,480",
        "+proj=tmerc +lon_0=32 +x_0=900 +ellps=bessel +pm=ferro +to_meter=2.5",
        "+proj=aea +lat_1=30 +lat_2=0 +lon_0=25 +datum=WGS84",
        "+proj=lcc +lat_1=30 +lat_2=0 +lat_0=15 +lon_0=8 +datum=WGS84",
        "+proj=lcc +lat_1=45 +lat_0=45 +lon_0=8 +k_0=0.99 +datum=WGS84 +units=km",
        "+proj=merc +lat_ts=40 +lon_0=8 +R=6371229",
        "+proj=merc +k=0.9 +datum=WGS84",
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6370040",
        "+proj=stere +lat_0=90 +k=0.97 +lon_0=10 +datum=WGS84",
        "+proj=sterea +lat_0=46 +lon_0=25 +k=0.99 +y_0=500000 +ellps=krass",
        "+proj=omerc +lat_0=45 +lonc=15 +alpha=40 +gamma=30 +x_0=7000 +datum=WGS84",
        "+proj=omerc +lat_0=45 +lonc=15 +alpha=40 +gamma=30 +no_uoff +datum=WGS84",
        "+proj=somerc +lat_0=46 +lon_0=14 +x_0=7000 +ellps=bessel",
        "+proj=cea +lat_ts=30 +datum=WGS84",
        "+proj=eqc +lat_ts=30 +lat_0=5 +datum=WGS84",
        "+proj=aeqd +lat_0=53 +lon_0=24 +x_0=5837287 +datum=WGS84",
        "+proj=cass +lat_0=45 +lon_0=15 +datum=WGS84",
        "+proj=poly +lat_0=30 +lon_0=10 +datum=WGS84",
        "+proj=stere +lat_0=40 +lon_0=10 +datum=WGS84",
        "+proj=robin +lon_0=10 +datum=WGS84",
      })
  void findsThePixelThatGdalFinds(String crs) {
    Random random = new Random(2);
    Path source = Rasters.write(folder.resolve("source.tif"), GRID, (x, y) -> random.nextInt(9999));
    Path warped = folder.resolve("warped.tif");
    Programs.run("gdalwarp", "-q", "-ts", 200, 200, "-t_srs", crs, source, warped);
    Locations points =
        new Locations(
            Crs.LON_LAT,
            random.doubles(200, 14.1, 16.5).toArray(),
            random.doubles(200, 44.1, 46.9).toArray());
    assertThat(Rasters.values(warped, RasterSettings.FROM_TAGS, points))
        .containsExactly(locate(warped, points));

    Path copy = Rasters.write(folder.resolve("copy.tif"), Rasters.gridOf(warped), (x, y) -> 1);
    assertThat(placement(copy)).isEqualTo(placement(warped));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void gdalReadsWhatWeWrite(boolean bigTiff) throws IOException {
    Grid turned =
        new Grid(300, 400, new double[] {1.1e6, 900, 80, 5.2e6, 60, -900}, GeoKeys.named("modis"));
    Path file =
        Files.write(
            folder.resolve("ours.tif"),
            Rasters.encode(turned, (x, y) -> Math.rint(x + y), bigTiff));
    Locations points = turned.centres(250, 1).in(Crs.LON_LAT);
    double[] expected = Arrays.copyOfRange(Rasters.read(file, 1), 250 * 300, 251 * 300);
    assertThat(locate(file, points)).containsExactly(expected);
    assertThat(Programs.run("gdalinfo", file))
        .contains("Description = a<b&c", "NoData Value=-3.4028235e+38")
        .doesNotContain("Warning", "ERROR");
  }

  @Test
  void takesScaleOffsetAndNoDataFromTags() {
    Path source =
        Rasters.write(
            folder.resolve("source.tif"), Rasters.grid("4326", 0, 1, 1, 3, 1), (x, y) -> x - 1.5);
    Path tagged = translate(source, "-ot Int16 -a_scale 0.1 -a_offset 0.2 -a_nodata 0");
    assertThat(Arrays.toString(Rasters.read(tagged, 1))).isEqualTo("[0.1, NaN, 0.3]");
  }

  @ParameterizedTest
  @CsvSource({
    "-co COMPRESS=LERC, compression",
    "-ot CFloat32, samples",
    "-co PROFILE=BASELINE --config GDAL_PAM_ENABLED NO, not georeferenced",
    "-a_srs ESRI:54009, World_Mollweide",
    "-of HFA, not a TIFF",
  })
  void refusesWhatItCannotReadWithARemedy(String options, String cause) {
    Path variant =
        translate(Rasters.write(folder.resolve("source.tif"), GRID, (x, y) -> 1), options);
    assertThatThrownBy(() -> Rasters.read(variant, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("variant.tif", cause, "gdal");
  }

  @ParameterizedTest
  @CsvSource({"0, none", "-1, -1", "NaN, nan"})
  void aSparseFilesAbsentTilesAreItsNoDataOrElseZero(double background, String noData) {
    Path source =
        Rasters.write(folder.resolve("source.tif"), GRID, (x, y) -> x < 15 ? 7 : background);
    Path sparse = folder.resolve("sparse.tif");
    Programs.run(
        "gdalwarp",
        "-dstnodata",
        noData,
        "-co",
        "SPARSE_OK=YES",
        "-co",
        "TILED=YES",
        source,
        sparse);
    assertThat(sparse.toFile().length()).isLessThan(4L * 256 * 256 * 4);
    double[] read = Rasters.read(sparse, 1);
    assertThat(Arrays.stream(read).distinct())
        .containsExactly(7.0, background == 0 ? 0 : Double.NaN);
    assertThat(Arrays.stream(read).filter(value -> value == 7)).hasSize(200 * GRID.height());
  }

  private Path translate(Path source, String options) {
    Path target = folder.resolve("variant.tif");
    List<Object> command = new ArrayList<>(List.of("gdal_translate", "-q", source, target));
    command.addAll(List.of(options.split(" ")));
    Programs.run(command.toArray());
    return target;
  }

  private static double[] locate(Path file, Locations lonLat) {
    String input =
        IntStream.range(0, lonLat.size())
            .mapToObj(i -> lonLat.x(i) + " " + lonLat.y(i) + "\n")
            .collect(Collectors.joining());
    return Programs.feed(input, "gdallocationinfo", "-valonly", "-wgs84", file)
        .lines()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static String placement(Path file) {
    String info = Programs.run("gdalinfo", "-nomd", file);
    return info.substring(info.indexOf("Size is"), info.indexOf("Band 1"));
  }
}
