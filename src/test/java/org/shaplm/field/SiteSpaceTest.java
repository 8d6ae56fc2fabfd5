package org.shaplm.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.shaplm.Fixtures;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.linalg.Dense;

class SiteSpaceTest {
  @Property(tries = 60, seed = "1")
  void theSearchAgreesWithSorting(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 2 + random.nextInt(400);
    Points sites = Sites.of(Fixtures.points(n, random)).points();
    double[] point = {2 * random.nextDouble() - 0.5, random.nextDouble(), 0};
    int stride = 1 << random.nextInt(7);
    int before = random.nextInt(n);
    int[] sorted =
        IntStream.range(0, n)
            .filter(site -> site % (site < before ? stride : 2 * stride) == 0)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    site -> Math.hypot(sites.x()[site] - point[0], sites.y()[site] - point[1])))
            .limit(9)
            .mapToInt(site -> site)
            .toArray();
    SiteSpace space = new SiteSpace(Network.FLAT, sites, Stretch.NONE);
    assertThat(space.nearest(point, 9, stride, before)).containsExactly(sorted);
    int[] elsewhere = space.nearest(space.point(random.nextInt(n)), 9, stride, before);
    assertThat(space.nearest(point, 9, stride, before, elsewhere)).containsExactly(sorted);
    assertThat(space.nearest(point, 9, stride, before, sorted)).containsExactly(sorted);
  }

  @Property(tries = 30, seed = "1")
  void distancesOnTheGlobeAreChords(@ForAll long seed) {
    Random random = new Random(seed);
    Points user =
        new Points(random.doubles(40, -180, 180).toArray(), random.doubles(40, -80, 80).toArray());
    Plane plane = Plane.around(user, true);
    SiteSpace space = new SiteSpace(plane, plane.project(user), Stretch.NONE);
    double[] step = space.point(0);
    Dense.add(step, -1, space.point(1));
    double first = Math.toRadians(user.y()[0]);
    double second = Math.toRadians(user.y()[1]);
    double cosine =
        Math.sin(first) * Math.sin(second)
            + Math.cos(first)
                * Math.cos(second)
                * Math.cos(Math.toRadians(user.x()[0] - user.x()[1]));
    assertThat(plane.scale() * Math.sqrt(Dense.dot(step, step)))
        .isCloseTo(6371.0088 * Math.sqrt(2 - 2 * cosine), within(0.01));
  }
}
