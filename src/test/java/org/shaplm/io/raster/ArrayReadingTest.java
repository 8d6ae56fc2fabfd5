package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.Programs;
import org.shaplm.Shared;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.raster.ArrayFiles.Expected;

/** NetCDF, HDF4 and HDF5 files against the programs that wrote them. */
class ArrayReadingTest {
  private static final String GRANULE = "data/modis/MOD11A1.A2021227.h11v05.061.2021228105320.hdf";

  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() {
    ArrayFiles.write(folder);
  }

  private static RasterVariable variable(Path file, String layer) {
    RasterCatalogue.Choice choice =
        new RasterCatalogue.Choice(null, layer, "--variable", List.of(), false, true, null, null);
    return new RasterVariable(
        "v",
        RasterCatalogue.of("v", List.of(file.toString()), choice, Rasters.STORAGE),
        RasterSettings.FROM_TAGS,
        null);
  }

  @TestFactory
  Stream<DynamicTest> eachFileGivesItsWritersValuesAtItsPlacesAndTimes() {
    List<Expected> all = ArrayFiles.expected(folder);
    return all.stream()
        .map(Expected::file)
        .distinct()
        .map(
            file ->
                DynamicTest.dynamicTest(
                    file, () -> check(all.stream().filter(e -> e.file().equals(file)).toList())));
  }

