package org.shaplm.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.Cluster;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.GwrStatistics;
import org.shaplm.model.Inference;

/**
 * What a paper could say of one slope. It tells what was estimated, and claims only what was
 * tested.
 *
 * @param advice how to get the tests; empty if they were made
 */
record Statement(String covariate, String text, String advice) {
  static final String UNTESTED = " Whether the slope varies from place to place was not tested.";
  static final String ADVICE = "For p-values that allow for the search, fit again with --test";

  private static final String POOLED =
      " Days were pooled, so any regions and any tests of them or of a change from place to"
          + " place rest on this day’s whole period.";
  private static final double LEAST_P = 0.001;

  static Statement of(Fit fit, int k, Labels labels, int sites, @Nullable SiteIntervals intervals) {
    String name = fit.model().covariates().get(k);
    Inference inference = fit.inference();
    int clusters = (int) fit.clusters().stream().filter(c -> c.covariate().equals(name)).count();
    boolean pooled =
        fit.model().surface() instanceof FieldSurface fields && fields.parts().network() != null;
    String text =
        estimate(fit, k, labels, sites, clusters)
            + (intervals == null ? "" : signs(intervals, sites, fit.estimates().gwr()))
            + tests(inference, name, clusters, labels.slopeUnit(name))
            + (pooled ? POOLED : "");
    String advice =
        ADVICE + (fit.kinds().isEmpty() ? ", under the default method and preset." : ".");
    return new Statement(name, text, inference == null ? advice : "");
  }

  private static String estimate(Fit fit, int k, Labels labels, int sites, int clusters) {
    String name = fit.model().covariates().get(k);
    String unit = " " + labels.slopeUnit(name);
    DoubleSummaryStatistics slopes = Arrays.stream(fit.estimates().beta()[k]).summaryStatistics();
    boolean drifts = fit.kinds().isEmpty() ? clusters == 0 : fit.kinds().get(k).drifts();
    String start =
        (Facts.method(fit.model().options()) + " estimated the slope of " + labels.response())
            + (" on " + name + " at " + whole(sites) + " sites");
    if (clusters == 1 && !drifts) {
      Cluster only =
          fit.clusters().stream().filter(c -> c.covariate().equals(name)).findFirst().orElseThrow();
      return start + " as one value, " + number(only.coefficient()) + unit + ".";
    }
    String range = number(slopes.getMin()) + " to " + number(slopes.getMax()) + unit;
    return start + ". The estimates " + shape(clusters, drifts) + ", and range from " + range + ".";
  }

  private static String shape(int clusters, boolean drifts) {
    return clusters <= 1
        ? "change gradually"
        : "form "
            + whole(clusters)
            + " regions"
            + (drifts ? " with a gradual change across them" : "");
  }

  private static String signs(SiteIntervals intervals, int sites, @Nullable GwrStatistics gwr) {
    long known = intervals.known();
    long above = intervals.aboveZero();
    long below = intervals.belowZero();
    String start =
        gwr == null
            ? " The slope’s 95% interval "
            : " With the correction for multiple tests of da Silva and Fotheringham (2016), which"
                + " asks for |t| ≥ "
                + (number(gwr.criticalT()) + ", the slope’s 95% interval ");
    String every = known == sites ? "every site." : "all " + whole(known) + " sites that have one.";
    if (above == known || below == known || above + below == 0) {
      String where = above > 0 ? "lies above" : below > 0 ? "lies below" : "holds";
      return start + where + " zero at " + every;
    }
    List<String> parts = new ArrayList<>();
    long[] counts = {above, below, known - above - below};
    List<String> verbs = List.of("lies above", "lies below", "holds");
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        parts.add(
            verbs.get(i) + " zero at " + whole(counts[i]) + (counts[i] == 1 ? " site" : " sites"));
      }
    }
    String last = parts.remove(parts.size() - 1);
    return start + String.join(", ", parts) + " and " + last + ".";
  }

  /** The sentences about the tests of a slope with so many clusters, each after a space. */
  static String tests(@Nullable Inference inference, String name, int clusters, String unit) {
    Inference.SlopeTest test =
        inference == null
            ? null
            : inference.slopes().stream()
                .filter(t -> t.covariate().equals(name))
                .findFirst()
                .orElse(null);
    if (inference == null || test == null || Double.isNaN(test.pVaries())) {
      return UNTESTED;
    }
    String text =
        (test.pVaries() <= Inference.LEVEL
                ? " The slope varies from place to place ("
                : " The evidence that the slope varies from place to place is not significant (")
            + (p(test.pVaries()) + " against a constant slope).");
    if (clusters <= 1) {
      return text;
    }
    if (!Double.isNaN(test.pJumps())) {
      text +=
          (test.pJumps() <= Inference.LEVEL
                  ? " It jumps between regions ("
                  : " A gradual change could account for the regions (")
              + (p(test.pJumps()) + " against a slope that only drifts).");
    }
    List<Inference.Contrast> pairs =
        inference.contrasts().stream()
            .filter(c -> c.covariate().equals(name) && !Double.isNaN(c.pAdjusted()))
            .toList();
    return text + contrasts(pairs, unit) + " These tests allow for the search for regions.";
  }

  private static String contrasts(List<Inference.Contrast> pairs, String unit) {
    if (pairs.isEmpty()) {
      return "";
    }
    Inference.Contrast clearest =
        pairs.stream().min(Comparator.comparingDouble(Inference.Contrast::pAdjusted)).orElseThrow();
    String difference =
        (" region " + clearest.first() + " less region " + clearest.second() + " is ")
            + (number(clearest.difference()) + " " + unit + " (")
            + (Double.isFinite(clearest.upper() - clearest.lower())
                ? "95% interval "
                    + number(clearest.lower())
                    + " to "
                    + number(clearest.upper())
                    + "; "
                : "")
            + (p(clearest.pAdjusted()) + ").");
    if (pairs.size() == 1) {
      return " The slope of" + difference;
    }
    long firm = pairs.stream().filter(Inference.Contrast::isFirm).count();
    return (" Of " + whole(pairs.size()) + " pairs of adjacent regions, ")
        + (firm == 0 ? "none" : whole(firm))
        + (firm <= 1 ? " differs" : " differ")
        + " at the 5% level, adjusted for their number"
        + (firm == 0 ? "." : "; in the clearest," + difference);
  }

  /** Rounded up, so that none seems to pass a level that it missed. report.js does the same. */
  private static String p(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(2, RoundingMode.UP));
    return value < LEAST_P
        ? "p < " + LEAST_P
        : "p = " + rounded.stripTrailingZeros().toPlainString();
  }

  private static String number(double value) {
    return Tick.label(BigDecimal.valueOf(value).round(new MathContext(3)));
  }

  private static String whole(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
