package org.shaplm.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.shaplm.Fixtures;

class CholeskyTest {
  @Property(tries = 150, seed = "1")
  void agreesWithADenseInverse(@ForAll @IntRange(min = 1, max = 60) int size, @ForAll long seed) {
    Random random = new Random(seed);
    List<int[]> cliques = new ArrayList<>();
    RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(size);
    for (int c = random.nextInt(size + 1); c > 0; c--) {
      int[] clique = random.ints(1 + random.nextInt(5), 0, size).distinct().toArray();
      double[] vector = Fixtures.normals(clique.length, random);
      for (int a = 0; a < clique.length; a++) {
        for (int b = 0; b < clique.length; b++) {
          matrix.addToEntry(clique[a], clique[b], vector[a] * vector[b]);
        }
      }
      cliques.add(clique);
    }
    Pattern pattern = Pattern.ofCliques(size, cliques);
    Cholesky factor = new Cholesky(new Supernodes(pattern), on(pattern, matrix));
    LUDecomposition lu = new LUDecomposition(matrix);
    RealMatrix inverse = lu.getSolver().getInverse();

    double[] b = Fixtures.normals(size, random);
    double[] solved = b.clone();
    factor.solve(solved);
    assertThat(solved).containsExactly(inverse.operate(b), within(1e-10));
    assertThat(factor.inverseOnPattern()).containsExactly(on(pattern, inverse), within(1e-10));
    assertThat(factor.logDeterminant()).isCloseTo(Math.log(lu.getDeterminant()), within(1e-9));

    double[][] half = MatrixUtils.createRealIdentityMatrix(size).getData();
    factor.forward(half);
    RealMatrix root = MatrixUtils.createRealMatrix(half);
    assertThat(root.transpose().multiply(root).subtract(inverse).getNorm()).isLessThan(1e-9);
  }

  private static double[] on(Pattern pattern, RealMatrix matrix) {
    double[] values = new double[pattern.entries()];
    for (int j = 0; j < pattern.size(); j++) {
      for (int q = pattern.start()[j]; q < pattern.start()[j + 1]; q++) {
        values[q] = matrix.getEntry(pattern.row()[q], j);
      }
    }
    return values;
  }
}
