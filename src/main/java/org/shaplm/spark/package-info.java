/** Spark jobs, their schedules and the spark.ml stages. */
@NullMarked
package org.shaplm.spark;

import org.jspecify.annotations.NullMarked;
