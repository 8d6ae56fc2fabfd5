/** Fits to rows of which some lack a covariate, as under cloud. */
@NullMarked
package org.shaplm.estimate.fill;

import org.jspecify.annotations.NullMarked;
