package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;

/**
 * What a pooled day knows of all the record's stations, whether or not they reported that day. The
 * arrays are per station, in the order of the ids.
 *
 * @param sites in the working plane. They, and not the day's rows, carry the clusters.
 * @param ids ascending; a station that moved is there once for each place
 * @param effect what the station reads above the surface, in the user's units
 * @param error the standard error of that
 * @param noise its noise's variance that day, on the standardised scale
 * @param variance of an unknown station's effect, in the user's units
 */
@Internal
public record StationNetwork(
    Points sites,
    List<String> ids,
    int[] site,
    double[] effect,
    double[] error,
    double[] noise,
    double variance)
    implements Serializable {
  /** A share of the domain's longer side. It forgives rounded coordinates, but not a move. */
  private static final double SAME_PLACE = 1e-3;

  public StationNetwork {
    ids = List.copyOf(ids);
  }

  /** The station with this id at this point of the working plane, or -1. */
  int find(String id, double u, double v) {
    int low = 0;
    for (int high = ids.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (ids.get(middle).compareTo(id) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    int nearest = -1;
    double least = SAME_PLACE;
    for (int s = low; s < ids.size() && ids.get(s).equals(id); s++) {
      double distance = StrictMath.hypot(sites.x()[site[s]] - u, sites.y()[site[s]] - v);
      if (distance < least) {
        nearest = s;
        least = distance;
      }
    }
    return nearest;
  }

  /** One that shares no array with this. */
  StationNetwork copy() {
    return new StationNetwork(
        sites.copy(), ids, site.clone(), effect.clone(), error.clone(), noise.clone(), variance);
  }
}
