package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the passes so far have learnt, which the next one takes as given.
 *
 * @param regions per period, then covariate; there are no periods until they have been found
 * @param period of each day
 */
record Knowledge(
    Network network,
    DayPriors priors,
    StationEffects effects,
    List<List<Regions>> regions,
    int[] period)
    implements Serializable {
  static Knowledge none(Network network) {
    return new Knowledge(
        network,
        DayPriors.vague(network.spacing()),
        StationEffects.none(network.size()),
        List.of(),
        new int[0]);
  }

  Knowledge with(DayPriors otherPriors, StationEffects otherEffects) {
    return new Knowledge(network, otherPriors, otherEffects, regions, period);
  }

  Knowledge with(List<List<Regions>> otherRegions, int[] otherPeriod) {
    return new Knowledge(network, priors, effects, otherRegions, otherPeriod);
  }

  /** A period's days, in order. */
  int[] days(int own) {
    return IntStream.range(0, period.length).filter(day -> period[day] == own).toArray();
  }
}
