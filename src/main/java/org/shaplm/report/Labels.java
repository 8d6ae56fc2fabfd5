package org.shaplm.report;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.model.Formula;
import org.shaplm.model.Input;

/**
 * What reports say about the data that a fit does not know.
 *
 * @param response the name of the response
 * @param units by the name of the response or a covariate; any may be left out
 * @param crs the system of planar coordinates, such as {@code EPSG:32633}, for the GeoJSON
 * @param references the reference class of each column of classes, as {@code landcover=crop}
 */
@Internal
public record Labels(
    String response, Map<String, String> units, @Nullable String crs, List<String> references)
    implements Serializable {
  public Labels {
    units = Map.copyOf(units);
    references = List.copyOf(references);
  }

  public Labels(String response, Map<String, String> units, @Nullable String crs) {
    this(response, units, crs, List.of());
  }

  /** With the reference classes of a group's formula. */
  public Labels against(Formula formula) {
    List<Input> inputs = formula.inputs();
    return new Labels(
        response,
        units,
        crs,
        Arrays.stream(formula.classes())
            .filter(k -> !inputs.get(k).levels().isEmpty())
            .mapToObj(k -> inputs.get(k).name() + "=" + inputs.get(k).levels().get(0))
            .toList());
  }

  /** A column's unit, or else its name. */
  String unit(String column) {
    return units.getOrDefault(column, column);
  }

  String slopeUnit(String covariate) {
    return unit(response) + " per " + unit(covariate);
  }
}
