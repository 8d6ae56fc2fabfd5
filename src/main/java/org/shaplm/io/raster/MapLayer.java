package org.shaplm.io.raster;

import java.util.List;
import java.util.stream.Stream;
import org.shaplm.Internal;
import org.shaplm.model.LocalCoefficients;

/** The kinds of map. A day's prediction is written last, so its presence means the day is whole. */
@Internal
public enum MapLayer {
  COEFFICIENTS("coefficients"),
  CLUSTERS("clusters"),
  PREDICTION("predictions");

  private final String folder;

  MapLayer(String folder) {
    this.folder = folder;
  }

  /** The path of a day's map within the output folder. */
  public String file(String day) {
    return folder + "/" + day + ".tif";
  }

  public GeoTiffEncoder encoder(Grid grid, List<String> covariates) {
    List<String> bands =
        switch (this) {
          case PREDICTION -> List.of("prediction");
          case CLUSTERS -> covariates.stream().map(name -> "cluster_" + name).toList();
          case COEFFICIENTS ->
              Stream.concat(Stream.of("intercept"), covariates.stream().map(name -> "beta_" + name))
                  .toList();
        };
    return new GeoTiffEncoder(grid, bands, this == CLUSTERS);
  }

  double value(int band, LocalCoefficients local, double prediction) {
    return switch (this) {
      case PREDICTION -> prediction;
      case CLUSTERS -> local.cluster()[band];
      case COEFFICIENTS -> band == 0 ? local.intercept() : local.beta()[band - 1];
    };
  }
}
