package org.shaplm.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shaplm.Fixtures;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

class ClusterInteriorsTest {
  @Test
  void aPlaceThatSkipsTheSearchHasNoOtherClusterAmongItsNeighbours() {
    Random random = new Random(1);
    Points sites = Fixtures.points(4000, random);
    int[] label = new int[sites.size()];
    Arrays.setAll(label, i -> sites.x()[i] + 0.3 * sites.y()[i] > 0.6 ? 1 : 0);
    SiteIndex index = new SiteIndex(sites);
    ClusterInteriors interiors = new ClusterInteriors(sites, index, (a, b) -> label[a] != label[b]);
    int skipped = 0;
    for (int place = 0; place < 2000; place++) {
      double u = random.nextDouble(-0.1, 1.1);
      double v = random.nextDouble(-0.1, 1.1);
      int site = interiors.site(u, v);
      if (site != ClusterInteriors.NEAR_BOUNDARY) {
        skipped++;
        assertThat(Arrays.stream(index.nearest(u, v, 128)).map(other -> label[other]))
            .containsOnly(label[site]);
      }
    }
    assertThat(skipped).isGreaterThan(600);
  }
}
