package org.shaplm.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Location;
import org.shaplm.InputException;
import org.shaplm.geometry.domain.Polygons;

class ExtentTest {
  private static final Points ADRIATIC = Shapes.moved(Shapes.uniform(100, 1), 4, 14, 42);
  private static final Outline BOX = Outline.polygon(new double[] {14, 42, 18, 42, 18, 46, 14, 46});

  @Test
  void otherUnitsGiveTheSameWorkingCoordinates() {
    for (Points sites : List.of(Shapes.uniform(500, 1), Shapes.grid(33, 17), Shapes.grid(30, 7))) {
      Points metres = Shapes.moved(sites, 30_480.06, 5e5, 4.9e6);
      assertThat(Plane.around(metres, false).project(metres))
          .isEqualTo(Plane.around(sites, false).project(sites));
    }
  }

  @Test
  void theProjectionKeepsAreaAndInverts() {
    Extent extent = Extent.of(ADRIATIC, true, BOX);
    double sphere =
        Math.pow(6371.0088, 2)
            * Math.toRadians(4)
            * (Math.sin(Math.toRadians(46)) - Math.sin(Math.toRadians(42)));
    assertThat(extent.domain().area() * Math.pow(extent.plane().scale(), 2) / sphere)
        .isCloseTo(1 + 2e-5, within(2e-5)); // The polygon lies just outside the curved sides.
    double[] working = extent.plane().forward(3, 60);
    assertThat(extent.plane().inverse(working[0], working[1]))
        .containsExactly(new double[] {3, 60}, within(1e-7));
  }

  @Test
  void theAntimeridianIsLikeAnyOtherMeridian() {
    Points east = Shapes.moved(ADRIATIC, 1, 164, 0);
    Points wrapped = new Points(Arrays.stream(east.x()).map(Plane::wrap).toArray(), east.y());
    double[] left = {178, 42, 180, 42, 180, 46, 178, 46};
    double[] right = {-180, 42, -178, 42, -178, 46, -180, 46};
    Points expected = Extent.of(ADRIATIC, true, BOX).plane().project(ADRIATIC);
    for (Outline outline :
        List.of(
            new Outline(List.of(List.of(left), List.of(right))),
            Outline.polygon(new double[] {178, 42, -178, 42, -178, 46, 178, 46}))) {
      for (Points sites : List.of(east, wrapped)) {
        Extent extent = Extent.of(sites, true, outline);
        assertThat(extent.domain().outline().polygons()).hasSize(1);
        assertThat(extent.plane().project(sites)).isEqualTo(expected);
      }
    }
  }

  @Test
  void boxesWiderThanHalfTheWorldHoldTheirSites() {
    double[][] boxes = {{-20, 0, 170, 70}, {-180, -60, 180, 70}, {-180, -90, 180, 90}};
    for (double[] b : boxes) {
      Points unit = Shapes.uniform(300, 3);
      Points sites =
          new Points(
              Shapes.moved(unit, b[2] - b[0], b[0], 0).x(),
              Shapes.moved(unit, b[3] - b[1], 0, b[1]).y());
      Outline box = Outline.polygon(new double[] {b[0], b[1], b[2], b[1], b[2], b[3], b[0], b[3]});
      Extent extent = Extent.of(sites, true, box);
      Points working = extent.plane().project(sites);
      for (int i = 0; i < sites.size(); i++) {
        assertThat(extent.domain().contains(working.x()[i], working.y()[i])).isTrue();
      }
    }
  }

  @Test
  void sitesOnTheSidesOfAGeographicBoxAreInside() {
    Points grid = Shapes.moved(Shapes.grid(41, 41), 0.1, 14, 42);
    Extent extent = Extent.of(grid, true, BOX);
    Points working = extent.plane().project(grid);
    for (int i = 0; i < grid.size(); i++) {
      assertThat(extent.domain().contains(working.x()[i], working.y()[i])).isTrue();
    }
  }

  @Property(tries = 30, seed = "1")
  void theHullContainsEverySite(@ForAll long seed) {
    Points sites = Shapes.uniform(200, seed);
    Extent extent = Extent.of(sites, false, null);
    Points working = extent.plane().project(sites);
    for (int i = 0; i < sites.size(); i++) {
      assertThat(extent.domain().contains(working.x()[i], working.y()[i])).isTrue();
    }
  }

  @Test
  void containmentMatchesJtsAfterABroadcast() {
    Domain domain = SerializationUtils.clone(Domain.of(Shapes.HOLED));
    Points points = Shapes.moved(Shapes.uniform(2000, 2), 1.4, -0.2, -0.2);
    for (int i = 0; i < points.size(); i++) {
      Coordinate point = new Coordinate(points.x()[i], points.y()[i]);
      assertThat(domain.contains(point.x, point.y))
          .isEqualTo(domain.geometry().covers(Polygons.FACTORY.createPoint(point)));
    }
    assertThat(domain.contains(0.4, 0.5)).isTrue();
  }

  /** On a lattice, rays pass through corners and along sides. */
  @Property(seed = "1", tries = 20)
  void containmentMatchesJtsBesideARaggedShore(@ForAll long seed) {
    Random random = new Random(seed);
    double[] ring = new double[2 * 60];
    for (int i = 0; i < 60; i++) {
      double radius = random.nextDouble(0.25, 0.5);
      ring[2 * i] = Math.rint(128 * (0.5 + radius * Math.cos(i * Math.PI / 30))) / 128;
      ring[2 * i + 1] = Math.rint(128 * (0.5 + radius * Math.sin(i * Math.PI / 30))) / 128;
    }
    Domain domain = Domain.of(Outline.polygon(ring));
    IndexedPointInAreaLocator jts = new IndexedPointInAreaLocator(domain.geometry());
    for (int i = 0; i < 3000; i++) {
      Coordinate point = new Coordinate(random.nextInt(129) / 128.0, random.nextInt(129) / 128.0);
      assertThat(domain.contains(point.x, point.y))
          .isEqualTo(jts.locate(point) != Location.EXTERIOR);
    }
  }

  @Test
  void aSelfCrossingOutlineIsRepairedAndThePlaceGiven() {
    Outline bowTie = Outline.polygon(new double[] {14, 42, 18, 46, 18, 42, 14, 46});
    Region region = Region.of(ADRIATIC, false, bowTie, new MeshSpec.Triangles(20));
    assertThat(region.warnings().get(0)).contains("self-intersection", "16.0", "44.0");
    assertThat(region.domain().area()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void hopelessInputIsRefusedWithItsCause() {
    assertRefused(Shapes.grid(30, 1), true, null, "one line");
    assertRefused(new Points(ADRIATIC.x(), ADRIATIC.x()), false, null, "one line");
    assertRefused(Shapes.moved(ADRIATIC, 1, 60, 0), true, BOX, "far from the sites");
    assertRefused(new Points(ADRIATIC.y(), ADRIATIC.x()), true, BOX, "swapped");
    assertRefused(Shapes.moved(ADRIATIC, 1, 20, -150), true, null, "swapped");
    assertRefused(Shapes.moved(ADRIATIC, 1e5, 0, 0), true, null, "out of range");
    assertRefused(ADRIATIC, false, Outline.polygon(new double[] {0, 0, 1, 1, 2, 2}), "no area");
  }

  private static void assertRefused(
      Points sites, boolean geographic, @Nullable Outline outline, String cause) {
    assertThatThrownBy(() -> Extent.of(sites, geographic, outline))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
