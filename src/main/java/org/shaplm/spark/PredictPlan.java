package org.shaplm.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.FitColumns;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.PredictTerms;
import org.shaplm.io.TableFormat;
import org.shaplm.model.Predictor;

/**
 * How to predict a table.
 *
 * @param columns the table's names for the coordinates, the covariates and the group
 * @param onlyModel the group whose model predicts every row, or null to go by each row's group
 * @param coefficients whether to write the local intercept, slopes and clusters too
 */
@Internal
public record PredictPlan(
    ModelFolder models,
    FitColumns columns,
    @Nullable String onlyModel,
    Predictor predictor,
    boolean coefficients,
    TableFormat format,
    PredictTerms terms)
    implements Serializable {

  /** With no covariate held constant. */
  public PredictPlan(
      ModelFolder models,
      FitColumns columns,
      @Nullable String onlyModel,
      Predictor predictor,
      boolean coefficients,
      TableFormat format) {
    this(
        models,
        columns,
        onlyModel,
        predictor,
        coefficients,
        format,
        PredictTerms.of(
            models,
            onlyModel == null ? models.groups() : List.of(onlyModel),
            Map.of(),
            coefficients));
  }

  /** The names under which the slopes are written. */
  public List<String> slopes() {
    return terms.slopesFor(columns.covariates());
  }
}
