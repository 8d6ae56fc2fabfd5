/** The command line: parsing and messages. */
@NullMarked
package org.shaplm.cli;

import org.jspecify.annotations.NullMarked;
