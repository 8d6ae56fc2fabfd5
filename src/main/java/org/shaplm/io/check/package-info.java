/** Signs that a table does not hold what its user thinks. */
@NullMarked
package org.shaplm.io.check;

import org.jspecify.annotations.NullMarked;
