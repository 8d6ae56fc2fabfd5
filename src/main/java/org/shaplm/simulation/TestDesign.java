package org.shaplm.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.shaplm.Internal;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/**
 * One row of the study of {@code fit --test}.
 *
 * @param scale multiplies the layout's slopes, and so its jumps
 * @param forced whether drifts are forbidden, so that the search must cut them into false clusters
 * @param whole whether the clusters are tested too, which takes more than twice as long
 * @param share of the study's replicates that it gets. Nulls are quick, and need the most.
 */
@Internal
public record TestDesign(
    Scenario scenario, double scale, boolean forced, boolean whole, double share)
    implements Serializable {

  /** The nulls, the paper's layout with ever smaller jumps, other layouts, and false clusters. */
  public static List<TestDesign> all(int sites) {
    List<TestDesign> all = new ArrayList<>();
    underBothNoises(Layout.NONE, sites).forEach(own -> all.add(slopes(own, 1, 2)));
    underBothNoises(Layout.SMOOTH, sites).forEach(own -> all.add(slopes(own, 1, 2)));
    underBothNoises(Layout.PAPER, sites).forEach(own -> all.add(whole(own, 1, 0.25)));
    Scenario paper = underBothNoises(Layout.PAPER, sites).get(0);
    all.add(slopes(paper, 0.75, 0.15));
    all.add(whole(paper, 0.5, 0.15));
    List.of(0.35, 0.25, 0.1).forEach(scale -> all.add(slopes(paper, scale, 0.15)));
    underBothNoises(Layout.MIXED, sites).forEach(own -> all.add(whole(own, 1, 0.25)));
    underBothNoises(Layout.NESTED, sites).forEach(own -> all.add(whole(own, 1, 0.1)));
    underBothNoises(Layout.SMOOTH, sites)
        .forEach(own -> all.add(new TestDesign(own, 1, true, false, 0.25)));
    return all;
  }

  private static TestDesign slopes(Scenario scenario, double scale, double share) {
    return new TestDesign(scenario, scale, false, false, share);
  }

  private static TestDesign whole(Scenario scenario, double scale, double share) {
    return new TestDesign(scenario, scale, false, true, share);
  }

  /** Between them they have both of the paper's intercepts. */
  private static List<Scenario> underBothNoises(Layout layout, int sites) {
    return List.of(
        new Scenario(layout, sites, StudyPart.COVARIATES, 1, Noise.GAUSSIAN),
        new Scenario(layout, sites, StudyPart.COVARIATES, 10, Noise.STUDENT));
  }

  public int replicates(int ofStudy) {
    return (int) Math.max(1, Math.round(share * ofStudy));
  }

  public String title() {
    String layout = scenario.layout() == Layout.NONE ? "constant" : scenario.layout().name();
    return (layout + (scale == 1 ? "" : " times " + scale) + " under " + scenario.noise())
            .toLowerCase(Locale.ROOT)
        + " noise"
        + (forced ? " with --clustered" : "");
  }

  Simulation draw(long seed) {
    Simulation truth = scenario.draw(seed);
    Observations data = truth.observations();
    for (int k = 0; k < data.covariateCount(); k++) {
      double[] beta = truth.beta()[k];
      for (int i = 0; i < beta.length; i++) {
        data.response()[i] += (scale - 1) * beta[i] * data.covariate(k)[i];
        beta[i] *= scale;
      }
    }
    return truth;
  }

  FitOptions options(Observations data, long seed) {
    return FitOptions.builder()
        .seed(seed)
        .clusteredCovariates(forced ? data.covariateNames() : List.of())
        .build();
  }
}
