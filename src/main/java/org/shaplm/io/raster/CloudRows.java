package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Point;
import org.shaplm.geometry.Plane;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;
import org.shaplm.model.CloudEdges;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Forecaster;
import org.shaplm.model.Prediction;

/** Shows one day's rasters to {@link CloudEdges}, whatever part of the map is being made. */
final class CloudRows implements Closeable {
  /** A short step in the working plane, over which the grid's projection is as good as linear. */
  private static final double STEP = 1e-3;

  private final MapPlan plan;
  private final Forecaster forecaster;
  private final PixelInputs source;
  private final CloudEdges edges;

  CloudRows(MapPlan plan, Forecaster forecaster, Storage storage, @Nullable CalendarTime time) {
    this.plan = plan;
    this.forecaster = forecaster;
    double spacing = spacing(plan, forecaster.frame());
    source = new PixelInputs(plan, forecaster.encoding(), storage, time);
    edges = new CloudEdges(plan.grid().width(), plan.grid().height(), spacing, Row::new);
  }

  /** The side of the square that each site has to itself, in pixels. */
  private static double spacing(MapPlan plan, FittedModel model) {
    Point middle = model.domain().geometry().getInteriorPoint();
    Plane plane = model.plane();
    double[] a = plane.inverse(middle.getX(), middle.getY());
    double[] b = plane.inverse(middle.getX() + STEP, middle.getY());
    double[] c = plane.inverse(middle.getX(), middle.getY() + STEP);
    Locations at =
        new Locations(
                plan.modelCrs(), new double[] {a[0], b[0], c[0]}, new double[] {a[1], b[1], c[1]})
            .in(plan.grid().crs());
    double square =
        (at.x(1) - at.x(0)) * (at.y(2) - at.y(0)) - (at.x(2) - at.x(0)) * (at.y(1) - at.y(0));
    double[] affine = plan.grid().affine();
    double pixels = Math.abs(square / (affine[1] * affine[5] - affine[2] * affine[4]));
    int sites = ((ClusterSurface) model.surface()).sites().size();
    return Math.sqrt(pixels * model.domain().area() / sites) / STEP;
  }

  double shift(int column, int row) {
    return edges.shift(column, row);
  }

  @Override
  public void close() {
    source.close();
  }

  private final class Row implements CloudEdges.Row {
    private final DomainPixels pixels;
    private final double[][] inputs;
    private final boolean[] clear;
    private final boolean[] cloud;

    Row(int index) {
      Grid grid = plan.grid();
      pixels =
          DomainPixels.of(
              grid.centres(index, 1), grid.width(), plan.modelCrs(), forecaster.frame());
      inputs = source.at(pixels.centres());
      clear = new boolean[grid.width()];
      cloud = new boolean[grid.width()];
      for (int i = 0; i < inputs.length; i++) {
        if (forecaster.obstacle(inputs[i]) < 0) {
          boolean hidden = forecaster.fallsBack(forecaster.encoding().encode(inputs[i]));
          (hidden ? cloud : clear)[pixels.index()[i]] = true;
        }
      }
    }

    @Override
    public boolean isClear(int column) {
      return clear[column];
    }

    @Override
    public boolean isCloud(int column) {
      return cloud[column];
    }

    @Override
    public CloudEdges.Step step(int column) {
      int i = Arrays.binarySearch(pixels.index(), column);
      double u = pixels.working().x()[i];
      double v = pixels.working().y()[i];
      double[] covariates = forecaster.encoding().encode(inputs[i]);
      Prediction without = forecaster.filled(u, v, covariates, 0, false);
      return new CloudEdges.Step(
          forecaster.asFitted(u, v, covariates).value() - without.value(), without.standardError());
    }
  }
}
