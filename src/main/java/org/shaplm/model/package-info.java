/** Observations, options, the immutable fitted model and its diagnostics. */
@NullMarked
package org.shaplm.model;

import org.jspecify.annotations.NullMarked;
