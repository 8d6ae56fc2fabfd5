/** Tests and intervals that hold after the clusters were searched for. */
@NullMarked
package org.shaplm.estimate.inference;

import org.jspecify.annotations.NullMarked;
