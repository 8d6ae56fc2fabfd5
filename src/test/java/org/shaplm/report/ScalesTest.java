package org.shaplm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Outline;
import org.shaplm.report.Layer.Role;

class ScalesTest {
  @Property(tries = 200, seed = "1")
  void ticksAreRoundAndInsideTheRange(@ForAll long seed) {
    Random random = new Random(seed);
    double size = Math.pow(10, random.nextInt(25) - 12);
    double low = size * 10 * random.nextGaussian();
    double high = low + size * (0.01 + random.nextDouble());
    List<Tick> ticks = Tick.between(low, high, 6);
    assertThat(ticks).hasSizeBetween(2, 7);
    List<BigDecimal> shown =
        ticks.stream().map(t -> new BigDecimal(t.label().replace('−', '-'))).toList();
    assertThat(shown.get(1).subtract(shown.get(0)).stripTrailingZeros().unscaledValue().intValue())
        .isIn(1, 2, 5);
    assertThat(shown).allMatch(value -> value.doubleValue() >= low && value.doubleValue() <= high);
  }

  @Property(tries = 50, seed = "2")
  void packingKeepsValuesToHalfAStep(@ForAll long seed) {
    Random random = new Random(seed);
    double[] values = random.doubles(100, 5e6, 5e6 + 3).toArray();
    int digits = 1 + random.nextInt(4);
    assertThat(Packed.of(values, digits).values())
        .containsExactly(values, within(1.51 / (Math.pow(64, digits) - 1) + 2e-9));
  }

  @Test
  void anOutlierDoesNotFlattenAScale() {
    double[] values = IntStream.range(0, 500).mapToDouble(i -> i < 499 ? i : 1e9).toArray();
    ColourScale scale = ColourScale.of(Role.RESPONSE, values);
    assertThat(scale.high()).isEqualTo(500);
    assertThat(scale.above()).isTrue();
  }

  @Test
  void onlyScalesAroundZeroDiverge() {
    assertThat(ColourScale.of(Role.RESIDUAL, new double[] {-1, 4}).colour(0)).isEqualTo(0xf7f7f7);
    assertThat(ColourScale.of(Role.BETA, new double[] {-1, 2}).colour(0)).isEqualTo(0xffffbf);
    assertThat(ColourScale.of(Role.BETA, new double[] {-9, -4}).stops())
        .isEqualTo(Palette.VIRIDIS.stops());
  }

  @Test
  void slopesThatHardlyDifferLookAlike() {
    ColourScale scale = ColourScale.of(Role.BETA, new double[] {2, 2.0001});
    assertThat(scale.high() - scale.low()).isGreaterThan(0.4);
  }

  @Test
  void aConstantStillHasALegend() {
    for (double value : new double[] {0, -0.0065, 3e12}) {
      ColourScale scale = ColourScale.of(Role.BETA, new double[] {value, value});
      assertThat(value).isStrictlyBetween(scale.low(), scale.high());
      assertThat(scale.ticks()).hasSizeGreaterThan(1);
    }
  }

  @Test
  void aLatticeFindsTheCellsOfAPolygon() {
    Lattice lattice = new Lattice(new View(0, 0, 1, 1), 20, 20);
    List<double[]> rings =
        List.of(
            new double[] {0.11, 0.07, 0.93, 0.22, 0.71, 0.94, 0.11, 0.07},
            new double[] {0.46, 0.27, 0.81, 0.32, 0.68, 0.71, 0.46, 0.27});
    Geometry area = Domain.of(new Outline(List.of(rings))).geometry();
    boolean[] touched = lattice.touchedBy(rings);
    for (int cell = 0; cell < touched.length; cell++) {
      Coordinate centre = new Coordinate(lattice.centreX(cell), lattice.centreY(cell));
      double distance = area.distance(Shapes.FACTORY.createPoint(centre));
      if (distance == 0 || distance > 0.036) {
        assertThat(touched[cell]).isEqualTo(distance == 0);
      }
    }
  }
}
