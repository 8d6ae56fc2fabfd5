package org.shaplm.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SiteIndexTest {
  @Property(tries = 200, seed = "1")
  void searchesMatchBruteForceDespiteTies(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 300) int n,
      @ForAll @IntRange(min = 1, max = 40) int k) {
    Random random = new Random(seed);
    double[] x = random.ints(n, 0, 15).asDoubleStream().toArray();
    double[] y = random.ints(n, 0, 15).asDoubleStream().toArray();
    SiteIndex index = new SiteIndex(new Points(x, y));
    double px = random.nextInt(-5, 20);
    double py = random.nextInt(-5, 20);
    IntToDoubleFunction squared = i -> (x[i] - px) * (x[i] - px) + (y[i] - py) * (y[i] - py);
    int[] sorted =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(squared::applyAsDouble))
            .mapToInt(i -> i)
            .toArray();
    assertThat(index.nearest(px, py, k)).containsExactly(Arrays.copyOf(sorted, Math.min(k, n)));
    assertThat(index.within(px, py, 5))
        .containsExactlyInAnyOrder(
            Arrays.stream(sorted).filter(i -> squared.applyAsDouble(i) <= 25).toArray());
  }

  @Test
  void theNearestSiteIsNotAcrossTheGap() {
    SiteIndex index = new SiteIndex(new Points(new double[] {.8, .8}, new double[] {.52, .2}));
    assertThat(index.nearest(0.8, 0.48)).isEqualTo(0);
    assertThat(index.nearest(0.8, 0.48, Domain.of(Shapes.HORSESHOE))).isEqualTo(1);
  }

  @Test
  void stackedRowsAreOneSiteWhateverTheirOrder() {
    Points distinct = Shapes.moved(Shapes.uniform(50, 1), 1e-7, 0, 0);
    distinct.x()[0] = 1;
    Points rows = Shapes.rows(distinct, IntStream.range(0, 200).map(i -> i * 7 % 50));
    Sites sites = Sites.of(rows);
    assertThat(sites.points()).isEqualTo(Sites.of(distinct).points());
    assertThat(sites.size()).isEqualTo(50);
    assertThat(Shapes.rows(sites.points(), Arrays.stream(sites.siteOfRow()))).isEqualTo(rows);
  }

  @Test
  void consecutiveSitesOfAGridAreAdjacent() {
    Points sites = Sites.of(Shapes.grid(16, 16)).points();
    for (int i = 1; i < sites.size(); i++) {
      assertThat(Math.hypot(sites.x()[i] - sites.x()[i - 1], sites.y()[i] - sites.y()[i - 1]))
          .isEqualTo(1);
    }
  }
}
