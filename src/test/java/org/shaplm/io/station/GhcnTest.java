package org.shaplm.io.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.InputException;
import org.shaplm.Shared;
import org.shaplm.io.Storage;

class GhcnTest {
  private static final Storage STORAGE = new Storage();
  private static final String ID = "USC00000001";
  private static final String STATION = ID + "  34.2553 -107.1814 -999.9 NM SOMEWHERE\n";
  private static final String MONTH = ID + "201701TMAX" + "  123  7".repeat(31);
  private static final String BY_STATION =
      "\"STATION\",DATE,LATITUDE,LONGITUDE,ELEVATION,NAME,TMAX,TMAX_ATTRIBUTES\n";

  private final Dropped dropped = new Dropped();

  @Test
  void countsTheByYearFile() {
    List<StationRow> rows = readShared("by_year_2017_us_oct01-02.csv.gz");
    assertThat(rows).hasSize(15_172);
    assertThat(mean(rows)).isCloseTo(19.3942, within(5e-5));
    assertThat(dropped.byReason())
        .containsEntry("failed a GHCN quality check", 21L)
        .containsEntry("not in the station list", 139L);
  }

  @Test
  void countsTheDlyFile() {
    List<StationRow> rows = readShared("USC00305816.dly");
    assertThat(rows).hasSize(32_536);
    assertThat(mean(rows)).isCloseTo(15.7014, within(5e-5));
    assertThat(dropped.byReason()).containsEntry("failed a GHCN quality check", 1L);
  }

  @Test
  void refusesACutOffGzipByName(@TempDir Path folder) throws IOException {
    byte[] whole = Files.readAllBytes(Shared.path("data/ghcn/by_year_2017_us_oct01-02.csv.gz"));
    Path cut = Files.write(folder.resolve("2017.csv.gz"), Arrays.copyOf(whole, whole.length / 2));
    assertThatThrownBy(() -> read(cut, Shared.path("data/ghcn/ghcnd-stations.txt"), "TMAX"))
        .hasMessageContainingAll("2017.csv.gz", "cut off");
  }

  @Test
  void eachElementHasItsUnitAndAMissingElevationIsEmpty() throws IOException {
    String day =
        "ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n"
            + ID
            + ",20170102,PRCP,25,,,7,0700\n"
            + ID
            + ",20170102,SNOW,25,,,7,\n";
    assertThat(readText(day, STATION, "prcp").get(0).cells())
        .containsExactly(ID, "2017-01-02", -107.1814, 34.2553, null, 2.5, "0700", 1.0);
    assertThat(readText(day, STATION, "SNOW").get(0).cells()).endsWith(25.0, null, 0.0);
  }

  @ParameterizedTest
  @CsvSource({"0359, 0", "0400, 1", "1100, 1", "1101, 0", "2400, 0"})
  void morningIsFromFourToEleven(String time, double morning) throws IOException {
    assertThat(readText(ID + ",20170102,TMAX,25,,,7," + time, STATION, "TMAX").get(0).cells())
        .endsWith(time, morning);
  }

  @Test
  void aDlyFileSaysNothingOfTheHour() throws IOException {
    assertThat(readText(MONTH, STATION, "TMAX").get(0).cells()).endsWith(12.3, null, null);
  }

  @Test
  void anOrderInFahrenheitIsNotTakenForTenths() {
    String order =
        "STATION,NAME,LATITUDE,LONGITUDE,ELEVATION,DATE,TMAX,TMAX_ATTRIBUTES\n"
            + (ID + ",X,34.2,-107.1,5,2017-01-02,\"72\",\",,7\"\n");
    assertThatThrownBy(() -> readText(order, STATION, "TMAX"))
        .hasMessageContainingAll("line 2", "Fahrenheit", "--input");
  }

  @Test
  void flagsAreFoundUnderARespelledHeader() throws IOException {
    String header = BY_STATION.toLowerCase(Locale.ROOT).replace('_', ' ');
    String row = byStation(LocalDate.of(2017, 1, 2), "  123", "I");
    assertThat(readText(header + row, STATION, "TMAX")).isEmpty();
    assertThat(dropped.byReason()).containsOnlyKeys("failed a GHCN quality check");
  }

