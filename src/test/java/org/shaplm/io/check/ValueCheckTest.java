package org.shaplm.io.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Fixtures;
import org.shaplm.Shared;
import org.shaplm.model.Observations;

class ValueCheckTest {
  @ParameterizedTest
  @CsvSource({
    "y,         1, -99.9,   code for no value",
    "y,         8, -273.15, code for no value",
    "y,        60, -9999,   code for no value",
    "y,         1, 244,     dominates",
    "y,         8, 295.4,   dominates",
    "tmax_c,    1, 71.3,    no possible temperature in degrees Celsius",
    "LST_Day_C, 3, -140,    no possible temperature in degrees Celsius"
  })
  void suspectRowsAreNamedOnce(String column, int count, double value, String reason) {
    double[] response = around(20, 100);
    Arrays.fill(response, 7, 7 + count, value);
    assertThat(ValueCheck.of(rows(response), column, Map.of()))
        .singleElement()
        .asString()
        .contains(column + " is ", " for s7 at (7, 0)", reason, "--missing " + column + "=");
  }

  @Test
  void manyZerosApartFromTheRestAreCodesButDryDaysAreNot() {
    double[] lst = around(32, 100);
    Arrays.fill(lst, 0, 25, 0);
    assertThat(ValueCheck.of(rows(lst), "lst", Map.of()))
        .singleElement()
        .asString()
        .contains("22 more", "--missing lst=0");
    double[] rain = Arrays.stream(around(2, 100)).map(value -> Math.max(0, value)).toArray();
    assertThat(ValueCheck.of(rows(rain), "rain", Map.of())).isEmpty();
  }

  @Test
  void aWholeColumnInAnotherUnitIsNotCalledMissing() {
    assertThat(ValueCheck.of(rows(around(290, 50)), "temp", Map.of("temp", "°C")))
        .singleElement()
        .asString()
        .contains("47 more", "Celsius", "unit")
        .doesNotContain("--missing");
    for (String column : List.of("temp", "tmax_k", "tmax", "tmax_sum_c", "carbon_c")) {
      assertThat(ValueCheck.of(rows(around(290, 50)), column, Map.of())).isEmpty();
    }
  }

  @Test
  void aCodeInACovariateIsNamedButDummiesAndValuesInRangeAreNot() {
    double[] dummy = IntStream.range(0, 50).mapToDouble(i -> i % 2).toArray();
    double[] height = IntStream.range(0, 50).mapToDouble(i -> 30 * i).toArray();
    height[3] = 999.9;
    Observations data =
        rows(around(20, 50)).withCovariate("is coast", dummy).withCovariate("height", height);
    assertThat(ValueCheck.of(data, "y", Map.of())).isEmpty();
    dummy[4] = -99;
    assertThat(ValueCheck.of(data, "y", Map.of()))
        .singleElement()
        .asString()
        .contains("s4", "--missing 'is coast=-99'");
  }

  @ParameterizedTest
  @CsvSource({
    "us-tmax-2017-10/tmax.csv.gz,  tmax_c,  elev_m",
    "croatia-2006/temp_lst.csv.gz, tmean_c, dem_m",
    "croatia-2006/temp_lst.csv.gz, tmean_c, lst_day_c",
    "croatia-2006/temp_lst.csv.gz, tmean_c, lst_night_c",
    "croatia-2006/temp_lst.csv.gz, tmean_c, dist_sea_km"
  })
  void noDayOfCleanRealDataIsSuspect(String file, String response, String covariate) {
    Shared.Csv all = Shared.csv("data/" + file).having(covariate);
    Set<String> dates = new TreeSet<>(all.text("date"));
    assertThat(dates).hasSizeGreaterThan(30);
    List<String> warnings = new ArrayList<>();
    for (String date : dates) {
      Shared.Csv day = all.where("date", date);
      Observations data =
          Observations.geographic(day.numbers("lon"), day.numbers("lat"), day.numbers(response))
              .withCovariate(covariate, day.numbers(covariate));
      ValueCheck.of(data, response, Map.of()).forEach(text -> warnings.add(date + ": " + text));
    }
    assertThat(warnings).isEmpty();
  }

  private static double[] around(double mean, int size) {
    return Arrays.stream(Fixtures.normals(size, new Random(1))).map(z -> mean + 4 * z).toArray();
  }

  private static Observations rows(double[] response) {
    int n = response.length;
    return Observations.planar(
            IntStream.range(0, n).asDoubleStream().toArray(), new double[n], response)
        .withIds(IntStream.range(0, n).mapToObj(i -> "s" + i).toList());
  }
}
