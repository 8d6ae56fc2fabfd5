/** Geographically weighted regression. */
@NullMarked
package org.shaplm.estimate.gwr;

import org.jspecify.annotations.NullMarked;
