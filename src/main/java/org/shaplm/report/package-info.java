/** Maps, charts and self-contained HTML. */
@NullMarked
package org.shaplm.report;

import org.jspecify.annotations.NullMarked;
