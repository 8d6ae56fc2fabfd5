package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;

class ClusterPolygonsTest {
  private static final Domain SQUARE =
      Domain.of(Outline.polygon(new double[] {0, 0, 1, 0, 1, 1, 0, 1}));
  private static final Domain HOLE_AND_ISLAND =
      Domain.of(
          new Outline(
              List.of(
                  List.of(
                      new double[] {0, 0, 0.75, 0.125, 0.75, 1, 0, 0.875},
                      new double[] {0.25, 0.25, 0.5, 0.25, 0.375, 0.625}),
                  List.of(new double[] {0.875, 0.5, 1, 0.5, 1, 0.75}))));

  @Property(tries = 40, seed = "1")
  void clustersTileTheDomainAndHoldTheirSites(@ForAll long seed) {
    Random random = new Random(seed);
    Points sites = scatter(random, 5 + random.nextInt(150));
    int[] label = labels(random, sites.size(), 2 + random.nextInt(4));
    check(sites, label, SQUARE);
    check(sites, label, HOLE_AND_ISLAND);
  }

  @Property(tries = 20, seed = "2")
  void aRegularGridHasNoSlivers(@ForAll long seed) {
    Random random = new Random(seed);
    int side = 3 + random.nextInt(12);
    double[] x = IntStream.range(0, side * side).mapToDouble(i -> 0.1 * (i % side)).toArray();
    double[] y =
        IntStream.range(0, side * side).map(i -> i / side).mapToDouble(r -> 0.1 * r).toArray();
    Extent extent = Extent.of(new Points(x, y), false, null);
    Points sites = extent.plane().project(new Points(x, y));
    ClusterPolygons polygons = check(sites, labels(random, x.length, 3), extent.domain());
    double cornerCell = 0.25 / ((side - 1) * (side - 1));
    assertThat(polygons.byId().stream().flatMap(area -> Shapes.polygons(area).stream()))
        .allMatch(part -> part.getArea() > 0.99 * cornerCell);
  }

  @Test
  void aPlaceBelongsToItsNearestSite() {
    Random random = new Random(3);
    Points sites = scatter(random, 80);
    int[] label = labels(random, 80, 4);
    ClusterPolygons polygons = check(sites, label, SQUARE);
    for (int probe = 0; probe < 500; probe++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      int nearest =
          IntStream.range(0, 80)
              .boxed()
              .min(Comparator.comparingDouble(s -> Math.hypot(sites.x()[s] - x, sites.y()[s] - y)))
              .orElseThrow();
      assertThat(polygons.byId().get(label[nearest] - 1).covers(point(x, y))).isTrue();
    }
  }

  @Test
  void nothingLeaksAcrossTheGapOfAHorseshoe() {
    Domain horseshoe =
        Domain.of(
            Outline.polygon(
                new double[] {0, 0, 1, 0, 1, 0.48, 0.2, 0.48, 0.2, 0.52, 1, 0.52, 1, 1, 0, 1}));
    // The first site is at the gap, so its cell reaches far into the other arm.
    Points sites =
        new Points(
            new double[] {0.75, 0.125, 0.75, 0.125}, new double[] {0.46875, 0.125, 0.9375, 0.625});
    ClusterPolygons polygons = check(sites, new int[] {1, 1, 2, 2}, horseshoe);
    assertThat(polygons.byId().get(1).covers(point(0.75, 0.55))).isTrue();
    assertThat(polygons.byId()).allMatch(area -> area.getNumGeometries() == 1);
  }

  @Test
  void bordersLeaveOutTheOutline() {
    Points sites = new Points(new double[] {0.25, 0.75, 0.75}, new double[] {0.5, 0.5, 0.625});
    ClusterPolygons.Borders borders = check(sites, new int[] {1, 2, 2}, SQUARE).borders(null);
    assertThat(borders.lines()).hasSize(1);
    assertThat(Shapes.line(borders.lines().get(0)).getLength()).isCloseTo(1.013, within(0.001));
    assertThat(borders.earlier()).containsExactly(Set.of(), Set.of(0));
  }

