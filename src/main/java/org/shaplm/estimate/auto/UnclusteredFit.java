package org.shaplm.estimate.auto;

import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.model.FieldParts;

/**
 * The auto preset's fit of a response from which the clusters have been taken already. It chooses
 * the drifts as ever, and searches for no boundary.
 *
 * @param df the trace of the hat matrix
 * @param slopeVariance per covariate and site of the design, in the user's units
 */
@Internal
public record UnclusteredFit(FieldParts parts, double df, double[][] slopeVariance) {
  /**
   * Fits a design, and notes the tuning in its journal.
   *
   * @param slopeVariance per covariate, the prior variance of its standardised slope about 0
   */
  public static UnclusteredFit of(Design design, double[] slopeVariance, StiffnessPrior trends) {
    return new AutoFit(design, Terms.of(design).withPriors(slopeVariance, trends)).unclustered();
  }

  /**
   * How stiff each trend of such a fit comes out with every drift, as {@link
   * StiffnessPrior#centre}.
   */
  public static double[] stiffness(Design design, double[] slopeVariance, StiffnessPrior trends) {
    Terms terms = Terms.of(design).withPriors(slopeVariance, trends);
    double usual = new FieldPriors(terms).usualStiffness();
    return new AutoFit(design, terms)
        .smooth().model().stiffness().stream()
            .mapToDouble(own -> StrictMath.log(own / usual))
            .toArray();
  }
}
