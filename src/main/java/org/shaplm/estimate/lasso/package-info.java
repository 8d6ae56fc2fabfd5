/** The paper's forest lasso, PSCCM and the graph lasso. */
@NullMarked
package org.shaplm.estimate.lasso;

import org.jspecify.annotations.NullMarked;
