/**
 * The auto preset: clusters beside random fields, with the kind of each coefficient chosen by the
 * data.
 */
@NullMarked
package org.shaplm.estimate.auto;

import org.jspecify.annotations.NullMarked;
