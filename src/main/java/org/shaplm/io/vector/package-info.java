/** Outlines from vector files. */
@NullMarked
package org.shaplm.io.vector;

import org.jspecify.annotations.NullMarked;
