/** Gaussian random fields over the sites: their likelihood, their parameters and kriging. */
@NullMarked
package org.shaplm.field;

import org.jspecify.annotations.NullMarked;
