/** What a job prints while it runs and when it ends. */
@NullMarked
package org.shaplm.console;

import org.jspecify.annotations.NullMarked;
