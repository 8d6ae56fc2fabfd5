package org.shaplm.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.FitColumns;
import org.shaplm.report.Labels;
import picocli.CommandLine.Option;

/** The options of a fit that shape its reports. */
final class ReportOptions {
  @Option(
      names = "--units",
      paramLabel = "COL=UNIT",
      split = ",",
      description = "Units for the reports' legends, such as tmax_c=°C,elev_m=m.")
  List<String> units = new ArrayList<>();

  @Option(
      names = "--crs",
      paramLabel = "EPSG:CODE",
      description =
          "The system of --coords, for the boundary, the models and the cluster polygons. A table"
              + " of points is reprojected to it.")
  @Nullable String crs;

  @Option(names = "--no-report", description = "Write no HTML pages and no cluster polygons.")
  boolean noReport;

  /** Absent if no reports are wanted. */
  @Nullable Labels labels(FitColumns columns) {
    if (crs != null && columns.geographic()) {
      throw new InputException("--crs goes with --coords; --lonlat needs none.");
    }
    Map<String, String> byColumn = new HashMap<>();
    for (String entry : units) {
      int cut = entry.lastIndexOf('=');
      if (cut < 1 || entry.substring(cut + 1).isBlank()) {
        throw new InputException("--units takes COL=UNIT, such as elev_m=m, not '" + entry + "'.");
      }
      if (entry.indexOf('\uFFFD') >= 0) {
        throw new InputException(
            "--units has a character that this locale cannot read. Set LC_ALL=C.UTF-8, or write the"
                + " unit in plain letters, such as degC.");
      }
      byColumn.put(column(columns, entry.substring(0, cut)), entry.substring(cut + 1).strip());
    }

    return noReport ? null : new Labels(columns.response(), byColumn, system());
  }

  @Nullable String system() {
    if (crs != null && !crs.matches("(?i)(EPSG|ESRI):\\d{1,7}")) {
      throw new InputException("--crs takes a code such as EPSG:32633, not '" + crs + "'.");
    }
    return crs == null ? null : crs.toUpperCase(Locale.ROOT);
  }

  private static String column(FitColumns columns, String name) {
    String covariate = columns.covariate(name);
    if (covariate != null) {
      return covariate;
    }
    if (name.strip().equalsIgnoreCase(columns.response().strip())) {
      return columns.response();
    }
    throw new InputException(
        "--units names '%s', which is not the response or a covariate: %s, %s."
            .formatted(name, columns.response(), String.join(", ", columns.covariates())));
  }
}
