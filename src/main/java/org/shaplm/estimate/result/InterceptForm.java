package org.shaplm.estimate.result;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.estimate.design.Scale;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.Spline;

/** How a {@link Solution} holds its intercept. */
@Internal
public interface InterceptForm {
  /** The intercept in the user's units: a spline, if any, plus an offset at each site. */
  record Parts(@Nullable Spline spline, double[] offset) {}

  /** Without {@code psi}, a spline is the one that best fits what the slopes leave. */
  Parts parts(Design design, double[][] beta, double @Nullable [] psi);

  /** How much of the response's mean the smooth part carries. */
  double smoothShift(Scale response);

  void describe(Journal journal, double df);

  /** A penalised spline. */
  record Smooth(Smoother smoother) implements InterceptForm {
    @Override
    public Parts parts(Design design, double[][] beta, double @Nullable [] psi) {
      Scale response = design.responseScale();
      double[] used =
          psi == null ? smoother.coefficients(design.problem().partialResidual(beta)) : psi;
      return new Parts(
          smoother.basis().space().spline(used, response.unit(), response.shift()),
          new double[design.sites().size()]);
    }

    @Override
    public double smoothShift(Scale response) {
      return response.shift();
    }

    @Override
    public void describe(Journal journal, double df) {
      journal.tune("rho", smoother.rho());
      journal.tune("spline_df", df);
      journal.tune("triangles", smoother.basis().space().mesh().triangleCount());
    }
  }

  /** The slope of one more covariate, which is 1 everywhere. */
  record Fused() implements InterceptForm {
    @Override
    public Parts parts(Design design, double[][] beta, double @Nullable [] psi) {
      Scale response = design.responseScale();
      double[] offset = beta[beta.length - 1].clone();
      Arrays.setAll(offset, site -> response.shift() + response.unit() * offset[site]);
      return new Parts(null, offset);
    }

    @Override
    public double smoothShift(Scale response) {
      return 0;
    }

    @Override
    public void describe(Journal journal, double df) {
      // It is tuned with the slopes.
    }
  }
}
