/** Simulated data with known clusters, and scores against that truth. */
@NullMarked
package org.shaplm.simulation;

import org.jspecify.annotations.NullMarked;
