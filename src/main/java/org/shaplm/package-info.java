/** Spatial regression with a smooth intercept and clustered coefficients. */
@NullMarked
package org.shaplm;

import org.jspecify.annotations.NullMarked;
