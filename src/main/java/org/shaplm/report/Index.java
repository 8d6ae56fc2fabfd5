package org.shaplm.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * The page for many days. One pass over the digests finds the view and the scales that they share,
 * and a second streams them to the page, so memory does not grow with the number of days.
 */
final class Index {
  /** Beyond this many days, only every so many has maps in the index. */
  private static final int MOST_FRAMES = 4_000;

  private static final int POOLED_VALUES = 60_000;

  private final ReportFolder files;
  private final Iterable<Reports.Day> days;
  private final List<String> warnings;
  private final ColourScale.Pool pool = new ColourScale.Pool();
  private final Envelope box = new Envelope();
  private int count;
  private int fitted;
  private int mostSites;
  private String lastStem = "";

  /** The first day with a digest, whose plane all days are drawn in. */
  private @Nullable Scene first;

  /** A line of the table of days. */
  record Row(
      String group,
      String stem,
      @Nullable String cause,
      Map<String, Double> rates,
      @Nullable Facts facts,
      boolean framed) {
    static Row of(Reports.Day day, @Nullable Facts facts, boolean framed) {
      return new Row(day.group(), day.stem(), day.cause(), day.rates(), facts, framed);
    }
  }

  Index(ReportFolder files, Iterable<Reports.Day> days, List<String> warnings) {
    this.warnings = warnings;
    this.files = files;
    this.days = days;
    for (Reports.Day day : days) {
      count++;
      fitted += day.cause() == null ? 1 : 0;
    }
    int seen = 0;
    for (Reports.Day day : days) {
      Scene scene = digest(day);
      if (scene != null) {
        survey(scene, seen++ % stride() == 0);
        lastStem = day.stem();
      }
    }
  }

  String firstPage() {
    return count == 1 && first != null ? lastStem : "index";
  }

  void writeTo(OutputStream out, Page.@Nullable Markup periods) throws IOException {
    if (first == null) {
      Page page = new Page(out, Page.Kind.INDEX, "SHAPLM");
      page.warnings(warnings);
      for (Reports.Day day : days) {
        page.data("day", Row.of(day, null, false));
      }
      page.finish();
    } else {
      String title = first.facts().formula() + " · " + first.facts().method();
      Page page = new Page(out, Page.Kind.INDEX, title);
      if (periods != null) {
        page.template("periods", periods);
      }
      writeDays(page, first);
    }
  }

  private void writeDays(Page page, Scene model) throws IOException {
    page.warnings(warnings);
    View view = View.around(box);
    Detail detail = Detail.frame(frames(), model.layers().size());
    BoundaryFrequency frequency = new BoundaryFrequency(model, view, mostSites);
    Lines previous = Lines.NONE;
    int seen = 0;
    for (Reports.Day day : days) {
      Scene scene = digest(day);
      boolean framed = scene != null && seen++ % stride() == 0;
      Facts facts = scene == null ? null : scene.facts();
      page.data("day", Row.of(day, facts, framed));
      if (scene != null) {
        frequency.add(scene);
      }
      if (scene != null && framed) {
        Scene frame = scene.redrawn(model.plane(), view, detail);
        // Days with a boundary all have the same outline, which the page needs only once.
        boolean repeated = frame.outline().equals(previous);
        page.data(
            repeated ? "frame" : "frame outlined",
            repeated ? frame.withOutline(Lines.NONE) : frame);
        previous = frame.outline();
      }
    }
    Scene boundaries = frequency.scene();
    page.data("boundaries", boundaries);
    Map<String, ColourScale> scales = pool.scales();
    scales.putAll(BoundaryFrequency.scales(boundaries));
    page.atlas(model.plane(), view, scales);
    page.finish();
  }

  private void survey(Scene scene, boolean framed) {
    if (first == null) {
      first = scene;
    }
    box.expandToInclude(scene.boxIn(first.plane()));
    mostSites = Math.max(mostSites, scene.facts().sites());
    if (framed) {
      pool.add(scene, POOLED_VALUES / frames());
    }
  }

  private @Nullable Scene digest(Reports.Day day) {
    return day.cause() == null ? files.readDigest(day.stem()).orElse(null) : null;
  }

  private int stride() {
    return (fitted + MOST_FRAMES - 1) / MOST_FRAMES;
  }

  private int frames() {
    return (fitted + stride() - 1) / stride();
  }
}
