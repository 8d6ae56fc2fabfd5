package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.shaplm.Internal;
import org.shaplm.io.InterceptName;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Prediction;

/** The kinds of map. A day's prediction is written last, so its presence means the day is whole. */
@Internal
public enum MapLayer {
  COEFFICIENTS("coefficients"),
  CLUSTERS("clusters"),
  PREDICTION("predictions"),
  UNCERTAINTY("uncertainty"),
  /** 1 where a covariate was missing, and otherwise 0. */
  FILLED("filled");

  private final String folder;

  MapLayer(String folder) {
    this.folder = folder;
  }

  /** The path of a day's map within the output folder. */
  public String file(String day) {
    return folder + "/" + day + ".tif";
  }

  public GeoTiffEncoder encoder(Grid grid, List<String> covariates) {
    return encoder(grid, covariates, false);
  }

  /** With {@code parts}, the bands that only the auto preset fills follow the others. */
  GeoTiffEncoder encoder(Grid grid, List<String> covariates, boolean parts) {
    List<String> bands =
        switch (this) {
          case PREDICTION -> List.of("prediction");
          case UNCERTAINTY -> List.of("prediction_se", "lower_95", "upper_95");
          case FILLED -> List.of("filled");
          case CLUSTERS -> clusterBands(covariates, parts);
          case COEFFICIENTS -> coefficientBands(covariates, parts);
        };
    return new GeoTiffEncoder(grid, bands, this == CLUSTERS || this == FILLED);
  }

  private static List<String> clusterBands(List<String> covariates, boolean parts) {
    Stream<String> own = parts ? Stream.of(InterceptName.among(covariates)) : Stream.empty();
    return Stream.concat(covariates.stream(), own).map(name -> "cluster_" + name).toList();
  }

  private static List<String> coefficientBands(List<String> covariates, boolean parts) {
    List<String> bands = new ArrayList<>(List.of("intercept"));
    for (String prefix : parts ? List.of("beta_", "level_", "drift_") : List.of("beta_")) {
      covariates.forEach(name -> bands.add(prefix + name));
    }
    return bands;
  }

  double value(int band, Prediction prediction, boolean filled) {
    LocalCoefficients local = prediction.coefficients();
    return switch (this) {
      case PREDICTION -> prediction.value();
      case FILLED -> filled ? 1 : 0;
      case UNCERTAINTY ->
          band == 0
              ? prediction.standardError()
              : band == 1 ? prediction.lower() : prediction.upper();
      case CLUSTERS -> cluster(band, local);
      case COEFFICIENTS -> band == 0 ? local.intercept() : slope(band - 1, local);
    };
  }

  private static double cluster(int band, LocalCoefficients local) {
    int id = band < local.cluster().length ? local.cluster()[band] : local.interceptCluster();
    return id == 0 ? Double.NaN : id;
  }

  private static double slope(int index, LocalCoefficients local) {
    int k = index % local.beta().length;
    return switch (index / local.beta().length) {
      case 0 -> local.beta()[k];
      case 1 -> local.level(k);
      default -> local.beta()[k] - local.level(k);
    };
  }
}
