package org.shaplm.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shaplm.estimate.Estimators;
import org.shaplm.geometry.Points;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;

class ImageGapsTest {
  /** A long field that runs away with the fitted level is wrong only far from any pixel. */
  @Test
  void wideGapsInAnImageAreFilledWell() {
    RealSets.Day scene = RealSets.gaps().get(0);
    Observations data = scene.data();
    int[] clear = IntStream.range(0, data.size()).filter(i -> scene.fold()[i] < 0).toArray();
    FittedModel model = Estimators.fit(data.select(clear), FitOptions.defaults()).model();
    Points places = data.points();
    double meanSquare =
        IntStream.range(0, data.size())
            .filter(i -> scene.fold()[i] == 0)
            .mapToDouble(
                i ->
                    data.response()[i]
                        - model.prediction(places.x()[i], places.y()[i], Predictor.BLENDED).value())
            .map(error -> error * error)
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isLessThan(1.5);
  }
}
