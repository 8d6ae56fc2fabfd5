/** What a job writes: its folder, its tables and the record of each group. */
@NullMarked
package org.shaplm.output;

import org.jspecify.annotations.NullMarked;
