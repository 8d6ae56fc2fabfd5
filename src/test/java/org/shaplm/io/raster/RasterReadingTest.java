package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.InputException;
import org.shaplm.Shared;

class RasterReadingTest {
  private static final LocalDate DAY = LocalDate.of(2021, 8, 15);
  private static final Grid WEST = Rasters.grid("4326", 10, 50, 1, 4, 4);
  private static final Grid EAST = Rasters.grid("4326", 13, 51, 1, 4, 4);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "MOD11A1.A2010355.h11v05.061.2021228105320.tif, 2010-12-21",
    "MOD11A1.061_LST_Day_1km_doy2010355_aid0001.tif, 2010-12-21",
    "2001-01-01/lst_2010-12-21.tif, 2010-12-21",
    "LST2006_06_18.LST_Day_1km.tif, 2006-06-18",
    "prism_4km_20101221.tif, 2010-12-21",
    "v20109999_20101221T0930.tif, 2010-12-21T09:30:00",
    "MOD11A1.061_LST_Day_1km_20101221T000000_aid0001.tif, 2010-12-21T00:00:00",
    "MOD11A1.061_LST_Day_1km_doy2010355000000_aid0001.tif, 2010-12-21T00:00:00",
    "MOD11A2_LST_Day_1km_2006_009.tif, 2006-01-09",
    "lst_2010_12_21-0000000000-0000023296.tif, 2010-12-21",
    "LC08_L2SP_190028_20200705_20200913_02_T1_ST_B10.TIF, 2020-07-05",
    "lst_2006-01-10_2006-07-05.tif, 2006-01-10",
    "lst_20060110_01.tif, 2006-01-10",
    "t2m_2006070503.tif, 2006-07-05T03:00:00",
    "t2m_20060705T03.tif, 2006-07-05T03:00:00",
    "t2m_2006-07-05_15-30.tif, 2006-07-05T15:30:00",
    "lst_200604.tif, 2006-04",
    "chirps-v2.0.2006.04.tif, 2006-04",
    "chirps-v2.0.2006.04.1.tif, ''",
    "cover_2006_250m.tif, ''",
    "cover_2020_10m.tif, ''",
    "tavg_1970-2000.tif, ''",
    "tmax_1981-2010_07.tif, ''",
    "tmax_1991_2020_185.tif, ''",
    "dem-0000000000-0000023296.tif, ''",
    "A2012366.tif, 2012-12-31",
    "A2011366.tif, ''",
    "2010-12-21/dem.tif, ''",
    "made.2021228105320.tif, ''",
  })
  void findsTheDateInAName(String path, String date) {
    assertThat(Objects.toString(NameDates.ofFile(path), "")).isEqualTo(date);
  }

  @Test
  void aCompositeHoldsForItsDaysUntilTheNextBegins() {
    RasterSeries series = RasterSeries.of(List.of("20061227.tif", "20070101.tif"), 8);
    assertThat(series.on(LocalDate.of(2006, 12, 26))).isEmpty();
    assertThat(series.on(LocalDate.of(2006, 12, 31))).containsExactly("20061227.tif");
    assertThat(series.on(LocalDate.of(2007, 1, 1))).containsExactly("20070101.tif");
    assertThat(series.on(LocalDate.of(2007, 1, 8))).containsExactly("20070101.tif");
    assertThat(series.on(LocalDate.of(2007, 1, 9))).isEmpty();
    assertThatThrownBy(() -> RasterSeries.of(List.of("20061227.tif", "dem.tif"), 1))
        .hasMessageContaining("dem.tif");
    assertThat(RasterSeries.of(List.of("dem_200604.tif"), 1).isStatic()).isTrue();
  }

  @Test
  void tilesActAsOneRasterAndFillEachOthersGaps() {
    Path west = Rasters.write(folder.resolve("a.tif"), WEST, (x, y) -> y > 49 ? Double.NaN : 1);
    Path east = Rasters.write(folder.resolve("b.tif"), EAST, (x, y) -> 2);
    Locations points =
        new Locations(
            Crs.LON_LAT,
            new double[] {11, 16, 13.5, 13.5, 11, 30},
            new double[] {48, 48, 48, 49.5, 49.5, 48});
    assertThat(describe(sample(variable(null, east, west), points), 6))
        .containsExactly("1.0", "2.0", "1.0", "2.0", "NO_DATA", "OUTSIDE");
    assertThat(WEST.covering(EAST).coincidesWith(Rasters.grid("4326", 10, 51, 1, 7, 5))).isTrue();
  }

  @Test
  void twoLayersAreNotTakenForTiles() {
    Path day = Rasters.write(folder.resolve("day.tif"), WEST, (x, y) -> 1);
    Path night = Rasters.write(folder.resolve("night.tif"), WEST, (x, y) -> 2);
    assertThatThrownBy(() -> sample(variable(null, day, night), WEST.centres(0, 1)))
        .hasMessageContainingAll("day.tif", "night.tif", "same area");
  }

  @Test
  void longitudesWrapOnAGridFromZeroTo360() {
    Path world =
        Rasters.write(
            folder.resolve("world.tif"), Rasters.grid("4326", 0, 90, 10, 36, 18), (x, y) -> x);
    Locations points = new Locations(Crs.LON_LAT, new double[] {-92, 92}, new double[] {0, 0});
    assertThat(Rasters.values(world, RasterSettings.FROM_TAGS, points)).containsExactly(265, 95);
  }

  @Test
  void theQualityMaskJudgesTheChosenBits() {
    Path values = Rasters.write(folder.resolve("lst.tif"), WEST, (x, y) -> 7);
    int[] grades = {0b0001, 0b0110, 0b1000, 0b10011};
    Path flags = Rasters.write(folder.resolve("qc.tif"), WEST, (x, y) -> grades[(int) x - 10]);
    QualityMask mask = new QualityMask(series(flags), 2, 3, Set.of(0L, 1L));
    assertThat(describe(sample(variable(mask, values), WEST.centres(0, 1)), 4))
        .containsExactly("7.0", "7.0", "QUALITY", "7.0");
  }

  @Test
  void modisQualityZeroIsKeptThoughTaggedAsNoData() {
    String granule = "data/modis/MOD11A1.A2021227.h11v05.061.";
    Path lst = Shared.path(granule + "LST_Day_1km.tif");
    Path qc = Shared.path(granule + "QC_Day.tif");
    Locations points = Rasters.gridOf(lst).centres(0, 300);
    Samples masked = sample(variable(new QualityMask(series(qc), 0, 31, Set.of(0L)), lst), points);
    double[] all = Rasters.values(lst, RasterSettings.FROM_TAGS, points);
    double[] taggedGrades = Rasters.values(qc, RasterSettings.FROM_TAGS, points);
    int[] expected =
        IntStream.range(0, all.length)
            .filter(i -> all[i] > 0 && Double.isNaN(taggedGrades[i]))
            .toArray();
    assertThat(expected)
        .isNotEmpty()
        .hasSizeLessThan((int) Arrays.stream(all).filter(v -> v > 0).count());
    assertThat(IntStream.range(0, all.length).filter(i -> masked.gap(i) == null).toArray())
        .isEqualTo(expected);
  }

  @Test
  void theModisGridIsOnASphere() {
    Locations moved =
        new Locations(Crs.LON_LAT, new double[] {-90}, new double[] {60}).in(Crs.parse("modis"));
    assertThat(moved.x(0)).isCloseTo(-6371007.181 * Math.PI / 4, within(1e-3));
    assertThat(moved.y(0)).isCloseTo(6371007.181 * Math.PI / 3, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"2000000, 4, a side must have", "900000, 900000, the limit is 256 MB"})
  void refusesAHugeRasterFromItsHeaderAlone(int width, int height, String cause)
      throws IOException {
    ByteBuffer file = ByteBuffer.wrap(Rasters.encode(WEST, (x, y) -> 1, false));
    for (int entry = 10; entry < 10 + 12 * file.getShort(8); entry += 12) {
      switch (file.getShort(entry)) {
        case 256 -> file.putInt(entry + 8, width);
        case 257, 278 -> file.putInt(entry + 8, height);
        default -> {}
      }
    }
    Path huge = Files.write(folder.resolve("huge.tif"), file.array());
    assertThatThrownBy(() -> Rasters.gridOf(huge))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("huge.tif", cause);
  }

  private static RasterSeries series(Path... files) {
    return RasterSeries.of(Arrays.stream(files).map(Path::toString).toList(), 1);
  }

  private static RasterVariable variable(@Nullable QualityMask mask, Path... files) {
    return new RasterVariable("v", series(files), RasterSettings.FROM_TAGS, mask);
  }

  private static Samples sample(RasterVariable variable, Locations points) {
    try (RasterSampler sampler = new RasterSampler(variable, DAY, Rasters.STORAGE)) {
      return sampler.sample(points);
    }
  }

  private static List<String> describe(Samples samples, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Objects.toString(samples.gap(i), "" + samples.value(i)))
        .toList();
  }
}
