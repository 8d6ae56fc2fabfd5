package org.shaplm.io;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.vector.PointColumns;

/**
 * What the user says about a table's spelling; whatever is null is detected.
 *
 * @param encoding a character set's name, such as windows-1250
 * @param decimal the decimal mark, a point or a comma
 * @param missing values that mean "no value", beside the usual ones such as NA; COLUMN=VALUE for
 *     one column
 * @param timeZone the clock of times that state no offset from UTC, onto which the others are moved
 * @param points the columns that the table's geometries become; null to read its cells alone
 */
@Internal
public record TableDialect(
    @Nullable String encoding,
    @Nullable Character delimiter,
    @Nullable Character decimal,
    List<String> missing,
    @Nullable DateOrder dateOrder,
    @Nullable ZoneId timeZone,
    @Nullable PointColumns points)
    implements Serializable {

  /** Detects everything. */
  public static final TableDialect DETECT = new TableDialect(null, null, null, List.of(), null);

  /** How to read a date such as 01/02/2024. */
  public enum DateOrder {
    DMY,
    MDY,
    /** Groups that look like dates are labels, and stay as typed. */
    NONE
  }

  public TableDialect(
      @Nullable String encoding,
      @Nullable Character delimiter,
      @Nullable Character decimal,
      List<String> missing,
      @Nullable DateOrder dateOrder) {
    this(encoding, delimiter, decimal, missing, dateOrder, null);
  }

  public TableDialect(
      @Nullable String encoding,
      @Nullable Character delimiter,
      @Nullable Character decimal,
      List<String> missing,
      @Nullable DateOrder dateOrder,
      @Nullable ZoneId timeZone) {
    this(encoding, delimiter, decimal, missing, dateOrder, timeZone, null);
  }

  public TableDialect {
    missing = List.copyOf(missing);
  }

  public TableDialect withPoints(PointColumns columns) {
    return new TableDialect(encoding, delimiter, decimal, missing, dateOrder, timeZone, columns);
  }
}
