package org.shaplm.io;

import java.util.List;
import org.shaplm.Internal;
import org.shaplm.model.FitOptions;

/** What outputs call the intercept where it stands among covariates: {@code cluster_intercept}. */
@Internal
public final class InterceptName {
  private InterceptName() {}

  /** A covariate that is called so keeps its columns, and the intercept gives way. */
  public static String among(List<String> covariates) {
    String name = FitOptions.INTERCEPT;
    while (covariates.stream().anyMatch(name::equalsIgnoreCase)) {
      name = "own_" + name;
    }
    return name;
  }
}
