/** Domains, projections, meshes, the neighbour graph and spanning trees. */
@NullMarked
package org.shaplm.geometry;

import org.jspecify.annotations.NullMarked;
