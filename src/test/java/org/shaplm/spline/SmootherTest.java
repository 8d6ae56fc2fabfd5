package org.shaplm.spline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Fixtures;
import org.shaplm.Reference;
import org.shaplm.Shared;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;

class SmootherTest {
  private final Random random = new Random(1);

  @Test
  void matchesTheReferenceAnswers() {
    Shared.Csv table = Shared.csv("reference/spline/points.csv");
    Shared.Csv fitted = Shared.csv("reference/spline/fitted.csv");
    Shared.Csv cases = Shared.csv("reference/spline/cases.csv");
    double[] y = table.numbers("y");
    assertThat(cases.rows()).hasSize(10);
    for (String name : cases.text("case")) {
      Shared.Csv one = cases.where("case", name);
      SplineSpace space =
          SplineSpace.exact(
              Reference.mesh(), one.integers("degree")[0], one.integers("smoothness")[0]);
      Smoother smoother =
          new Smoother(
              new Basis(space, Reference.points(table)),
              Fixtures.ones(y.length),
              one.numbers("rho")[0]);
      double[] residual = y.clone();
      smoother.residualize(residual);
      double[] smooth = y.clone();
      Dense.add(smooth, -1, residual);

      assertThat(space.dimension()).as(name).isEqualTo(one.integers("dimension")[0]);
      assertThat(smooth).as(name).containsExactly(fitted.numbers(name), within(1e-7));
      assertThat(smoother.df()).as(name).isCloseTo(one.numbers("df")[0], withinPercentage(1e-5));
      assertThat(Dense.dot(residual, residual))
          .isCloseTo(one.numbers("rss")[0], withinPercentage(1e-5));
      assertThat(space.roughness(smoother.coefficients(y)))
          .isCloseTo(one.numbers("roughness")[0], withinPercentage(1e-5));
    }
  }

  /** Degree 0 stands for the Argyris space. */
  private SplineSpace space(int degree, int smoothness) {
    Mesh mesh = Fixtures.grid(3, 0.25, random);
    return degree == 0 ? SplineSpace.argyris(mesh) : SplineSpace.exact(mesh, degree, smoothness);
  }

  @ParameterizedTest
  @CsvSource({"0,1", "1,0", "2,1", "3,1", "3,2", "4,1", "5,2", "7,3", "9,2"})
  void reproducesAPolynomialOfItsDegree(int degree, int smoothness) {
    SplineSpace space = space(degree, smoothness);
    int d = space.degree();
    DoubleBinaryOperator f =
        (x, y) -> Math.pow(0.9 * x - 0.7 * y + 0.2, d) + x * Math.pow(y, d - 1);
    Spline spline = fit(space, Fixtures.points(4000, random), f, 0);
    for (int i = 0; i < 200; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      assertThat(spline.value(x, y)).isCloseTo(f.applyAsDouble(x, y), within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"0,1", "2,0", "2,1", "3,1", "5,1", "5,2", "7,3"})
  void isSmoothAcrossEdgesAndNoSmoother(int degree, int smoothness) {
    SplineSpace space = space(degree, smoothness);
    Spline spline = space.spline(Fixtures.normals(space.dimension(), random), 1, 0);
    for (int order = 0; order <= smoothness; order++) {
      assertThat(largestJump(spline, order)).isLessThan(1e-9);
    }
    assertThat(largestJump(spline, smoothness + 1)).isGreaterThan(1e-3);
  }

  private double largestJump(Spline spline, int order) {
    Mesh mesh = spline.mesh();
    MeshEdges edges = new MeshEdges(mesh);
    double largest = 0;
    for (int side = 0; side < 3 * mesh.triangleCount(); side++) {
      int t = side / 3;
      int other = mesh.neighbour(t, side % 3);
      if (other >= 0) {
        int a = edges.start(t, side % 3);
        int b = edges.end(t, side % 3);
        double along = random.nextDouble();
        double x = mesh.x()[a] + along * (mesh.x()[b] - mesh.x()[a]);
        double y = mesh.y()[a] + along * (mesh.y()[b] - mesh.y()[a]);
        double jump = derivative(spline, t, x, y, order) - derivative(spline, other, x, y, order);
        largest = Math.max(largest, Math.abs(jump));
      }
    }
    return largest;
  }

  private static double derivative(Spline spline, int t, double x, double y, int order) {
    Bernstein triangle = new Bernstein(spline.mesh(), t);
    double[][] directions = new double[order][];
    Arrays.fill(directions, triangle.direction(0.1, -0.06));
    double[] values = Bernstein.evaluate(spline.degree(), triangle.coordinates(x, y), directions);
    int from = t * values.length;
    return Dense.dot(values, Arrays.copyOfRange(spline.coefficients(), from, from + values.length));
  }

  @Test
  void roughnessIsTheThinPlateIntegral() {
    SplineSpace space = space(0, 1);
    Points points = Fixtures.points(2000, random);
    Smoother smoother = new Smoother(new Basis(space, points), Fixtures.ones(2000), 0);
    double[] psi = smoother.coefficients(values(points, (x, y) -> x * x * x + x * y));
    // The integral of (6x)^2 + 2 over the unit square.
    assertThat(space.roughness(psi)).isCloseTo(14, within(1e-5));
  }

  @Test
  void leveragesAreTheResponseToUnitImpulses() {
    Points points = Fixtures.points(60, random);
    double[] weight = random.doubles(60, 0.5, 2).toArray();
    Smoother smoother = new Smoother(new Basis(space(0, 1), points), weight, 1e-6);
    double[] expected = new double[60];
    for (int i = 0; i < 60; i++) {
      double[] impulse = new double[60];
      impulse[i] = 1;
      smoother.residualize(impulse);
      expected[i] = 1 - impulse[i];
    }
    assertThat(smoother.leverages()).containsExactly(expected, within(1e-9));
    assertThat(smoother.df()).isCloseTo(Arrays.stream(expected).sum(), within(1e-8));
  }

  @Test
  void aPlaneContinuesOntoAnEmptyIslandAndBeyondTheMesh() {
    Mesh mesh =
        new Mesh(
            new double[] {0, 1, 1, 0, 2, 3, 2},
            new double[] {0, 0, 1, 1, 0, 0, 1},
            new int[] {0, 1, 2, 0, 2, 3, 4, 5, 6});
    Spline spline =
        fit(SplineSpace.argyris(mesh), Fixtures.points(50, random), (x, y) -> 1 + 2 * x - y, 1e-4);
    assertThat(spline.value(2.3, 0.3)).isCloseTo(5.3, within(1e-6));
    assertThat(spline.value(-1, 2)).isCloseTo(-3, within(1e-6));
  }

  private static Spline fit(SplineSpace space, Points points, DoubleBinaryOperator f, double rho) {
    Smoother smoother = new Smoother(new Basis(space, points), Fixtures.ones(points.size()), rho);
    return space.spline(smoother.coefficients(values(points, f)), 1, 0);
  }

  private static double[] values(Points points, DoubleBinaryOperator f) {
    return IntStream.range(0, points.size())
        .mapToDouble(i -> f.applyAsDouble(points.x()[i], points.y()[i]))
        .toArray();
  }
}
