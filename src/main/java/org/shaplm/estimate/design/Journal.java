package org.shaplm.estimate.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shaplm.Internal;
import org.shaplm.model.TuningCurve;

/** What a fit has to say besides its estimates, collected as it runs. */
@Internal
public final class Journal {
  private final Map<String, Double> tuning = new LinkedHashMap<>();
  private final List<TuningCurve> curves = new ArrayList<>();
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private long since = System.nanoTime();

  /** Charges the time since the last call to a stage. */
  public void lap(String stage) {
    long now = System.nanoTime();
    seconds.merge(stage, (now - since) / 1e9, Double::sum);
    since = now;
  }

  public void tune(String parameter, double value) {
    tuning.put(parameter, value);
  }

  public void plot(TuningCurve curve) {
    curves.add(curve);
  }

  public void warn(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  public void retract(String warning) {
    warnings.remove(warning);
  }

  public Map<String, Double> tuning() {
    return Collections.unmodifiableMap(tuning);
  }

  public List<TuningCurve> curves() {
    return List.copyOf(curves);
  }

  public Map<String, Double> seconds() {
    return Collections.unmodifiableMap(seconds);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
