package org.shaplm.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.shaplm.InputException;
import org.shaplm.geometry.domain.Polygons;
import org.shaplm.geometry.mesh.GivenMesh;
import org.shaplm.geometry.mesh.Mesher;
import org.shaplm.geometry.mesh.Triangulation;

class RegionTest {
  private static final Points SITES = Shapes.uniform(300, 1);

  @Property(tries = 20, seed = "1")
  void theMeshCoversAPlainDomainAndNothingElse(@ForAll @IntRange(min = 8, max = 500) int target) {
    Region region = Region.of(SITES, false, Shapes.HOLED, new MeshSpec.Triangles(target));
    Mesh mesh = region.mesh();
    assertThat(GivenMesh.union(mesh).symDifference(region.domain().geometry()).getArea())
        .isLessThan(1e-12);
    assertThat(area(mesh)).isCloseTo(region.domain().area(), within(1e-12));
    assertThat(mesh.triangleCount()).isBetween(target - 2, target + target / 4 + 10);
    assertThat(leastAngle(mesh)).isGreaterThan(target < 20 ? 15 : 20);
  }

  @Property(tries = 60, seed = "2")
  void raggedIslandsGetValidMeshes(
      @ForAll long seed, @ForAll @IntRange(min = 8, max = 300) int target) {
    Random random = new Random(seed);
    List<List<double[]>> islands = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      islands.add(List.of(blob(x, y, 0.35, random), blob(x, y, 0.1, random)));
    }
    Region region = Region.of(SITES, false, new Outline(islands), new MeshSpec.Triangles(target));
    Geometry union = GivenMesh.union(region.mesh());
    assertThat(area(region.mesh())).isCloseTo(union.getArea(), within(1e-9));
    assertThat(union.intersection(region.domain().geometry()).getArea())
        .isGreaterThan(0.8 * region.domain().area());
    assertThat(region.mesh().triangleCount()).isBetween(target - 2, 3 * target / 2 + 24);
    assertThat(leastAngle(region.mesh())).isGreaterThan(2);
  }

  /** Vertices on a coarse lattice make rings that cross, touch and double back. */
  @Property(tries = 300, seed = "3")
  void tangledOutlinesAreMeshed(@ForAll long seed) {
    Random random = new Random(seed);
    double[] ring =
        random.ints(2L * random.nextInt(10, 28), 0, 6).mapToDouble(i -> i / 5.0).toArray();
    Region region = Region.of(SITES, false, Outline.polygon(ring), new MeshSpec.Triangles(40));
    assertThat(area(region.mesh()) / region.domain().area()).isBetween(0.5, 1.5);
  }

  private static double[] blob(double x, double y, double size, Random random) {
    double[] ring = new double[200];
    for (int i = 0; i < 100; i++) {
      double angle = 2 * Math.PI * i / 100;
      double radius = size * (1 + 0.3 * Math.sin(3 * angle + 9 * x) + 0.2 * random.nextDouble());
      ring[2 * i] = x + radius * Math.cos(angle);
      ring[2 * i + 1] = y + radius * Math.sin(angle);
    }
    return ring;
  }

  @Test
  void twoDistantGroupsOfSitesGetNoSlivers() {
    for (double gap : new double[] {2e3, 3e4}) {
      Points sites = Shapes.uniform(160, 1);
      for (int i = 0; i < sites.size(); i += 2) {
        sites.x()[i] += gap;
        sites.y()[i] += 0.7 * gap;
      }
      Region region = Region.of(sites, false, null, new MeshSpec.Triangles(16));
      assertThat(leastAngle(region.mesh())).isGreaterThan(10);
      assertThat(GivenMesh.union(region.mesh()).covers(region.domain().geometry())).isTrue();
    }
  }

  @Test
  void aNarrowGapStaysOpen() {
    Mesh mesh = Region.of(SITES, false, Shapes.HORSESHOE, new MeshSpec.Triangles(32)).mesh();
    Coordinate[] gap = {new Coordinate(0.4, 0.4995), new Coordinate(0.4, 0.5005)};
    assertThat(GivenMesh.union(mesh).covers(Polygons.FACTORY.createLineString(gap))).isFalse();
  }

  @Test
  void aCoastlineDoesNotDecideTheMesh() throws IOException {
    Points us = Shapes.stations("us-tmax-2017-10/tmax.csv.gz", "2017-10-05");
    Outline mainland = Shapes.boundary("conus_mainland_50m.geojson");
    Mesh mesh = Region.of(us, true, mainland, new MeshSpec.Triangles(300)).mesh();
    assertThat(mesh.triangleCount()).isBetween(290, 340);
    assertThat(leastAngle(mesh)).isGreaterThan(20);
    Points croatia = Shapes.stations("croatia-2006/temp_lst.csv.gz", "2006-06-15");
    Outline islands = Shapes.boundary("croatia_50m.geojson");
    assertThat(Region.of(croatia, true, islands, new MeshSpec.Triangles(30)).mesh().triangleCount())
        .isBetween(28, 40);
  }

  @Test
  void daysShareAMeshUnlessTheirSitesCrowd() {
    Outline square = Outline.polygon(Shapes.SQUARE);
    MeshSpec spec = new MeshSpec.Triangles(32);
    Mesh even = Region.of(SITES, false, square, spec).mesh();
    Mesh crowded = Region.of(Shapes.moved(SITES, 0.2, 0, 0), false, square, spec).mesh();
    assertThat(even.triangleCount()).isEqualTo(32);
    assertThat(Region.of(Shapes.uniform(300, 2), false, square, spec).mesh()).isEqualTo(even);
    assertThat(crowded.area(crowded.locate(0.1, 0.08))).isLessThan(even.area(0) / 3);
    assertThat(area(crowded)).isCloseTo(1, within(1e-12));
  }

  @Test
  void anEdgeLengthIsInTheUsersUnits() {
    Points metres = Shapes.moved(SITES, 1000, 5e5, 5e6);
    Mesh mesh = Region.of(metres, false, null, new MeshSpec.EdgeLength(100)).mesh();
    assertThat(Math.sqrt(area(mesh) / mesh.triangleCount() / Mesher.UNIT_TRIANGLE))
        .isCloseTo(0.1, within(0.005));
    assertThatThrownBy(() -> Region.of(metres, false, null, new MeshSpec.EdgeLength(0.1)))
        .hasMessageContaining("longer edge");
  }

  @Test
  void pointsAreLocatedInTheNearestTriangle() {
    Region region = Region.of(SITES, false, Shapes.HOLED, new MeshSpec.Triangles(60));
    Mesh mesh = region.mesh();
    Points points = Shapes.moved(Shapes.uniform(1000, 3), 1.6, -0.3, -0.3);
    for (int i = 0; i < points.size(); i++) {
      double x = points.x()[i];
      double y = points.y()[i];
      double[] nearest = mesh.nearestPoint(mesh.locate(x, y), x, y);
      assertThat(Math.hypot(nearest[0] - x, nearest[1] - y))
          .isCloseTo(region.domain().distance(x, y), within(1e-12));
    }
  }

  @Test
  void aUsersMeshIsOrientedAndBecomesTheDomain() {
    Region region = given(0, 1, 2, 0, 3, 2);
    assertThat(region.domain().area()).isEqualTo(1);
    assertThat(region.mesh().area(1)).isEqualTo(0.5);
    assertThat(IntStream.range(0, 3).map(c -> region.mesh().neighbour(0, c)))
        .containsExactly(-1, 1, -1);
  }

  @Test
  void aBrokenMeshIsRefusedWithThePlace() {
    assertThatThrownBy(() -> given(0, 1, 9))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("vertex 9");
    assertThatThrownBy(() -> given(0, 4, 2)).hasMessageContaining("triangle 0 has no area");
    assertThatThrownBy(() -> given(0, 1, 2, 0, 1, 3)).hasMessageContaining("overlap");
    assertThatThrownBy(() -> given(0, 1, 2, 0, 4, 3, 4, 2, 3))
        .hasMessageContaining("vertex 4 lies on an edge of triangle 0");
  }

  private static Region given(int... triangles) {
    Mesh mesh = new Mesh(new double[] {0, 2, 2, 0, 1}, new double[] {0, 0, 2, 2, 1}, triangles);
    return Region.of(SITES, false, null, new MeshSpec.Given(mesh));
  }

  private static double area(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount()).mapToDouble(mesh::area).sum();
  }

  private static double leastAngle(Mesh mesh) {
    Triangulation triangles = new Triangulation(mesh);
    double sine =
        IntStream.range(0, mesh.triangleCount())
            .mapToDouble(triangles::quality)
            .min()
            .orElseThrow();
    return Math.toDegrees(Math.asin(sine));
  }
}
