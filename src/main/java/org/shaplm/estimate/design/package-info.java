/** The observations as every estimator sees them, and the choice of their spline. */
@NullMarked
package org.shaplm.estimate.design;

import org.jspecify.annotations.NullMarked;
