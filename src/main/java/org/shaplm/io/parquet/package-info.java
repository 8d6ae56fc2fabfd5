/** Reads and writes Parquet. */
@NullMarked
package org.shaplm.io.parquet;

import org.jspecify.annotations.NullMarked;
