package org.shaplm.io.vector;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * The two columns in which a table's points appear. {@link PointSurvey} chooses them.
 *
 * @param system that of the two columns; null for planar coordinates that stay as they are
 * @param stated what the table's first file says of its system
 * @param source the system that this was taken for
 */
@Internal
public record PointColumns(
    String x,
    String y,
    boolean geographic,
    @Nullable String system,
    @Nullable String stated,
    @Nullable String source)
    implements Serializable {

  /** A line that tells the user where the coordinates come from. */
  public String describe() {
    return ("The points give " + x + " and " + y)
        + (system == null ? ", as they are" : " in " + system)
        + (system == null || system.equals(source) ? "." : ", reprojected from " + source + ".");
  }
}
