package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;
import org.shaplm.model.Encoding;

/** A model's inputs at pixels, from one day's rasters and the constants. For one thread. */
final class PixelInputs implements Closeable {
  private final Encoding encoding;
  private final Map<Integer, String> held;
  private final List<RasterSampler> samplers = new ArrayList<>();

  PixelInputs(MapPlan plan, Encoding encoding, Storage storage, @Nullable CalendarTime time) {
    this.encoding = encoding;
    held = plan.terms() == null ? Map.of() : plan.terms().held();
    try {
      plan.covariates().forEach(raster -> samplers.add(new RasterSampler(raster, storage, time)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** By pixel, then input. */
  double[][] at(Locations centres) {
    int count = samplers.size() + held.size();
    double[][] inputs = new double[centres.size()][count];
    int raster = 0;
    for (int k = 0; k < count; k++) {
      int input = k;
      String text = held.get(k);
      if (text == null) {
        Samples samples = samplers.get(raster++).sample(centres);
        for (int i = 0; i < inputs.length; i++) {
          inputs[i][k] = encoding.value(k, samples.value(i));
        }
      } else {
        double constant = encoding.value(k, text);
        Arrays.stream(inputs).forEach(pixel -> pixel[input] = constant);
      }
    }
    return inputs;
  }

  @Override
  public void close() {
    samplers.forEach(RasterSampler::close);
  }
}
