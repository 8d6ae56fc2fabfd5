package org.shaplm.linalg;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.shaplm.Internal;

/**
 * A sparse basis of the solutions of homogeneous equations, some of them redundant, by Gauss-Jordan
 * elimination. Every unknown ends up as a combination of the free ones.
 */
@Internal
public final class NullSpace {
  /** An equation waits until its pivot is the best left; below the last share it is redundant. */
  private static final double[] PIVOT_SHARES = {0.3, 0.1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-9};

  private static final double CANDIDATE_SHARE = 0.5;
  private static final double CANCELLED = 1e-13;

  private final List<Map<Integer, Double>> expressions = new ArrayList<>();

  /** For each free unknown, the unknowns whose expressions hold it. */
  private final List<Set<Integer>> users = new ArrayList<>();

  /** Each equation maps unknowns to their coefficients. */
  public NullSpace(int unknowns, List<Map<Integer, Double>> equations) {
    for (int i = 0; i < unknowns; i++) {
      expressions.add(new HashMap<>(Map.of(i, 1.0)));
      users.add(new HashSet<>(Set.of(i)));
    }
    List<Map<Integer, Double>> waiting = equations;
    for (double share : PIVOT_SHARES) {
      List<Map<Integer, Double>> deferred = new ArrayList<>();
      for (Map<Integer, Double> equation : waiting) {
        Map<Integer, Double> reduced = new HashMap<>();
        equation.forEach((i, factor) -> add(reduced, factor, expressions.get(i)));
        if (largest(reduced) >= share * largest(equation)) {
          eliminate(reduced);
        } else if (!reduced.isEmpty()) {
          deferred.add(equation);
        }
      }
      waiting = deferred;
    }
  }

  /** The unknown's coefficient on each free unknown that it depends on. */
  public Map<Integer, Double> expression(int unknown) {
    return Collections.unmodifiableMap(expressions.get(unknown));
  }

  private void eliminate(Map<Integer, Double> equation) {
    double least = CANDIDATE_SHARE * largest(equation);
    int pivot = -1;
    double size = 0;
    for (Map.Entry<Integer, Double> term : equation.entrySet()) {
      if (Math.abs(term.getValue()) >= least
          && (pivot < 0 || users.get(term.getKey()).size() < users.get(pivot).size())) {
        pivot = term.getKey();
        size = term.getValue();
      }
    }
    equation.remove(pivot);
    for (int user : users.get(pivot)) {
      Double factor = expressions.get(user).remove(pivot);
      if (factor != null) {
        add(expressions.get(user), -factor / size, equation);
        equation.keySet().forEach(free -> users.get(free).add(user));
      }
    }
    users.get(pivot).clear();
  }

  private static void add(Map<Integer, Double> sum, double factor, Map<Integer, Double> terms) {
    terms.forEach(
        (i, value) -> {
          double total = sum.getOrDefault(i, 0.0) + factor * value;
          if (Math.abs(total) <= CANCELLED * Math.max(0.1, Math.abs(factor * value))) {
            sum.remove(i);
          } else {
            sum.put(i, total);
          }
        });
  }

  private static double largest(Map<Integer, Double> terms) {
    return terms.values().stream().mapToDouble(Math::abs).max().orElse(0);
  }
}
