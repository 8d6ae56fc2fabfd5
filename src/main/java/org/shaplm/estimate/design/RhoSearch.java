package org.shaplm.estimate.design;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.shaplm.Internal;
import org.shaplm.linalg.Dense;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Smoother;

/** Searches for the roughness penalty over whole steps of log rho, each up to 65% in df. */
@Internal
public final class RhoSearch {

  /** Here the spline is a plane, for all purposes. */
  private static final int STIFFEST = 0;

  private static final int LOOSEST = -30;
  private static final int PLANE_DF = 3;

  private final NavigableMap<Integer, Double> scores = new TreeMap<>();
  private final DoubleUnaryOperator criterion;

  private RhoSearch(DoubleUnaryOperator criterion) {
    this.criterion = criterion;
  }

  /** The rho at which a thin plate over this area has about {@code df} degrees of freedom. */
  public static double rhoFor(double df, double area) {
    return area / (128 * df * df);
  }

  /** The smoother under which the lasso methods choose lambda: the user's rho, or no penalty. */
  public static Smoother pilot(Design design) {
    Double fixed = design.options().rho();
    Smoother smoother =
        new Smoother(design.basis(), design.problem().weight(), fixed == null ? 0 : fixed);
    Smoother pilot = fixed == null ? unpenalised(smoother) : smoother;
    design.journal().lap("spline");
    return pilot;
  }

  /** The limit {@code rho -> 0}, or else the loosest penalty that leaves 3/4 of the rows free. */
  private static Smoother unpenalised(Smoother smoother) {
    double cap = Math.max(PLANE_DF + 0.5, smoother.basis().rows() / 4.0);
    Smoother loosest = smoother.withRho(0);
    for (int step = LOOSEST; step <= STIFFEST && loosest.df() > cap; step++) {
      loosest = smoother.withRho(rho(step));
    }
    return loosest;
  }

  /** Scores every other grid value from a plane down, until the fit stops changing or saturates. */
  public static TuningCurve byBic(Smoother loosest, ToDoubleFunction<Smoother> criterion) {
    RhoSearch search = new RhoSearch(rho -> criterion.applyAsDouble(loosest.withRho(rho)));
    double limit = loosest.df();
    int best = STIFFEST;
    for (int step = STIFFEST; step >= LOOSEST && rho(step) >= loosest.rho(); step -= 2) {
      best = search.score(step) < search.score(best) - 1e-9 ? step : best;
      if (loosest.withRho(rho(step)).df() > limit - 0.05) {
        break;
      }
    }
    return search.curve("BIC", rho(best));
  }

  /**
   * Restricted maximum likelihood for the smooth of {@code values}, downhill from the smoother's
   * own rho.
   *
   * @param slopes how many other parameters were fitted to obtain the values
   */
  public static TuningCurve byReml(Smoother start, double[] values, int slopes, double area) {
    int rows = values.length;
    double total = Dense.dot(start.weight(), values, values);
    RhoSearch search =
        new RhoSearch(
            rho -> {
              Smoother smoother = start.withRho(rho);
              double[] z = smoother.whitened(values);
              double left = Math.max(total - Dense.dot(z, z), 1e-9 * total + 1e-18 * rows);
              return Math.max(1, rows - PLANE_DF - slopes) * StrictMath.log(left)
                  + smoother.logDeterminant()
                  - (smoother.dimension() - PLANE_DF) * StrictMath.log(rho);
            });
    int loosest = Math.max(LOOSEST, step(rhoFor(rows / 2.0, area)));
    int best = Math.max(loosest, Math.min(STIFFEST, step(start.rho())));
    while (best > loosest && search.score(best - 1) < search.score(best)) {
      best--;
    }
    while (best < STIFFEST && search.score(best + 1) < search.score(best)) {
      best++;
    }
    boolean inside = best > loosest && best < STIFFEST;
    return search.curve("REML", rho(best + (inside ? search.vertex(best) : 0)));
  }

  /** The offset of the parabola's lowest point from a grid minimum. */
  private double vertex(int best) {
    double bend = score(best - 1) - 2 * score(best) + score(best + 1);
    return bend > 0 ? (score(best - 1) - score(best + 1)) / (2 * bend) : 0;
  }

  private double score(int step) {
    return scores.computeIfAbsent(step, s -> criterion.applyAsDouble(rho(s)));
  }

  private TuningCurve curve(String name, double chosen) {
    double[] values = scores.keySet().stream().mapToDouble(RhoSearch::rho).toArray();
    double[] heights = scores.entrySet().stream().mapToDouble(Map.Entry::getValue).toArray();
    return new TuningCurve("rho", name, values, heights, chosen);
  }

  private static double rho(double step) {
    return StrictMath.exp(step);
  }

  private static int step(double rho) {
    return (int) Math.round(StrictMath.log(Math.max(rho, Smoother.RHO_LIMIT)));
  }
}
