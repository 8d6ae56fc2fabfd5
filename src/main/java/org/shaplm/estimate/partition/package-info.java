/** Chooses clusters by moving and merging them, under any metric. */
@NullMarked
package org.shaplm.estimate.partition;

import org.jspecify.annotations.NullMarked;
