/** SHAPLM as stages of a spark.ml Pipeline. */
@NullMarked
package org.shaplm.spark.ml;

import org.jspecify.annotations.NullMarked;
