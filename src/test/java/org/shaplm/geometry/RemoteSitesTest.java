package org.shaplm.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Shared;
import org.shaplm.geometry.domain.RemoteSites;

class RemoteSitesTest {
  /** Sixty sites in a box of degrees, and then the others. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Croatia, null island  |  13.5 42.5 19.4 46.5 | 0 0; 0 0                | ZERO",
        "Europe, null island   |  -9 36 30 65         | 0 0                     | ZERO",
        "Texas, three signs    | -106 26 -94 36       | 97 30; 98 31; 99 30.5   | SIGN SIGN SIGN",
        "the US, one sign      | -124 25 -67 49       | 75.2 40                 | SIGN",
        "Zambia, one sign      |  22 -18 33 -9        | 28 15                   | SIGN",
        "Croatia, swapped      |  13.5 42.5 19.4 46.5 | 45 16; 45.2 15          | SWAP SWAP",
        "Croatia, lost digit   |  13.5 42.5 19.4 46.5 | 16 4.5                  | UNKNOWN",
        "the US and Hawaii     | -124 25 -67 49       | -157.9 21.3             |",
        "Spain and Tenerife    |  -9 36 3 43.5        | -16.3 28.5              |",
        "Holland and Bonaire   |  3.5 51 7 53.4       | -68.3 12.1; -63 17.5    |",
        "New Zealand, Chathams |  167 -46.5 178 -34.5 | -176.5 -44              |",
        "Fiji, across 180      |  177 -19 179.9 -16   | -178.8 -18.2            |",
        "Ghana and a buoy      |  -3 0.5 1 11         | 0 0                     |"
      })
  void slipsAreRemoteAndIslandsAreNot(String name, String box, String others, String causes) {
    double[] corners = numbers(box);
    double[] more = numbers(others);
    Random random = new Random(1);
    double[] x = random.doubles(60 + more.length / 2, corners[0], corners[2]).toArray();
    double[] y = random.doubles(x.length, corners[1], corners[3]).toArray();
    for (int i = 0; i < more.length; i += 2) {
      x[60 + i / 2] = more[i];
      y[60 + i / 2] = more[i + 1];
    }
    List<RemoteSites.Remote> found = RemoteSites.of(new Points(x, y), true);
    assertThat(found.stream().map(site -> site.cause().name()).collect(Collectors.joining(" ")))
        .as(name)
        .isEqualTo(Objects.toString(causes, ""));
    assertThat(found.stream().flatMapToInt(site -> Arrays.stream(site.rows())).sorted().toArray())
        .isEqualTo(IntStream.range(60, causes == null ? 60 : x.length).toArray());
  }

  @Test
  void zeroForAnUnknownProjectedPlaceIsRemote() {
    double[] x = new Random(1).doubles(30, 400_000, 800_000).toArray();
    double[] y = new Random(2).doubles(30, 4_700_000, 5_100_000).toArray();
    assertThat(RemoteSites.of(new Points(x, y), false)).isEmpty();
    x[4] = 0;
    y[4] = 0;
    assertThat(RemoteSites.of(new Points(x, y), false))
        .singleElement()
        .satisfies(site -> assertThat(site.rows()).containsExactly(4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "world-2011-07-05/tmean.csv.gz",
        "us-tmax-2017-10/tmax.csv.gz",
        "croatia-2006/temp_lst.csv.gz"
      })
  void realNetworksAndSamplesOfThemHaveNone(String file) {
    Shared.Csv table = Shared.csv("data/" + file);
    double[] lon = table.numbers("lon");
    double[] lat = table.numbers("lat");
    assertThat(RemoteSites.of(new Points(lon, lat), true)).isEmpty();
    Random random = new Random(1);
    for (int draw = 0; draw < 200; draw++) {
      int[] rows = random.ints(30 + draw, 0, lon.length).toArray();
      Points sample =
          new Points(
              Arrays.stream(rows).mapToDouble(row -> lon[row]).toArray(),
              Arrays.stream(rows).mapToDouble(row -> lat[row]).toArray());
      assertThat(RemoteSites.of(sample, true)).as("draw " + draw).isEmpty();
    }
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split("[; ]+")).mapToDouble(Double::parseDouble).toArray();
  }
}
