package org.shaplm.estimate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shaplm.model.TuningCurve;

/** What a fit has to say besides its estimates, collected as it runs. */
final class Journal {
  final Map<String, Double> tuning = new LinkedHashMap<>();
  final List<TuningCurve> curves = new ArrayList<>();
  final Map<String, Double> seconds = new LinkedHashMap<>();
  final List<String> warnings = new ArrayList<>();
  private long since = System.nanoTime();

  /** Charges the time since the last call to a stage. */
  void lap(String stage) {
    long now = System.nanoTime();
    seconds.merge(stage, (now - since) / 1e9, Double::sum);
    since = now;
  }
}
