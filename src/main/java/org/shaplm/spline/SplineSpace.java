package org.shaplm.spline;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.Mesh;
import org.shaplm.linalg.Dense;
import org.shaplm.linalg.Dissection;
import org.shaplm.linalg.Pattern;
import org.shaplm.linalg.Supernodes;

/**
 * A sparse basis of smooth splines on a mesh, free of constraints, with its roughness matrix. The
 * functions are numbered so that a Cholesky factor stays sparse.
 */
@Internal
public final class SplineSpace implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Mesh mesh;
  private final int degree;
  final Element[] elements;
  final Pattern pattern;
  final Supernodes blocks;

  /** The matrix D with {@code psi' D psi = J(g)}, on {@link #pattern}. */
  final double[] roughness;

  /** Per triangle, the pattern's slot for each pair (a, b <= a) of its functions. */
  final int[][] slots;

  private SplineSpace(Mesh mesh, int degree, Element[] unordered) {
    this.mesh = mesh;
    this.degree = degree;
    elements = renumber(mesh, unordered);
    List<Roughness.Term> terms = Roughness.terms(mesh, degree, elements);
    pattern =
        Pattern.ofCliques(bound(elements), terms.stream().map(Roughness.Term::functions).toList());
    blocks = new Supernodes(pattern);
    roughness = new double[pattern.entries()];
    slots = new int[elements.length][];
    for (int t = 0; t < terms.size(); t++) {
      int[] used = addTerm(terms.get(t));
      if (t < slots.length) {
        slots[t] = used;
      }
    }
  }

  /** Every spline of this degree with {@code smoothness} continuous derivatives. */
  public static SplineSpace exact(Mesh mesh, int degree, int smoothness) {
    if (smoothness < 0 || smoothness >= degree) {
      throw new IllegalArgumentException("The smoothness must be from 0 to below the degree");
    }
    return new SplineSpace(mesh, degree, SmoothnessConditions.elements(mesh, degree, smoothness));
  }

  /** The Argyris subspace of the C1 quintics, whose functions each live around one vertex. */
  public static SplineSpace argyris(Mesh mesh) {
    return new SplineSpace(mesh, Argyris.DEGREE, Argyris.elements(mesh));
  }

  public Mesh mesh() {
    return mesh;
  }

  public int degree() {
    return degree;
  }

  public int dimension() {
    return pattern.size();
  }

  /** The thin-plate energy of the spline with these coefficients. */
  public double roughness(double[] psi) {
    double[] outer = new double[roughness.length];
    for (int j = 0; j < psi.length; j++) {
      for (int q = pattern.start()[j]; q < pattern.start()[j + 1]; q++) {
        outer[q] = psi[j] * psi[pattern.row()[q]];
      }
    }
    return pattern.trace(roughness, outer);
  }

  /** The function {@code shift + scale * g}, where g has these coefficients. */
  public Spline spline(double[] psi, double scale, double shift) {
    int count = Bernstein.count(degree);
    double[] coefficients = new double[elements.length * count];
    for (int t = 0; t < elements.length; t++) {
      double[] local = new double[count];
      Arrays.fill(local, shift);
      int[] functions = elements[t].functions();
      for (int a = 0; a < functions.length; a++) {
        Dense.add(local, scale * psi[functions[a]], elements[t].shapes()[a]);
      }
      System.arraycopy(local, 0, coefficients, t * count, count);
    }
    return new Spline(mesh, degree, coefficients);
  }

  private int[] addTerm(Roughness.Term term) {
    int[] functions = term.functions();
    double[][] products = Dense.gram(term.vectors());
    int[] used = new int[functions.length * (functions.length + 1) / 2];
    int next = 0;
    for (int a = 0; a < functions.length; a++) {
      for (int b = 0; b <= a; b++) {
        used[next] = pattern.slot(functions[a], functions[b]);
        // A beam between parts that touch at a vertex lists that vertex's functions twice.
        int times = a != b && functions[a] == functions[b] ? 2 : 1;
        roughness[used[next++]] += times * products[b][a];
      }
    }
    return used;
  }

  /** Puts the functions in dissection order; those that no triangle uses drop off the end. */
  private static Element[] renumber(Mesh mesh, Element[] elements) {
    int[] place = MeshParts.places(mesh);
    int beyond = 2 * Integer.highestOneBit(place.length);
    int[] first = new int[bound(elements)];
    int[] last = new int[first.length];
    Arrays.fill(first, beyond);
    for (int t = 0; t < elements.length; t++) {
      for (int function : elements[t].functions()) {
        first[function] = Math.min(first[function], place[t]);
        last[function] = Math.max(last[function], place[t]);
      }
    }
    int[] rank = Dissection.ranks(first, last);
    return Arrays.stream(elements)
        .map(e -> new Element(Arrays.stream(e.functions()).map(f -> rank[f]).toArray(), e.shapes()))
        .toArray(Element[]::new);
  }

  private static int bound(Element[] elements) {
    return Arrays.stream(elements).flatMapToInt(e -> Arrays.stream(e.functions())).max().orElse(-1)
        + 1;
  }
}