  private static void check(List<Expected> inOrder) {
    // Days out of order must not be served from the chunks that were kept for others.
    List<Expected> points = new ArrayList<>(inOrder);
    Collections.shuffle(points, new Random(1));
    Samples samples =
        RasterSampler.sampleAt(
            variable(folder.resolve(points.get(0).file()), points.get(0).layer()),
            new Locations(
                Crs.LON_LAT,
                points.stream().mapToDouble(Expected::lon).toArray(),
                points.stream().mapToDouble(Expected::lat).toArray()),
            points.stream().map(point -> CalendarTime.parse(point.date())).toList(),
            Rasters.STORAGE);
    assertThat(points).anyMatch(point -> !Double.isNaN(point.value()));
    for (int i = 0; i < points.size(); i++) {
      Expected point = points.get(i);
      if (Double.isNaN(point.value())) {
        assertThat(samples.gap(i)).as("%s", point).isEqualTo(Samples.Gap.NO_DATA);
      } else {
        assertThat(samples.value(i)).as("%s", point).isCloseTo(point.value(), within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "VNP13A2*, 'from 2020-12-26 to 2021-01-17, each valid for 16 days; value = 1.0E-4 *'",
    "VNP13A3*, 'from 2021-02 to 2021-03, each valid for its month'",
    "VNP43*, 'from 2021-01-09 to 2021-01-09, each valid for 1 day'",
    "VNP09*, 'each valid for 1 day; value = 1.0E-4 *'"
  })
  void aCompositeHoldsForThePeriodThatItStates(String files, String words) {
    assertThat(variable(folder.resolve(files), "LST_1KM").describe(Rasters.STORAGE))
        .contains(words);
  }

  @Test
  void twoQuantitiesInOneSeriesAndTimesOfIssueAreWarnedOf() {
    assertThat(variable(folder.resolve("{issued,packed}.nc"), null).warnings(Rasters.STORAGE))
        .anyMatch(line -> line.matches(".*issued.nc holds t2m in K, but .* angle in deg.*"));
    assertThat(variable(folder.resolve("issued.nc"), null).warnings(Rasters.STORAGE))
        .singleElement()
        .asString()
        .contains("when its forecasts were issued");
    assertThat(variable(folder.resolve("era5-new.nc"), null).warnings(Rasters.STORAGE)).isEmpty();
  }

  @Test
  void cubesOfOtherVariablesAreLeftOutWithAWarning() {
    Path files = folder.resolve("{daymet,gridmet,noleap}.nc");
    RasterVariable tmax = variable(files, "tmax");
    assertThat(tmax.describe(Rasters.STORAGE)).contains("3 bands of 1 file");
    assertThat(tmax.warnings(Rasters.STORAGE))
        .singleElement()
        .asString()
        .contains("2 file(s) have no layer tmax", "gridmet.nc, with air_temperature");
    assertThatThrownBy(() -> variable(files, "tmin")).hasMessageContaining("layers are: tmax");
    assertThatThrownBy(() -> variable(files, "ta")).hasMessageContaining("layers are: ta:85000");
  }

  @Test
  void everyLayerOfARealGranuleHasGdalsValueAtEveryPixel() throws IOException {
    Path granule = Shared.path(GRANULE);
    try (RasterSource source = RasterFormats.open(granule.toString(), null, Rasters.STORAGE)) {
      assertThat(source.layers()).hasSize(12);
      Programs.python(
          "osgeo",
          "-c",
          """
          import sys
          from osgeo import gdal
          for name, _ in gdal.Open(sys.argv[1]).GetSubDatasets():
              gdal.Translate(f"{sys.argv[2]}/{name.split(':')[-1]}.tif", name)
          """,
          granule,
          folder);
      for (int k = 0; k < source.layers().size(); k++) {
        RasterLayer layer = source.layers().get(k);
        Path converted = folder.resolve(layer.variable() + ".tif");
        try (RasterSource gdal = RasterFormats.open(converted.toString(), null, Rasters.STORAGE)) {
          RasterLayer theirs = gdal.layers().get(0);
          assertThat(layer.grid().affine()).containsExactly(theirs.grid().affine(), within(1e-6));
          assertThat(layer.calibration().scale()).isEqualTo(theirs.calibration().scale());
          assertThat(layer.calibration().offset()).isEqualTo(theirs.calibration().offset());
          int differing = 0;
          for (int pixel = 0; pixel < 1200 * 1200; pixel++) {
            differing += source.stored(k, pixel) == gdal.stored(0, pixel) ? 0 : 1;
          }
          assertThat(differing).as(layer.variable()).isZero();
        }
      }
    }
    Locations centres = Rasters.gridOf(granule).centres(0, 1200);
    try (RasterSampler sampler =
        new RasterSampler(
            variable(granule, "LST_Day_1km"), Rasters.STORAGE, CalendarTime.parse("2021-08-15"))) {
      double[] kelvin = new double[centres.size()];
      Arrays.setAll(kelvin, sampler.sample(centres)::value);
      assertThat(Arrays.equals(kelvin, Rasters.read(folder.resolve("LST_Day_1km.tif"), 1)))
          .isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "uneven.nc, v, lat is not evenly spaced",
    "huge-chunk.nc, v, the limit is 256 MB",
    "too-wide.nc, v, a side must have 1 to 1000000",
    "rotated.nc, v, rotated_latitude_longitude is not supported",
    "no-system.nc, v, --raster-crs",
    "swath.h5, LST, Swaths",
    "scaled.h5, LST_1KM, h5repack",
    "era5-old.nc, , 'v=LAYER, of: t2m, skt'",
    "noleap.nc, ta, 'Its layers are: ta:85000, ta:50000'",
  })
  void refusesByNameWithARemedy(String file, String layer, String words) {
    assertThatThrownBy(
            () -> {
              variable(folder.resolve(file), layer);
              readAll(folder.resolve(file));
            })
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file, words);
  }

  @ParameterizedTest
  @CsvSource({
    "<!DOCTYPE html>, server's page",
    "PK\3\4, unpack it",
    "GRIB2, GRIB",
    "CDF\7, version"
  })
  void aMislabelledFileIsRefusedForWhatItIs(String start, String words) throws IOException {
    Path file = Files.writeString(folder.resolve("download.nc"), start + " ".repeat(100));
    assertThatThrownBy(() -> Rasters.gridOf(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("download.nc", words);
  }

  @Test
  void aFileIsReadByItsContentAndAnewOnceItChanges() throws IOException {
    Path file = Files.copy(folder.resolve("daymet.nc"), folder.resolve("named-wrongly.tif"));
    assertThat(Rasters.gridOf(file).width()).isEqualTo(45);
    Files.write(file, Files.readAllBytes(folder.resolve("gridmet.nc")));
    assertThat(Rasters.gridOf(file).width()).isEqualTo(50);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "daymet-subset.nc",
        "noleap.nc",
        "gridmet.nc",
        "growing.h5",
        "MOD11A1.A2020153.h11v05.hdf",
        "MOD11A1.A2020154.h11v05.hdf",
        "MYD11A2.A2020153.h11v05.hdf",
        "VNP21A1D.A2020153.h11v05.h5"
      })
  void anyCutIsRefusedAtOnceAndAnyDamageGivesValuesOrARefusal(String name) throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve(name));
    Random random = new Random(name.hashCode());
    for (int trial = 0; trial < 100; trial++) {
      // HDF4 ends in a byte that means nothing.
      Path cut = folder.resolve("cut-" + trial + "-" + name);
      Files.write(cut, Arrays.copyOf(whole, whole.length - 2 - random.nextInt(whole.length - 2)));
      assertThatThrownBy(() -> Rasters.gridOf(cut))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(cut.toString(), "cut off");

      byte[] damaged = whole.clone();
      for (int hit = 0; hit < 3; hit++) {
        int at = random.nextInt((random.nextBoolean() ? 2500 : whole.length) - Integer.BYTES);
        int word = List.of(-1, 0, 1, Integer.MAX_VALUE, random.nextInt()).get(random.nextInt(5));
        ByteBuffer.wrap(damaged).order(ByteOrder.BIG_ENDIAN).putInt(at, word);
      }
      Path file = Files.write(folder.resolve("damaged-" + trial + "-" + name), damaged);
      try {
        readAll(file);
      } catch (InputException e) {
        assertThat(e).hasMessageContaining(file.toString());
      }
    }
  }

  @Test
  void aChangedByteInACompressedChunkIsNoticed() throws IOException {
    for (String name : List.of("gridmet.nc", "MOD11A1.A2020153.h11v05.hdf")) {
      byte[] bytes = Files.readAllBytes(folder.resolve(name));
      bytes[name.endsWith(".nc") ? bytes.length - 200 : 4000] ^= 1;
      Path file = Files.write(folder.resolve("flipped-" + name), bytes);
      assertThatThrownBy(() -> readAll(file)).hasMessageContainingAll("flipped-", "damaged");
    }
  }

  /** Some pixels from all over each of the first layers. */
  private static void readAll(Path file) {
    try (RasterSource source = RasterFormats.open(file.toString(), null, Rasters.STORAGE)) {
      for (int layer = 0; layer < Math.min(source.layers().size(), 20); layer++) {
        Grid grid = source.layers().get(layer).grid();
        long pixels = (long) grid.width() * grid.height();
        for (int k = 0; k <= 200; k++) {
          source.stored(layer, (pixels - 1) * k / 200);
        }
      }
    }
  }
}
