package org.shaplm.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/** Refuses settings that are out of range, or that do not go together. */
final class FitOptionChecks {
  private static final int MAX_DEGREE = 12;
  private static final int MAX_TREES = 10_000;

  private FitOptionChecks() {}

  static void check(FitOptions options) {
    int trees = options.trees();
    Double rho = options.rho();
    require(trees >= 0 && trees <= MAX_TREES, "trees must be from 0 to " + MAX_TREES, trees);
    require(isPositive(options.lambda()), "lambda must be above 0", options.lambda());
    require(isPositive(rho) || Double.valueOf(0).equals(rho), "rho must be 0 or more", rho);
    require(isPositive(options.bandwidth()), "bandwidth must be above 0", options.bandwidth());
    checkSpline(options.degree(), options.smoothness());
    if (options.method() == Method.GWR && !options.globalCovariates().isEmpty()) {
      throw new InputException(
          "GWR lets every slope vary. Drop the global covariates or choose another method.");
    }
    checkKinds(options);
  }

  private static void checkKinds(FitOptions options) {
    Set<String> seen = new HashSet<>();
    for (List<String> names :
        List.of(
            options.globalCovariates(),
            options.smoothCovariates(),
            options.clusteredCovariates())) {
      for (String name : names.stream().distinct().toList()) {
        if (!seen.add(name)) {
          throw new InputException(
              "'"
                  + name
                  + "' is given two kinds. Name it as only one of global, smooth and clustered.");
        }
      }
    }
    boolean fields = options.method() == Method.SHAPLM && options.preset() == Preset.AUTO;
    if (!fields && !options.smoothCovariates().isEmpty()) {
      throw new InputException(
          "Only the preset auto of the method shaplm has smooth slopes. Choose it, or drop the"
              + " smooth covariates.");
    }
    if (!fields && Boolean.FALSE.equals(options.barrier())) {
      throw new InputException(
          "Only the preset auto of the method shaplm can leave an outline out of the fit. Choose"
              + " it, or drop the outline.");
    }
  }

  private static void checkSpline(@Nullable Integer degree, @Nullable Integer smoothness) {
    int limit = degree == null ? MAX_DEGREE : degree;
    require(limit >= 1 && limit <= MAX_DEGREE, "degree must be from 1 to " + MAX_DEGREE, degree);
    require(
        smoothness == null || (smoothness >= 0 && smoothness < limit),
        "smoothness must be from 0 to " + (limit - 1) + ", below the degree",
        smoothness);
  }

  private static boolean isPositive(@Nullable Double value) {
    return value == null || (value > 0 && Double.isFinite(value));
  }

  private static void require(boolean holds, String rule, @Nullable Number value) {
    if (!holds) {
      throw new InputException("The setting " + rule + ", not " + value + ".");
    }
  }
}
