package org.shaplm.estimate.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.distribution.NormalDistribution;

class SlopeIntervalTest {
  @Property(seed = "1", tries = 200)
  void leavesOneTailOfTheMixtureOnEachSide(
      @ForAll @DoubleRange(min = 0.2, max = 1) double own,
      @ForAll @DoubleRange(min = -5, max = 5) double jump,
      @ForAll @DoubleRange(min = 0.01, max = 2) double error) {
    SlopeInterval interval =
        SlopeInterval.of(
            7,
            new Memberships.Chances(new int[] {3, 4}, new double[] {own, 1 - own}),
            cluster -> cluster == 3 ? 0 : jump,
            cluster -> cluster == 3 ? 0.3 : error,
            1.959963984540054);
    DoubleUnaryOperator below =
        value ->
            own * new NormalDistribution(null, 7, 0.3).cumulativeProbability(value)
                + (1 - own)
                    * new NormalDistribution(null, 7 + jump, error).cumulativeProbability(value);
    assertThat(below.applyAsDouble(interval.lower())).isCloseTo(0.025, within(1e-5));
    assertThat(below.applyAsDouble(interval.upper())).isCloseTo(0.975, within(1e-5));
    assertThat(Math.pow(interval.standardError(), 2))
        .isCloseTo(own * 0.09 + (1 - own) * (jump * jump + error * error), within(1e-12));
  }
}
