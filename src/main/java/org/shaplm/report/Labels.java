package org.shaplm.report;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * What reports say about the data that a fit does not know.
 *
 * @param response the name of the response
 * @param units by the name of the response or a covariate; any may be left out
 * @param crs the system of planar coordinates, such as {@code EPSG:32633}, for the GeoJSON
 */
@Internal
public record Labels(String response, Map<String, String> units, @Nullable String crs)
    implements Serializable {
  public Labels {
    units = Map.copyOf(units);
  }

  /** A column's unit, or else its name. */
  String unit(String column) {
    return units.getOrDefault(column, column);
  }

  String slopeUnit(String covariate) {
    return unit(response) + " per " + unit(covariate);
  }
}
