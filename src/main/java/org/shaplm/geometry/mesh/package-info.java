/** Triangulates sites and domains. */
@NullMarked
package org.shaplm.geometry.mesh;

import org.jspecify.annotations.NullMarked;
