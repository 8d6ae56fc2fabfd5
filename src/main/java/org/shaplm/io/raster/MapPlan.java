package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.PredictTerms;
import org.shaplm.model.Predictor;

/**
 * What the maps of all days share.
 *
 * @param covariates in the order of the model's columns, without those that are held constant
 * @param modelCrs the system of the coordinates that the model was fitted on
 * @param parts whether the models split slopes into level and drift, and cluster the intercept
 * @param terms absent if the models take the rasters as they are
 */
@Internal
public record MapPlan(
    Grid grid,
    List<RasterVariable> covariates,
    Crs modelCrs,
    List<MapLayer> layers,
    Predictor predictor,
    boolean parts,
    @Nullable PredictTerms terms)
    implements Serializable {
  public MapPlan(
      Grid grid,
      List<RasterVariable> covariates,
      Crs modelCrs,
      List<MapLayer> layers,
      Predictor predictor) {
    this(grid, covariates, modelCrs, layers, predictor, false, null);
  }

  public GeoTiffEncoder encoder(MapLayer layer) {
    return layer.encoder(grid, slopes(), parts);
  }

  /** The rasters without which a day has no map. */
  public List<RasterVariable> required() {
    return required(covariates, terms);
  }

  /** Those of the rasters whose covariates are not optional. */
  public static List<RasterVariable> required(
      List<RasterVariable> rasters, @Nullable PredictTerms terms) {
    return rasters.stream()
        .filter(raster -> terms == null || !terms.formula().optional().contains(raster.name()))
        .toList();
  }

  private List<String> slopes() {
    return terms == null
        ? covariates.stream().map(RasterVariable::name).toList()
        : terms.slopesFor(terms.fitted().covariates());
  }
}
