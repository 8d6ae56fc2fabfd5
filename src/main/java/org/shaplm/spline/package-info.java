/** Bernstein splines over a triangulation, their roughness and the smoother. */
@NullMarked
package org.shaplm.spline;

import org.jspecify.annotations.NullMarked;
