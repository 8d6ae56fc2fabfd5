package org.shaplm.model;

import java.io.Serializable;

/**
 * A criterion over the values of a tuning parameter that were tried; lower is better.
 *
 * @param parameter such as {@code lambda}, {@code rho} or {@code bandwidth}
 * @param criterion such as {@code mBIC}
 */
public record TuningCurve(
    String parameter, String criterion, double[] values, double[] scores, double chosen)
    implements Serializable {}
