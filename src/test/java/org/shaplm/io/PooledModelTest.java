package org.shaplm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.shaplm.estimate.pool.Records;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Predictor;

/** A saved day of a pooled fit, whose model knows the whole network. */
class PooledModelTest {
  /** The slope is 1 in the west and 2 in the east, and station s120 reads 3 too high. */
  private static final FittedModel MODEL =
      SavedModel.read(new Storage(), "src/test/resources/org/shaplm/io/format-2/pooled.json.gz")
          .model();

  @Test
  void itKeepsItsRegionsAndItsStationsEffects() {
    assertThat(MODEL.at(0.2, 0.5, Predictor.CLUSTERED).beta()[0]).isCloseTo(1, within(0.15));
    assertThat(MODEL.at(0.8, 0.5, Predictor.CLUSTERED).beta()[0]).isCloseTo(2, within(0.15));
    double east = Records.east(20);
    double north = Records.north(20);
    assertThat(
            MODEL.predictionAtStation("s120", east, north, Map.of("x", 0)).value()
                - MODEL.predict(east, north, 0))
        .isCloseTo(3, within(0.3));
  }
}
