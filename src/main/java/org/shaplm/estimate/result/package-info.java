/** Turns what an estimator found into a fit in the user's units. */
@NullMarked
package org.shaplm.estimate.result;

import org.jspecify.annotations.NullMarked;
