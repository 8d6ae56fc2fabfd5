package org.shaplm.model;

/**
 * The response expected at a place, and how far a new reading there may lie from it. Where the
 * method has no error for its predictions, all but the value are NaN.
 *
 * @param standardError of a new reading's difference from the value, its own noise included
 * @param lower of the 95% prediction interval
 * @since 1.1
 */
public record Prediction(
    double value,
    double standardError,
    double lower,
    double upper,
    LocalCoefficients coefficients) {}