  @Test
  void polygonsAreCutAtTheAntimeridian() {
    Points user = scatter(new Random(4), 120);
    Arrays.setAll(user.x(), i -> Math.IEEEremainder(170 + 20 * user.x()[i], 360));
    Arrays.setAll(user.y(), i -> -25 + 10 * user.y()[i]);
    for (Geometry cluster : inUserCoordinates(user)) {
      assertThat(Shapes.polygons(cluster)).allMatch(p -> p.getEnvelopeInternal().getWidth() <= 10);
    }
  }

  @Test
  void aPolygonAroundAPoleCoversIt() {
    for (int pole : new int[] {-1, 1}) {
      Points user = scatter(new Random(5), 120);
      Arrays.setAll(user.x(), i -> 360 * user.x()[i] - 180);
      Arrays.setAll(user.y(), i -> pole * (65 + 20 * user.y()[i]));
      assertThat(inUserCoordinates(user))
          .filteredOn(c -> c.covers(point(10, pole * 89.99)))
          .hasSize(1);
    }
  }

  /** Checks clusters in longitude and latitude: valid, in range, apart, and around their sites. */
  private static List<Geometry> inUserCoordinates(Points user) {
    Extent extent = Extent.of(user, true, null);
    int[] label = labels(new Random(6), user.size(), 3);
    UserCoordinates convert = new UserCoordinates(extent.plane());
    List<Geometry> clusters =
        check(extent.plane().project(user), label, extent.domain()).byId().stream()
            .map(area -> Shapes.multiPolygon(convert.of(area)))
            .toList();
    Geometry union = OverlayNGRobust.union(clusters);
    assertThat(clusters).allMatch(Geometry::isValid);
    assertThat(new Envelope(-180, 180, -90, 90).covers(union.getEnvelopeInternal())).isTrue();
    assertThat(clusters.stream().mapToDouble(Geometry::getArea).sum())
        .isCloseTo(union.getArea(), within(1e-6));
    assertThat(Shapes.polygons(union)).allMatch(part -> part.getNumInteriorRing() == 0);
    for (int site = 0; site < label.length; site++) {
      assertThat(clusters.get(label[site] - 1).distance(point(user.x()[site], user.y()[site])))
          .isLessThan(1e-6);
    }
    return clusters;
  }

  private static ClusterPolygons check(Points sites, int[] label, Domain domain) {
    ClusterPolygons polygons = ClusterPolygons.of(sites, new int[][] {label}, domain).get(0);
    assertThat(polygons.byId()).allMatch(Geometry::isValid);
    assertThat(polygons.byId().stream().mapToDouble(Geometry::getArea).sum())
        .isCloseTo(domain.area(), within(1e-9));
    Geometry union = OverlayNGRobust.union(polygons.byId());
    assertThat(OverlayNGRobust.overlay(union, domain.geometry(), OverlayNG.SYMDIFFERENCE).getArea())
        .isLessThan(1e-9);
    for (int site = 0; site < label.length; site++) {
      if (domain.contains(sites.x()[site], sites.y()[site])) {
        Geometry own = polygons.byId().get(label[site] - 1);
        assertThat(own.isWithinDistance(point(sites.x()[site], sites.y()[site]), 1e-8)).isTrue();
      }
    }
    return polygons;
  }

  private static Points scatter(Random random, int count) {
    return new Points(random.doubles(count).toArray(), random.doubles(count).toArray());
  }

  /** Labels scattered at random make far more borders, holes and corners than a fit does. */
  private static int[] labels(Random random, int sites, int clusters) {
    return IntStream.range(0, sites)
        .map(s -> 1 + (s < clusters ? s : random.nextInt(clusters)))
        .toArray();
  }

  private static Geometry point(double x, double y) {
    return Shapes.FACTORY.createPoint(new Coordinate(x, y));
  }
}
