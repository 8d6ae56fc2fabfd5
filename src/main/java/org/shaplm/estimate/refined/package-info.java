/** The refined preset: clusters beside a spline, and a blend that predicts. */
@NullMarked
package org.shaplm.estimate.refined;

import org.jspecify.annotations.NullMarked;
