package org.shaplm.spark.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The parameters that the estimator and its model share. Params are equal by owner and name, so
 * each call may make its own.
 *
 * @param <S> the stage, which the setters return
 */
public interface ColumnParams<S> extends Params {
  /** This stage, as its own type. */
  S self();

  default Param<String> featuresCol() {
    return new Param<>(uid(), "featuresCol", "a vector of covariates, unless covariateCols is set");
  }

  default StringArrayParam covariateCols() {
    return new StringArrayParam(this, "covariateCols", "numeric columns of covariates");
  }

  default StringArrayParam coordinateCols() {
    return new StringArrayParam(this, "coordinateCols", "x and y, or longitude and latitude");
  }

  default BooleanParam geographic() {
    return new BooleanParam(uid(), "geographic", "whether the coordinates are degrees");
  }

  default Param<String> groupCol() {
    return new Param<>(uid(), "groupCol", "each of its values has a model of its own");
  }

  default Param<String> predictionCol() {
    return new Param<>(uid(), "predictionCol", "the column that transform adds");
  }

  default Param<String> predictionSeCol() {
    return new Param<>(
        uid(), "predictionSeCol", "if set, a column for the prediction's standard error");
  }

  default Param<String> lowerCol() {
    return new Param<>(uid(), "lowerCol", "if set, a column for the 95% interval's lower end");
  }

  default Param<String> upperCol() {
    return new Param<>(uid(), "upperCol", "if set, a column for the 95% interval's upper end");
  }

  default Param<String> coefficientsCol() {
    return new Param<>(uid(), "coefficientsCol", "if set, a column for the local coefficients");
  }

  default Param<String> predictor() {
    return new Param<>(uid(), "predictor", "blended or clustered");
  }

  default S setFeaturesCol(String column) {
    set(featuresCol(), column);
    return self();
  }

  default S setCovariateCols(String... columns) {
    set(covariateCols(), columns.clone());
    return self();
  }

  /** Names planar coordinates. */
  default S setCoords(String x, String y) {
    set(coordinateCols(), new String[] {x, y});
    set(geographic(), false);
    return self();
  }

  /** Names longitude and latitude, in degrees. */
  default S setLonLat(String lon, String lat) {
    set(coordinateCols(), new String[] {lon, lat});
    set(geographic(), true);
    return self();
  }

  default S setGroupCol(String column) {
    set(groupCol(), column);
    return self();
  }

  default S setPredictionCol(String column) {
    set(predictionCol(), column);
    return self();
  }

  default S setPredictionSeCol(String column) {
    set(predictionSeCol(), column);
    return self();
  }

  default S setLowerCol(String column) {
    set(lowerCol(), column);
    return self();
  }

  default S setUpperCol(String column) {
    set(upperCol(), column);
    return self();
  }

  default S setCoefficientsCol(String column) {
    set(coefficientsCol(), column);
    return self();
  }

  default S setPredictor(String name) {
    set(predictor(), name);
    return self();
  }
}
