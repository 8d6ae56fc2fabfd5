package org.shaplm.report;

import java.io.IOException;
import java.io.Writer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.shaplm.Internal;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Station;
import org.shaplm.io.CsvWriter;
import org.shaplm.model.CoefficientKind;

/**
 * The part of a pooled fit's index that shows each period's regions beside their slopes through
 * time, and the stations that look faulty.
 *
 * @param slopes gives a period's, so that only one period's are held at a time
 * @param acrossGaps whether the outline only clips the maps
 */
@Internal
public record PeriodSection(
    PooledFit pooled, Function<Period, List<Slope>> slopes, boolean acrossGaps) {
  private static final int MOST_STATIONS = 20;

  /** One cluster's slope on one day, with its 95% interval. */
  public record Slope(
      String day, String covariate, int cluster, double value, double lower, double upper) {}

  void write(Writer out, Labels labels) throws IOException {
    List<Period> periods = pooled.periods();
    out.write(
        "<section><h2>"
            + (periods.size() == 1 ? "One period" : periods.size() + " periods")
            + "</h2>");
    note(
        out,
        "Days share their regions within a period. A band is the 95% interval of a region’s slope"
            + " on that day, given the regions.");
    if (periods.stream().anyMatch(own -> own.kinds().stream().anyMatch(CoefficientKind::jumps))) {
      note(out, Firmness.rule(periods.get(0).inference() != null));
    }
    PeriodMap map = new PeriodMap(pooled, acrossGaps);
    for (Period period : periods) {
      List<String> days = period.days();
      String span = days.get(0) + " to " + days.get(days.size() - 1);
      String count = days.size() == 1 ? "1 day" : days.size() + " days";
      out.write(
          "<h3>" + Page.escape("Period " + period.name() + ": " + span + ", " + count) + "</h3>");
      out.write("<div class=\"grid periods\">");
      List<Slope> all = slopes.apply(period);
      for (int k = 0; k < period.kinds().size(); k++) {
        String name = pooled.covariates().get(k);
        String unit = labels.slopeUnit(name);
        figure(
            out,
            name + ": " + words(period, k),
            map.draw(period, k),
            isDrift(period, k) ? unit + ", less its mean" : "");
        List<Slope> own = all.stream().filter(slope -> slope.covariate().equals(name)).toList();
        boolean many = period.clusters(k) > SlopeChart.MOST_CLUSTERS;
        String which = many ? ", in the " + SlopeChart.MOST_CLUSTERS + " largest regions" : "";
        figure(
            out,
            "The slope of " + name + " through time" + which,
            SlopeChart.draw(days, own),
            unit);
      }
      out.write("</div>\n");
      tests(out, period, labels);
    }
    stations(out, labels);
    out.write("</section>");
  }

  private void tests(Writer out, Period period, Labels labels) throws IOException {
    for (int k = 0; period.inference() != null && k < period.kinds().size(); k++) {
      String name = pooled.covariates().get(k);
      String text =
          Statement.tests(period.inference(), name, period.clusters(k), labels.slopeUnit(name));
      out.write("<p>" + Page.escape(name + ", as a mean over the period:" + text) + "</p>");
    }
  }

  private static boolean isDrift(Period period, int covariate) {
    return period.clusters(covariate) == 1 && period.kinds().get(covariate).drifts();
  }

  private String words(Period period, int covariate) {
    if (!pooled.searched(period, covariate)) {
      return "one slope, with no search for regions";
    }
    boolean drifts = period.kinds().get(covariate).drifts();
    int clusters = period.clusters(covariate);
    if (clusters == 1) {
      return drifts ? "no regions, but a lasting drift" : "no regions and no lasting drift";
    }
    return clusters + " regions" + (drifts ? ", on a lasting drift" : "");
  }

  private void stations(Writer out, Labels labels) throws IOException {
    List<Station> all = pooled.allStations();
    List<Station> suspects =
        all.stream()
            .filter(station -> station.biased() || station.noisy())
            .sorted(Comparator.comparingDouble(own -> -StrictMath.hypot(own.effect(), own.noise())))
            .toList();
    out.write("<h2>Stations to check</h2>");
    note(
        out,
        "Of %d stations, %d read far above or below their neighbours or are far noisier than most. stations.csv has them all."
            .formatted(all.size(), suspects.size()));
    if (suspects.isEmpty()) {
      return;
    }
    String unit = labels.unit(labels.response());
    out.write("<div class=\"scroll\"><table>");
    row(
        out,
        "th",
        List.of(
            "Station", "Place", "Days", "Effect (" + unit + ")", "Noise (" + unit + ")", "Why"));
    for (Station station : suspects.subList(0, Math.min(MOST_STATIONS, suspects.size()))) {
      row(
          out,
          "td",
          List.of(
              station.id(),
              CsvWriter.format(station.x()) + ", " + CsvWriter.format(station.y()),
              Integer.toString(station.days()),
              String.format(Locale.ROOT, "%+.3g", station.effect()),
              String.format(Locale.ROOT, "%.3g", station.noise()),
              station.fault()));
    }
    out.write("</table></div>");
  }

  private static void row(Writer out, String tag, List<String> cells) throws IOException {
    out.write("<tr>");
    for (String cell : cells) {
      out.write("<" + tag + ">" + Page.escape(cell) + "</" + tag + ">");
    }
    out.write("</tr>\n");
  }

  private static void note(Writer out, String text) throws IOException {
    out.write("<p class=\"note\">" + Page.escape(text) + "</p>");
  }

  private static void figure(Writer out, String caption, SvgPen picture, String unit)
      throws IOException {
    out.write("<figure><figcaption>" + Page.escape(caption) + "</figcaption>");
    out.write(picture.markup());
    out.write("<div class=\"unit\">" + Page.escape(unit) + "</div></figure>");
  }
}
