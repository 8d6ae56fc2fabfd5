/** The estimators: forest lasso, its refinement, PSCCM, graph lasso and GWR. */
@NullMarked
package org.shaplm.estimate;

import org.jspecify.annotations.NullMarked;
