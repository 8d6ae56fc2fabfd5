package org.shaplm.spline;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/** Several splines read at one place. Neighbours in one space share the work. Immutable. */
@Internal
public final class SplineStack {
  private record Layer(int position, Spline spline, boolean likeTheLast) {}

  private final List<Layer> layers = new ArrayList<>();
  private final int size;

  /** A missing spline is 0 everywhere. */
  public SplineStack(List<@Nullable Spline> splines) {
    size = splines.size();
    Spline last = null;
    for (int j = 0; j < size; j++) {
      Spline spline = splines.get(j);
      if (spline != null) {
        boolean alike =
            last != null && last.degree() == spline.degree() && last.mesh().equals(spline.mesh());
        layers.add(new Layer(j, spline, alike));
        last = spline;
      }
    }
  }

  public double[] at(double x, double y) {
    double[] values = new double[size];
    int triangle = 0;
    double[] polynomials = values;
    for (Layer layer : layers) {
      if (!layer.likeTheLast()) {
        triangle = layer.spline().mesh().locate(x, y);
        polynomials = layer.spline().polynomials(triangle, x, y);
      }
      values[layer.position()] = layer.spline().value(triangle, polynomials);
    }
    return values;
  }
}
