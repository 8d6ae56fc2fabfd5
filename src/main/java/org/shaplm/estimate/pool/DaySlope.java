package org.shaplm.estimate.pool;

import java.io.Serializable;

/**
 * What the whole record says of one slope on one day, on the standardised scale.
 *
 * @param prior the overall slope, as the other days foretell it
 * @param overall the same, once the day's own rows are counted too
 * @param contrast per cluster, its departure from the overall slope
 * @param offset per cluster, what it adds to the intercept at the covariate's centre
 */
record DaySlope(
    double prior,
    double priorVariance,
    double overall,
    double overallVariance,
    double[] contrast,
    double[] contrastVariance,
    double[] offset)
    implements Serializable {}
