package org.shaplm.model;

import java.io.Serializable;
import java.util.List;

/**
 * Tests and intervals that allow for the search for clusters, in the user's units. A number that
 * could not be had is NaN.
 *
 * @param slopes one for each covariate of the model, in its order
 * @param clusters one for each of {@link Fit#clusters}, in their order
 * @param contrasts by covariate, then by the clusters' ids
 * @param splits how often the search was repeated on a part of the sites
 * @param warnings what a reader of these numbers should know
 * @since 1.1
 */
public record Inference(
    List<SlopeTest> slopes,
    List<ClusterInterval> clusters,
    List<Contrast> contrasts,
    int splits,
    List<String> warnings)
    implements Serializable {

  /** The level of the tests that the 95% intervals agree with. */
  public static final double LEVEL = 0.05;

  public Inference {
    slopes = List.copyOf(slopes);
    clusters = List.copyOf(clusters);
    contrasts = List.copyOf(contrasts);
    warnings = List.copyOf(warnings);
  }

  /**
   * Whether a slope changes from place to place.
   *
   * @param pVaries against a constant slope
   * @param pJumps against a slope that only drifts; 1 if the fit found no jump, and NaN if the
   *     options forbade one
   */
  public record SlopeTest(String covariate, double pVaries, double pJumps)
      implements Serializable {}

  /**
   * The 95% interval of a {@link Cluster}'s coefficient. It need not be symmetric.
   *
   * @param stability the share of the splits that found the cluster again
   */
  public record ClusterInterval(
      String covariate, int id, double lower, double upper, double stability)
      implements Serializable {}

  /**
   * Two adjacent clusters of one covariate. The 95% interval holds 0 unless the contrast {@link
   * #isFirm}.
   *
   * @param first the lower of the two ids
   * @param difference the first's coefficient less the second's
   * @param pAdjusted against no difference, adjusted for the number of this covariate's pairs
   * @param stability the share of the splits that kept the two apart
   */
  public record Contrast(
      String covariate,
      int first,
      int second,
      double difference,
      double lower,
      double upper,
      double pAdjusted,
      double stability)
      implements Serializable {

    /** Whether the two differ at {@link #LEVEL}. */
    public boolean isFirm() {
      return pAdjusted <= LEVEL;
    }
  }
}
