/** Random and adaptive spanning trees, and the light trials on them. */
@NullMarked
package org.shaplm.estimate.forest;

import org.jspecify.annotations.NullMarked;
