package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.model.Predictor;

/**
 * What the maps of all days share.
 *
 * @param covariates in the model's order
 * @param modelCrs the system of the coordinates that the model was fitted on
 * @param parts whether the models split slopes into level and drift, and cluster the intercept
 */
@Internal
public record MapPlan(
    Grid grid,
    List<RasterVariable> covariates,
    Crs modelCrs,
    List<MapLayer> layers,
    Predictor predictor,
    boolean parts)
    implements Serializable {
  public MapPlan(
      Grid grid,
      List<RasterVariable> covariates,
      Crs modelCrs,
      List<MapLayer> layers,
      Predictor predictor) {
    this(grid, covariates, modelCrs, layers, predictor, false);
  }

  public GeoTiffEncoder encoder(MapLayer layer) {
    return layer.encoder(grid, covariates.stream().map(RasterVariable::name).toList(), parts);
  }
}
