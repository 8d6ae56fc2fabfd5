/** Solvers for coefficients that are fused over a tree or a graph. */
@NullMarked
package org.shaplm.fusion;

import org.jspecify.annotations.NullMarked;
