package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What lets a model predict where covariates are missing.
 *
 * @param given the covariates that a prediction is given, in order. The main model lacks any that
 *     too few rows had.
 * @param optional those of them that may be NaN
 * @param model fitted to all rows, without the optional covariates; absent if the main model has
 *     none of them either
 * @since 1.1
 */
public record Fallback(List<String> given, List<String> optional, @Nullable FittedModel model)
    implements Serializable {
  public Fallback {
    given = List.copyOf(given);
    optional = List.copyOf(optional);
    if (!given.containsAll(optional) || (model != null && !given.containsAll(model.covariates()))) {
      throw new IllegalArgumentException("its fallback does not match its covariates.");
    }
  }
}
