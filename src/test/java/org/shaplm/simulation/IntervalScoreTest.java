package org.shaplm.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.shaplm.model.Estimates;
import org.shaplm.model.Observations;

class IntervalScoreTest {
  @Test
  void givenEndsComeBeforeTheErrors() {
    double[] zero = new double[4];
    double[][] none = new double[0][];
    double[][] errors = {{1, 1, 1, 1}};
    Simulation truth =
        new Simulation(
            Observations.planar(zero, zero, zero),
            Layout.NONE.outline(),
            zero,
            new double[][] {{0, 1, 2, 3}},
            new int[1][4]);
    Estimates found =
        new Estimates(
            zero, zero, zero, new double[1][4], new int[0][], none, none, errors, new boolean[4]);

    assertThat(IntervalScore.of(truth, found).coverage()).isEqualTo(0.5);
    assertThat(IntervalScore.of(truth, found).width()).isCloseTo(3.92, within(1e-3));
    Estimates lopsided =
        found.withIntervals(
            errors, new double[][] {{-1, -1, -1, -1}}, new double[][] {{1, 1, 3, 1}});
    assertThat(IntervalScore.of(truth, lopsided)).isEqualTo(new IntervalScore(0.75, 2.5));
  }

  @Test
  void aClusterStandsForTheRegionThatHoldsMostOfIt() {
    // Clusters 1 and 3 both stand for region 1, and cluster 2 for region 0.
    Calibration one =
        Calibration.of(
            new int[][] {{1, 1, 0, 0, 0, 1, 1}},
            new int[][] {{1, 1, 1, 2, 2, 2, 3}},
            new double[][] {{1, 0.72, 0.68, 0.99, 0.9, 0.9, 0.9}});
    Calibration twice = one.plus(one);

    assertThat(twice.around(0.7).sites()).isEqualTo(4);
    assertThat(twice.around(0.7).meanCertainty()).isCloseTo(0.7, within(1e-12));
    assertThat(twice.around(0.7).shareRight()).isEqualTo(0.5);
    assertThat(twice.around(0.9).shareRight()).isEqualTo(2.0 / 3);
    assertThat(twice.around(0.99).sites()).isEqualTo(2);
    assertThat(twice.around(1).right()).isEqualTo(2);
  }
}
