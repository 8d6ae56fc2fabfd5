package org.shaplm.io.raster;

import java.io.Closeable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Forecaster;
import org.shaplm.model.Prediction;

/** Evaluates one day's model over the grid, a strip at a time. For one thread. */
@Internal
public final class DayMapper implements Closeable {
  private final MapPlan plan;
  private final Forecaster forecaster;
  private final PixelInputs source;
  private final MapTally tally;
  private final Storage storage;
  private final @Nullable CalendarTime time;

  /** Opened at the first cloud. */
  private @Nullable CloudRows clouds;

  public DayMapper(MapPlan plan, FittedModel model, @Nullable LocalDate date, Storage storage) {
    this(plan, model, storage, CalendarTime.ofNullable(date));
  }

  /** For a month, a day or a time of day. */
  public DayMapper(MapPlan plan, FittedModel model, Storage storage, @Nullable CalendarTime time) {
    plan.grid().requireAgreement(plan.modelCrs(), "the map");
    tally = new MapTally(model);
    this.plan = plan;
    this.storage = storage;
    this.time = time;
    forecaster =
        plan.terms() == null
            ? new Forecaster(model, plan.predictor(), model.covariates())
            : plan.terms().forecaster(model, plan.predictor());
    source = new PixelInputs(plan, forecaster.encoding(), storage, time);
  }

  /** The compressed strip of each layer. */
  public List<byte[]> strip(int index) {
    Grid grid = plan.grid();
    int firstRow = index * GeoTiffEncoder.stripRows(grid);
    Locations centres =
        grid.centres(firstRow, Math.min(GeoTiffEncoder.stripRows(grid), grid.height() - firstRow));
    List<double[][]> layers = new ArrayList<>();
    for (MapLayer layer : plan.layers()) {
      double[][] bands = new double[plan.encoder(layer).bands().size()][centres.size()];
      Arrays.stream(bands).forEach(band -> Arrays.fill(band, Double.NaN));
      layers.add(bands);
    }
    evaluate(
        DomainPixels.of(centres, grid.width(), plan.modelCrs(), forecaster.frame()),
        firstRow,
        layers);
    List<byte[]> strips = new ArrayList<>();
    for (int k = 0; k < layers.size(); k++) {
      strips.add(plan.encoder(plan.layers().get(k)).strip(layers.get(k)));
    }
    return strips;
  }

  private void evaluate(DomainPixels pixels, int firstRow, List<double[][]> layers) {
    double[][] inputs = source.at(pixels.centres());
    tally.addInside(pixels.index().length);
    for (int i = 0; i < pixels.index().length; i++) {
      int obstacle = forecaster.obstacle(inputs[i]);
      if (obstacle >= 0) {
        if (!Double.isNaN(inputs[i][obstacle])) {
          tally.addFault(forecaster.encoding().formula().inputs().get(obstacle));
        }
        continue;
      }
      double[] covariates = forecaster.encoding().encode(inputs[i]);
      Prediction local = forecaster.reported(predict(pixels, i, firstRow, covariates));

      double prediction = local.value();
      if (!Float.isFinite((float) prediction)) {
        throw new InputException(
            "The covariates "
                + Arrays.toString(covariates)
                + " give the prediction "
                + prediction
                + ". If one of them means no value, declare it with --nodata.");
      }
      boolean filled = forecaster.isFilled(inputs[i]);
      store(layers, pixels.index()[i], local, filled);
      tally.addPrediction(prediction, forecaster.own(covariates), filled);
    }
  }

  private Prediction predict(DomainPixels pixels, int i, int firstRow, double[] covariates) {
    double u = pixels.working().x()[i];
    double v = pixels.working().y()[i];
    if (!forecaster.fallsBack(covariates)) {
      return forecaster.asFitted(u, v, covariates);
    }
    if (clouds == null) {
      clouds = new CloudRows(plan, forecaster, storage, time);
    }
    int width = plan.grid().width();
    double shift = clouds.shift(pixels.index()[i] % width, firstRow + pixels.index()[i] / width);
    boolean coefficients =
        plan.layers().contains(MapLayer.COEFFICIENTS) || plan.layers().contains(MapLayer.CLUSTERS);
    return forecaster.filled(u, v, covariates, shift, coefficients);
  }

  private void store(List<double[][]> layers, int pixel, Prediction prediction, boolean filled) {
    for (int k = 0; k < layers.size(); k++) {
      double[][] bands = layers.get(k);
      for (int band = 0; band < bands.length; band++) {
        bands[band][pixel] = plan.layers().get(k).value(band, prediction, filled);
      }
    }
  }

  /** Over the strips made so far. */
  public MapCounts counts() {
    return tally.counts();
  }

  @Override
  public void close() {
    source.close();
    if (clouds != null) {
      clouds.close();
    }
  }
}
