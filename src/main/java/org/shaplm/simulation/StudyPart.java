package org.shaplm.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.fusion.Criterion;

/**
 * The experiments of the simulation study. Each but the pooled one has GWR in it, as the yardstick.
 */
@Internal
public enum StudyPart {
  DEFAULT("The default estimator on the paper's design"),
  TABLE1("The paper's Table 1, with the later estimators"),
  GRAPH("The graph lasso against the forest lasso"),
  CRITERIA("The trials' criterion under the paper's steps"),
  LAYOUTS("Curved, nested and horseshoe clusters"),
  NONE("No clusters, under Gaussian and Student-t noise"),
  DRIFT("Slopes that drift, with and without a jump"),
  CORRELATED("The same, with the paper's correlated covariates"),
  INTERCEPT("An intercept with regions of its own"),
  KELVIN("The paper's design, with 273.15 added to a covariate"),
  /** It has designs and a table of its own: see {@link ThinNetwork}. */
  POOLED("Pooled days of a thin network"),
  /** The cheap rows of {@link #INFERENCE}: see {@link IntervalScore}. */
  INTERVALS("The sites' intervals and certainty"),
  /** The other rows of {@link #INFERENCE}: see {@link TestDesign}. */
  TESTS("The tests and the clusters' intervals"),
  INFERENCE("Intervals and tests");

  public static final int COVARIATES = 2;

  private final String title;

  StudyPart(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** The part's name in flags and file names. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean scoresIntervals() {
    return this == INTERVALS || this == INFERENCE;
  }

  public boolean scoresTests() {
    return this == TESTS || this == INFERENCE;
  }

  public List<Contender> contenders() {
    List<Contender> all = new ArrayList<>(List.of(Contender.GWR));
    switch (this) {
      case TABLE1 -> {
        IntStream.of(0, 5, 10, 20).mapToObj(Contender::psccm).forEach(all::add);
        IntStream.of(0, 5, 10, 20).mapToObj(Contender::paper).forEach(all::add);
      }
      case GRAPH -> {
        all.add(Contender.GRAPH_LASSO);
        IntStream.of(0, 1, 3, 5, 10, 20).mapToObj(Contender::paper).forEach(all::add);
      }
      case CRITERIA -> Arrays.stream(Criterion.values()).map(Contender::paper).forEach(all::add);
      case LAYOUTS, NONE -> all.add(Contender.paper(10));
      case INTERCEPT -> all.addAll(List.of(Contender.psccm(10), Contender.psccm(Criterion.BIC)));
      case KELVIN -> all.add(Contender.KELVIN);
      case DEFAULT, DRIFT, CORRELATED, POOLED, INTERVALS, TESTS, INFERENCE -> {}
    }
    if (scoresIntervals() || scoresTests()) {
      all.add(Contender.AUTO);
    } else if (this != CRITERIA && this != KELVIN) {
      all.addAll(List.of(Contender.REFINED, Contender.AUTO));
    }
    return all;
  }

  /** With no ranges given, the paper's 1 and 10, or 10 alone where the intercept matters less. */
  public List<Scenario> scenarios(int sites, List<Double> ranges) {
    List<Double> usual =
        switch (this) {
          case GRAPH, DRIFT, CORRELATED, INTERCEPT, KELVIN -> List.of(10.0);
          default -> List.of(1.0, 10.0);
        };
    List<Layout> layouts =
        switch (this) {
          case LAYOUTS -> List.of(Layout.CURVED, Layout.NESTED, Layout.HORSESHOE);
          case NONE -> List.of(Layout.NONE);
          case DRIFT, CORRELATED -> List.of(Layout.SMOOTH, Layout.MIXED);
          case INTERCEPT -> List.of(Layout.REGIONS);
          case INTERVALS, INFERENCE ->
              List.of(Layout.PAPER, Layout.NESTED, Layout.SMOOTH, Layout.MIXED, Layout.NONE);
          default -> List.of(Layout.PAPER);
        };
    List<Noise> noises =
        switch (this) {
          case NONE, INTERVALS, INFERENCE -> List.of(Noise.GAUSSIAN, Noise.STUDENT);
          case INTERCEPT -> List.of(Noise.SLIGHT);
          default -> List.of(Noise.GAUSSIAN);
        };
    List<Scenario> scenarios = new ArrayList<>();
    for (Layout layout : layouts) {
      for (Noise noise : noises) {
        List<Double> own = scoresIntervals() && noise == Noise.STUDENT ? List.of(10.0) : usual;
        for (double range : ranges.isEmpty() ? own : ranges) {
          scenarios.add(new Scenario(layout, sites, COVARIATES, range, noise, this == DRIFT));
        }
      }
    }
    return scenarios;
  }
}
