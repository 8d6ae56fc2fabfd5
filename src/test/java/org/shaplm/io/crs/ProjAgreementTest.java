package org.shaplm.io.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.InputException;
import org.shaplm.Programs;

class ProjAgreementTest {
  /** Another release of PROJ may prefer another of the small shifts between modern datums. */
  private static final double METRES_SPARE = 3;

  @Test
  void aSeededSampleOfEpsgCodesIsAsCloseToProjAsRecorded() {
    Programs.require("gdalinfo");
    List<String> lines =
        Programs.run("env", "scripts/epsg/proj-points.py", 11, 150).lines().toList();
    List<Integer> accepted = new ArrayList<>();
    for (String line : lines) {
      ProjPoints truth = ProjPoints.parse(line);
      String code = "EPSG:" + truth.code();
      double recorded;
      try {
        recorded = CoordinateSystem.of(code).disagreement();
      } catch (InputException refused) {
        assertThat(refused).hasMessageContaining(code);
        continue;
      }
      assertThat(truth.worstMiss(code)).as(code).isLessThan(recorded + METRES_SPARE);
      accepted.add(truth.code());
    }
    assertThat(accepted).hasSizeGreaterThan(135);
  }

  /** Each system is tried within {@code reach} degrees of a place. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EPSG:5880 | -50 | -12 | 18
          EPSG:3994 | 178 | -41 | 12
          EPSG:9473 | 134 | -26 | 15
          EPSG:3857 | 0 | 0 | 80
          EPSG:6933 | 0 | 0 | 80
          EPSG:3413 | -45 | 75 | 14
          EPSG:3031 | 170 | -75 | 14
          +proj=longlat +R=6371229 | 180 | 0 | 80
          +proj=longlat +ellps=intl +pm=paris | 3 | 48 | 9
          +proj=longlat +a=6377397.155 +rf=299.1528128 +towgs84=682,-203,480 | 16 | 45 | 9
          +proj=longlat +ellps=airy +towgs84=446,-125,542,0.15,0.247,0.842,-20.5 | 0 | 53 | 9
          +proj=sinu +datum=WGS84 | 100 | 0 | 70
          +proj=sinu +R=6371007.181 +lon_0=170 | 170 | 0 | 70
          +proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 +R=6370997 | -96 | 40 | 30
          +proj=aea +lat_1=30 +lat_2=0 +lon_0=25 +datum=WGS84 | 25 | 10 | 30
          +proj=aea +lat_1=-18 +lon_0=132 +ellps=GRS80 | 132 | -20 | 30
          +proj=lcc +lat_1=30 +lat_2=0 +lat_0=15 +lon_0=80 +datum=WGS84 | 80 | 20 | 30
          +proj=lcc +lat_1=0 +lat_2=-30 +lon_0=80 +datum=WGS84 +units=km | 80 | -20 | 30
          +proj=lcc +lat_1=25 +lat_0=25 +lon_0=265 +k_0=0.99 +a=6371229 | -95 | 30 | 30
          +proj=lcc +lat_1=25 +lat_2=25 +lat_0=0 +lon_0=-95 +a=6378137 +f=0.0033528 | -95 | 30 | 30
          +proj=laea +lat_0=45 +lon_0=-100 +R=6370997 | -100 | 45 | 40
          +proj=laea +lon_0=20 +datum=WGS84 | 20 | 0 | 40
          +proj=laea +lon_0=20 +R=6370997 | 20 | 0 | 40
          +proj=laea +lat_0=90 +R=6371228 | 20 | 60 | 25
          +proj=laea +lat_0=-90 +R=6371228 | 20 | -60 | 25
          +proj=laea +lat_0=-90 +datum=WGS84 | 20 | -60 | 25
          +proj=tmerc +lon_0=15 +k=0.9999 +x_0=5500000 +ellps=bessel | 15 | 45 | 30
          +proj=tmerc +lat_0=10 +lon_0=15 +R=6371000 +axis=wsu | 15 | 20 | 30
          +proj=utm +zone=60 +south +ellps=GRS80 +units=us-ft | 180 | -30 | 20
          +proj=merc +lat_ts=20 +lon_0=150 +R=6371229 | 170 | 0 | 70
          +proj=cea +lat_ts=30 +R=6371228 | 0 | 0 | 70
          +proj=eqc +lat_ts=30 +lat_0=10 +lon_0=180 +datum=WGS84 | 180 | 0 | 70
          +proj=stere +lat_0=90 +lat_ts=60 +lon_0=-105 +R=6371200 | -100 | 50 | 30
          +proj=stere +lat_0=-90 +k=0.994 +R=6371200 | -100 | -60 | 25
          +proj=stere +lat_0=90 +k=0.994 +datum=WGS84 | -100 | 60 | 25
          +proj=stere +lat_0=40 +lon_0=10 +datum=WGS84 | 10 | 40 | 30
          +proj=stere +lat_0=40 +lon_0=10 +R=6371200 | 10 | 40 | 30
          +proj=stere +lon_0=10 +datum=WGS84 | 10 | 0 | 30
          +proj=stere +lon_0=10 +R=6371200 | 10 | 0 | 30
          +proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +ellps=bessel | 5 | 52 | 20
          +proj=sterea +lat_0=-20 +lon_0=5 +R=6371000 | 5 | -20 | 20
          +proj=somerc +lat_0=47 +lon_0=7 +ellps=bessel | 7 | 47 | 10
          +proj=somerc +lat_0=47 +lon_0=7 +R=6371000 | 7 | 47 | 10
          +proj=omerc +lat_0=4 +lonc=115 +alpha=53 +gamma=40 +x_0=5000 +ellps=evrstSS | 115 | 4 | 9
          +proj=omerc +lat_0=-30 +lonc=20 +alpha=-35 +no_uoff +R=6371000 | 20 | -30 | 9
          +proj=cass +lat_0=31 +lon_0=35 +ellps=clrk80 | 35 | 31 | 1
          +proj=cass +lat_0=31 +lon_0=35 +R=6371000 | 35 | 31 | 9
          +proj=poly +lat_0=30 +lon_0=-96 +R=6371000 | -96 | 20 | 30
          +proj=krovak +lat_0=49.5 +lon_0=24.8333333333 +k=0.9999 +ellps=bessel | 16 | 49 | 4
          +proj=nzmg +lat_0=-41 +lon_0=173 +x_0=2510000 +y_0=6023150 +ellps=intl | 173 | -41 | 4
          +proj=moll +lon_0=10 +datum=WGS84 | 60 | 0 | 80
          +proj=robin +datum=WGS84 | 60 | 0 | 80
          +proj=eck4 +datum=WGS84 | 60 | 0 | 80
          +proj=ortho +lat_0=40 +R=6371000 | 10 | 40 | 30
          +proj=gnom +lat_0=40 +datum=WGS84 | 10 | 40 | 30
          +proj=aeqd +lat_0=40 +lon_0=10 +datum=WGS84 | 10 | 40 | 30
          +proj=aeqd +lat_0=40 +lon_0=10 +R=6371000 | 10 | 40 | 30
          +proj=aeqd +lat_0=90 +datum=WGS84 | 10 | 60 | 25
          +proj=aeqd +lon_0=10 +datum=WGS84 | 10 | 0 | 25
          +proj=geos +h=35785831 +lon_0=9.5 +a=6378169 +b=6356583.8 | 10 | 10 | 40
          +proj=geos +h=35785831 +R=6378169 | 10 | 10 | 40
          """)
  void aSystemIsWithinAMetreOfProjBothWays(String system, double lon, double lat, double reach) {
    Random random = new Random(3);
    double[][] lattice = new double[4][];
    lattice[0] = random.doubles(40, lon - reach, lon + reach).toArray();
    lattice[1] = random.doubles(40, lat - reach, lat + reach).toArray();
    String input =
        IntStream.range(0, 40)
            .mapToObj(i -> lattice[0][i] + " " + lattice[1][i] + "\n")
            .collect(Collectors.joining());
    List<String> moved =
        Programs.feed(input, "gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", system)
            .lines()
            .toList();
    lattice[2] = moved.stream().mapToDouble(at -> Double.parseDouble(at.split(" ")[0])).toArray();
    lattice[3] = moved.stream().mapToDouble(at -> Double.parseDouble(at.split(" ")[1])).toArray();
    assertThat(new ProjPoints(0, "", "", List.of(), lattice).worstMiss(system))
        .isLessThan(1 + CoordinateSystem.of(system).disagreement());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "+proj=wintri +datum=WGS84 | +proj=wintri is not supported",
        "+proj=geos +h=35786023 +sweep=x | +sweep=x is not supported",
        "+proj=utm +zone=15 +ellps=clrk66 +nadgrids=conus | the grid conus",
        "+proj=utm +zone=15 +units=furlong | +units=furlong",
        "+proj=tmerc +lon_0=east | out of range",
        "+proj=lcc +lat_1=25 | +lat_2",
        "EPSG:8441 | Laborde",
        "EPSG:4978 | EPSG:4978",
      })
  void anyOtherSystemIsRefusedByName(String system, String cause) {
    assertThatThrownBy(() -> CoordinateSystem.of(system))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(system, cause);
  }

  @Test
  void aPointOffTheMapHasNoPlace() {
    CoordinateSystem lonLat = CoordinateSystem.of("EPSG:4326");
    double[][] corner =
        CoordinateSystem.of("+proj=sinu +R=6371007.181")
            .transform(new double[] {-1.9e7}, new double[] {6e6}, lonLat);
    double[][] farSide =
        lonLat.transform(
            new double[] {170}, new double[] {10}, CoordinateSystem.of("+proj=geos +h=35785831"));
    assertThat(List.of(corner[0][0], farSide[0][0])).allMatch(x -> x.isNaN());
  }
}
