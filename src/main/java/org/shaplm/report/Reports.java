package org.shaplm.report;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.Estimators;
import org.shaplm.io.Storage;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;

/**
 * Writes the pages and polygons of a fit under its output folder. It can be sent to Spark tasks,
 * and needs no fonts or display. Each file appears whole, and writing it again does no harm.
 */
@Internal
public final class Reports implements Serializable {
  /** The index, relative to the output folder. */
  public static final String INDEX = ReportFolder.pageName("index");

  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final String folder;
  private final Labels labels;
  private final String[] tableWarnings;

  /**
   * One group of a run.
   *
   * @param stem the name of its files
   * @param cause why it was not fitted; absent if it was
   * @param rates the false discovery rates of its tests, by their columns in summary.csv
   */
  public record Day(String group, String stem, @Nullable String cause, Map<String, Double> rates) {
    /** One that was not tested. */
    public Day(String group, String stem, @Nullable String cause) {
      this(group, stem, cause, Map.of());
    }
  }

  /** The folder must be absolute if this is to be sent to another process. */
  public Reports(Storage storage, String folder, Labels labels) {
    this(storage, folder, labels, List.of());
  }

  /** Every page shows the warnings, which are about the run or the table as a whole. */
  public Reports(Storage storage, String folder, Labels labels, List<String> warnings) {
    this.tableWarnings = warnings.toArray(String[]::new);
    this.storage = storage;
    this.folder = folder;
    this.labels = labels;
  }

  /** What {@link #writeDay} writes for a fit by this method, relative to the output folder. */
  public static List<String> files(String stem, Method method) {
    Estimator estimator = Estimators.of(FitOptions.builder().method(method).build());
    return !estimator.traits().contains(Estimator.Trait.CLUSTERS)
        ? List.of(ReportFolder.pageName(stem), ReportFolder.digestName(stem))
        : List.of(ReportFolder.pageName(stem), ReportFolder.digestName(stem), polygonsName(stem));
  }

  private static String polygonsName(String stem) {
    return "polygons/" + stem + ".geojson";
  }

  /**
   * Writes one group's page, its digest for the index, and its clusters as GeoJSON.
   *
   * @param ids in the order of the rows, to show on hover
   */
  public void writeDay(
      String group, String stem, Observations data, Fit fit, @Nullable List<String> ids) {
    writeDay(group, stem, data, fit, ids, fit.warnings());
  }

  /** The same, with these warnings about the group in place of the fit's own. */
  public void writeDay(
      String group,
      String stem,
      Observations data,
      Fit fit,
      @Nullable List<String> ids,
      List<String> warnings) {
    List<Effect> effects = Effect.of(fit);
    if (!effects.isEmpty()) {
      storage.write(
          Storage.join(folder, polygonsName(stem)),
          out -> ClusterGeoJson.write(out, group, fit, effects, labels));
    }
    Scene scene = new SceneBuilder(data, fit, labels).build(group, effects, ids, warnings);
    ReportFolder files = new ReportFolder(storage, folder);
    storage.write(
        files.page(stem),
        out -> {
          Page page = new Page(out, Page.Kind.DAY, group + " · " + scene.facts().method());
          page.data(ReportFolder.SCENE_BLOCK, scene);
          page.warnings(List.of(tableWarnings));
          page.atlas(scene.plane(), scene.view(), ColourScale.shared(List.of(scene)));
          page.finish();
        });
    storage.writeText(files.digest(stem), Json.of(scene.digest()));
  }

  /**
   * Writes the index from the digests, holding one at a time.
   *
   * @param days all groups in order, with those of earlier runs; it is gone through several times
   * @return the page to open first, relative to the output folder: the index, or the only group's
   */
  public String writeIndex(Iterable<Day> days) {
    return writeIndex(days, null);
  }

  /** The same, with the periods if the days were pooled. */
  public String writeIndex(Iterable<Day> days, @Nullable PeriodSection periods) {
    ReportFolder files = new ReportFolder(storage, folder);
    Index index = new Index(files, days, List.of(tableWarnings));
    storage.write(
        Storage.join(folder, INDEX),
        out -> index.writeTo(out, periods == null ? null : page -> periods.write(page, labels)));
    return ReportFolder.pageName(index.firstPage());
  }
}
