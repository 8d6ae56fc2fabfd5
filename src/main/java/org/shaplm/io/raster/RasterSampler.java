package org.shaplm.io.raster;

import java.io.Closeable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/** A variable's open files on one date. For one thread. */
@Internal
public final class RasterSampler implements Closeable {
  private final RasterVariable variable;
  private final Mosaic values;
  private final Mosaic flags;
  private final @Nullable QualityMask quality;

  /** With no date, only static rasters have values. */
  public RasterSampler(RasterVariable variable, @Nullable LocalDate date, Storage storage) {
    this(variable, storage, CalendarTime.ofNullable(date));
  }

  /** For a month, a day or a time of day. */
  RasterSampler(RasterVariable variable, Storage storage, @Nullable CalendarTime time) {
    this.variable = variable;
    quality = variable.quality();
    List<Slice> files = variable.files().slices(time);
    List<Slice> flagFiles =
        quality == null || files.isEmpty() ? List.of() : quality.files().slices(time);
    if (quality != null && flagFiles.size() < files.size() && !quality.files().isStatic()) {
      throw new InputException(
          variable.name()
              + " has "
              + files.size()
              + " raster(s) on "
              + time
              + " but "
              + flagFiles.size()
              + " quality raster(s). Add the quality band of each of "
              + variable.files().at(time)
              + ".");
    }
    values = new Mosaic(files, variable.settings(), storage);
    try {
      flags = new Mosaic(flagFiles, variable.settings().forQuality(), storage);
    } catch (RuntimeException e) {
      values.close();
      throw e;
    }
  }

  /** Samples each point at its own time, opening each set of files once. */
  public static Samples sampleAt(
      RasterVariable variable,
      Locations points,
      List<@Nullable CalendarTime> times,
      Storage storage) {
    Map<@Nullable CalendarTime, List<Integer>> ofTime = new HashMap<>();
    Map<List<Slice>, List<Integer>> ofSlices = new LinkedHashMap<>();
    for (int i = 0; i < times.size(); i++) {
      ofTime
          .computeIfAbsent(
              times.get(i),
              time -> ofSlices.computeIfAbsent(slices(variable, time), unused -> new ArrayList<>()))
          .add(i);
    }
    Samples all = new Samples(points.size(), Samples.Gap.NO_FILE);
    for (List<Integer> batch : ofSlices.values()) {
      int[] chosen = batch.stream().mapToInt(Integer::intValue).toArray();
      try (RasterSampler sampler = new RasterSampler(variable, storage, times.get(chosen[0]))) {
        all.setAll(
            chosen, sampler.sample(ofSlices.size() == 1 ? points : points.select(chosen), false));
      }
    }
    return all;
  }

  private static List<Slice> slices(RasterVariable variable, @Nullable CalendarTime time) {
    List<Slice> slices = new ArrayList<>(variable.files().slices(time));
    if (variable.quality() != null) {
      slices.addAll(variable.quality().files().slices(time));
    }
    return slices;
  }

  public Samples sample(Locations points) {
    return sample(points, true);
  }

  /** {@code again} tells whether nearby points will follow, so that pixels are worth keeping. */
  private Samples sample(Locations points, boolean again) {
    return variable.settings().bilinear()
        ? Bilinear.sample(points, some -> nearest(some, again))
        : nearest(points, again);
  }

  private Samples nearest(Locations points, boolean again) {
    Samples samples = values.sample(points, point -> true, again);
    if (quality != null) {
      Samples grades = flags.sample(points, point -> samples.gap(point) == null, again);
      for (int i = 0; i < points.size(); i++) {
        if (samples.gap(i) == null && !quality.accepts(grades.value(i))) {
          samples.mask(i);
        }
      }
    }
    if (variable.settings().kelvin()) {
      KelvinCheck.refuseImpossible(variable.name(), samples, points);
    }
    return samples;
  }

  @Override
  public void close() {
    values.close();
    flags.close();
  }
}
