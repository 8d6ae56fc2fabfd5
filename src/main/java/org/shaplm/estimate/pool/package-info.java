/** Fits that pool many days of one station network. {@link Pooling} is the way in. */
@NullMarked
package org.shaplm.estimate.pool;

import org.jspecify.annotations.NullMarked;