  @Test
  void everyCutOfARowByStationIsRefused() {
    String row = byStation(LocalDate.of(2017, 1, 2), "  123", "I");
    for (int length = 2; length < row.length(); length++) {
      String text = BY_STATION + row + "\n" + row.substring(0, length);
      assertThatThrownBy(() -> readText(text, STATION, "TMAX"))
          .hasMessageContainingAll("line 3", "cut off");
    }
  }

  @Test
  void refusesOtherFilesByLine() {
    assertThatThrownBy(() -> readText(MONTH, STATION + "id,lat,lon\n", "TMAX"))
        .hasMessageContainingAll("line 2", "ghcnd-stations.txt");
    assertThatThrownBy(() -> readText(ID + ",20170230,TMAX,25,,,7,\n", STATION, "TMAX"))
        .hasMessageContaining("line 1");
    assertThatThrownBy(() -> readText("x".repeat(100_000), STATION, "TMAX"))
        .hasMessageContaining("over 1000 characters");
  }

  @Property(tries = 50, seed = "1")
  void allLayoutsGiveTheGoodValues(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    YearMonth month = YearMonth.of(random.nextInt(1850, 2030), random.nextInt(1, 13));
    String stamp = month.toString().replace("-", "");
    String newline = random.nextBoolean() ? "\n" : "\r\n";
    StringBuilder dly = new StringBuilder(ID + stamp + "TMAX");
    StringBuilder byYear = new StringBuilder();
    StringBuilder byStation = new StringBuilder(BY_STATION);
    List<String> good = new ArrayList<>();
    for (int day = 1; day <= 31; day++) {
      int value =
          !month.isValidDay(day) || random.nextInt(5) == 0 ? -9999 : random.nextInt(-600, 600);
      String flag = random.nextInt(5) == 0 ? "I" : " ";
      dly.append(String.format(Locale.ROOT, "%5dH%s ", value, flag));
      if (month.isValidDay(day)) {
        LocalDate date = month.atDay(day);
        byYear.append(
            String.format(
                Locale.ROOT,
                "%s,%s%02d,TMAX,%d,H,%s,7,%s",
                ID,
                stamp,
                day,
                value,
                flag.strip(),
                newline));
        String padded = value == -9999 ? "" : String.format(Locale.ROOT, "%5d", value);
        byStation.append(byStation(date, padded, flag.strip())).append(newline);
        if (value != -9999 && flag.isBlank()) {
          good.add(date + " " + value / 10.0);
        }
      }
    }
    for (String text :
        List.of(
            dly.toString().stripTrailing() + newline, byYear.toString(), byStation.toString())) {
      assertThat(readText(text, STATION, "TMAX"))
          .map(row -> row.date() + " " + row.cells()[5])
          .isEqualTo(good);
    }
  }

  @Property(tries = 60, seed = "2")
  void aCutOffLineIsRefused(@ForAll @IntRange(min = 1, max = 265) int length) {
    assertThatThrownBy(() -> readText(MONTH + "\n" + MONTH.substring(0, length), STATION, "TMAX"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 2", "cut off");
  }

  private static String byStation(LocalDate date, String value, String flag) {
    return String.join(
            "','", "'" + ID, "" + date, "34.2", "-107.1", "", "A, US", value, "H," + flag + ",7'")
        .replace('\'', '"');
  }

  private List<StationRow> readShared(String name) {
    return read(
        Shared.path("data/ghcn/" + name), Shared.path("data/ghcn/ghcnd-stations.txt"), "TMAX");
  }

  private List<StationRow> readText(String data, String stations, String element)
      throws IOException {
    Path folder = Files.createTempDirectory("ghcn");
    try {
      return read(
          Files.writeString(folder.resolve("data"), data),
          Files.writeString(folder.resolve("list"), stations),
          element);
    } finally {
      STORAGE.delete(folder.toString());
    }
  }

  private List<StationRow> read(Path data, Path stations, String element) {
    GhcnSource source =
        new GhcnSource(STORAGE, List.of(data.toString()), stations.toString(), element);
    List<StationRow> rows = new ArrayList<>();
    try (StationSource.Cursor cursor = source.open(0, STORAGE, Selection.ALL, dropped)) {
      for (StationRow row = cursor.next(); row != null; row = cursor.next()) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static double mean(List<StationRow> rows) {
    return rows.stream().mapToDouble(row -> (Double) row.cells()[5]).average().orElseThrow();
  }
}
