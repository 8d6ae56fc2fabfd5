/** The sparse matrices and factorisations that the libraries lack. */
@NullMarked
package org.shaplm.linalg;

import org.jspecify.annotations.NullMarked;
