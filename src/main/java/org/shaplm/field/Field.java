package org.shaplm.field;

import java.io.Serializable;
import org.shaplm.Internal;

/**
 * A random field f of mean zero, which adds {@code (carrier - pivot) f(s)} to a row.
 *
 * @param carrier which of {@link FieldRows#carriers} multiplies it
 * @param range in the units of the working plane
 * @param pivot the carrier's value at which the field has no effect
 */
@Internal
public record Field(int carrier, Matern shape, double variance, double range, double pivot)
    implements Serializable {}
