/** Reads delimited text. */
@NullMarked
package org.shaplm.io.csv;

import org.jspecify.annotations.NullMarked;
