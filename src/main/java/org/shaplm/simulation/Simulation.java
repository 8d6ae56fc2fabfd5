package org.shaplm.simulation;

import java.io.Serializable;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Observations;

/**
 * Simulated data and the truth behind them, row by row.
 *
 * @param beta per covariate, then row
 * @param labels the true clusters, counted from 0, per covariate and then row
 */
@SuppressWarnings("ArrayRecordComponent")
@Internal
public record Simulation(
    Observations observations, Outline outline, double[] intercept, double[][] beta, int[][] labels)
    implements Serializable {}
