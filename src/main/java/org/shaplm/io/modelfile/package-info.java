/** The fields of a saved model. */
@NullMarked
package org.shaplm.io.modelfile;

import org.jspecify.annotations.NullMarked;
