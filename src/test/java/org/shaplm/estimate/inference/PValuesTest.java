package org.shaplm.estimate.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;

class PValuesTest {
  private static final double[] P = {0.04, 0.001, 0.03, 0.5, 0.02};

  @Test
  void equalWeightsGiveTheChiSquaredTailFarOut() {
    double[] weights = new double[7];
    Arrays.fill(weights, 3);
    for (double value : new double[] {0.5, 4, 7, 7.001, 14, 40, 80}) {
      assertThat(Tails.quadratic(weights, 3 * value))
          .isCloseTo(Gamma.regularizedGammaQ(3.5, value / 2), withinPercentage(2));
    }
  }

  /** Two equal weights make an exponential, and a sum of two exponentials has a closed form. */
  @Test
  void unequalWeightsGiveTheExactTail() {
    for (double value : new double[] {1, 6, 30, 150}) {
      double exact = (8 * Math.exp(-value / 8) - 2 * Math.exp(-value / 2)) / 6;
      assertThat(Tails.quadratic(new double[] {4, 4, 1, 1, 0, -1e-17}, value))
          .isCloseTo(exact, withinPercentage(8));
    }
    assertThat(Tails.quadratic(new double[] {0, 0}, 1)).isOne();
  }

  /** The answers are those of R's p.adjust. */
  @Test
  void adjustmentsAgreeWithR() {
    assertThat(Multiplicity.holm(P))
        .containsExactly(new double[] {0.09, 0.005, 0.09, 0.5, 0.08}, within(1e-12));
    assertThat(Multiplicity.falseDiscoveryRates(P, 5))
        .containsExactly(new double[] {0.05, 0.005, 0.05, 0.5, 0.05}, within(1e-12));
    assertThat(Multiplicity.falseDiscoveryRates(P, 20))
        .containsExactly(new double[] {0.2, 0.02, 0.2, 1, 0.2}, within(1e-12));
  }

  @Test
  void oneFamilyIsNotAdjustedTwiceAndOneLuckySplitIsNotEnough() {
    assertThat(Multiplicity.falseDiscoveryRates(P, 1)).containsExactly(P);
    assertThat(Multiplicity.overSplits(new double[] {1, 1, 1e-9, 1, 1, 1, 1, 1})).isOne();
    assertThat(Multiplicity.overSplits(new double[] {1, 0.01, 1e-9, 1, 1, 1, 1, 1}))
        .isEqualTo(0.04);
  }
}
