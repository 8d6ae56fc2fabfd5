package org.shaplm.spline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.geometry.Mesh;
import org.shaplm.linalg.NullSpace;

/**
 * A basis of all splines of a degree and smoothness. Neighbours share the coefficients on their
 * common edge, which gives continuity; the conditions on derivatives are then eliminated.
 */
final class SmoothnessConditions {
  private final Mesh mesh;
  private final MeshEdges edges;
  private final int degree;

  /** Per triangle, the shared unknown behind each Bernstein coefficient. */
  private final int[][] unknown;

  private int unknowns;

  private SmoothnessConditions(Mesh mesh, int degree) {
    this.mesh = mesh;
    this.degree = degree;
    edges = new MeshEdges(mesh);
    unknowns = mesh.vertexCount() + edges.count() * (degree - 1);
    unknown = new int[mesh.triangleCount()][Bernstein.count(degree)];
    for (int t = 0; t < unknown.length; t++) {
      number(t);
    }
  }

  static Element[] elements(Mesh mesh, int degree, int smoothness) {
    SmoothnessConditions conditions = new SmoothnessConditions(mesh, degree);
    NullSpace space = new NullSpace(conditions.unknowns, conditions.equations(smoothness));
    Element[] elements = new Element[mesh.triangleCount()];
    for (int t = 0; t < elements.length; t++) {
      int[] local = conditions.unknown[t];
      Map<Integer, double[]> shapes = new TreeMap<>();
      for (int i = 0; i < local.length; i++) {
        for (Map.Entry<Integer, Double> term : space.expression(local[i]).entrySet()) {
          shapes.computeIfAbsent(term.getKey(), k -> new double[local.length])[i] = term.getValue();
        }
      }
      int[] functions = shapes.keySet().stream().mapToInt(Integer::intValue).toArray();
      elements[t] = new Element(functions, shapes.values().toArray(double[][]::new));
    }
    return elements;
  }

  private void number(int t) {
    for (int corner = 0; corner < 3; corner++) {
      unknown[t][Bernstein.index(corner, degree, 0, 0)] = mesh.vertex(t, corner);
      int first = mesh.vertexCount() + edges.edge(t, corner) * (degree - 1);
      boolean ascending = edges.start(t, corner) < edges.end(t, corner);
      for (int j = 1; j < degree; j++) {
        unknown[t][Bernstein.index(corner, 0, j, degree - j)] =
            first + (ascending ? j : degree - j) - 1;
      }
    }
    for (int j = 1; j < degree; j++) {
      for (int k = 1; j + k < degree; k++) {
        unknown[t][Bernstein.index(j, k)] = unknowns++;
      }
    }
  }

  private List<Map<Integer, Double>> equations(int smoothness) {
    List<Map<Integer, Double>> equations = new ArrayList<>();
    for (int order = 1; order <= smoothness; order++) {
      for (int t = 0; t < unknown.length; t++) {
        for (int corner = 0; corner < 3; corner++) {
          if (mesh.neighbour(t, corner) > t) {
            addEdge(t, corner, order, equations);
          }
        }
      }
    }
    return equations;
  }

  /** The neighbour's row {@code order} from the edge must continue this triangle's polynomial. */
  private void addEdge(int t, int corner, int order, List<Map<Integer, Double>> equations) {
    int other = mesh.neighbour(t, corner);
    int far = 0;
    while (edges.edge(other, far) != edges.edge(t, corner)) {
      far++;
    }
    int vertex = mesh.vertex(other, far);
    double[] weights =
        Bernstein.evaluate(
            order, new Bernstein(mesh, t).coordinates(mesh.x(vertex), mesh.y(vertex)));
    for (int j = 0; j <= degree - order; j++) {
      int k = degree - order - j;
      Map<Integer, Double> equation = new TreeMap<>();
      // Both triangles run anticlockwise, so the neighbour meets the edge's ends in reverse.
      equation.put(unknown[other][Bernstein.index(far, order, k, j)], -1.0);
      for (int next = 0; next <= order; next++) {
        for (int last = 0; next + last <= order; last++) {
          int own = order - next - last;
          equation.merge(
              unknown[t][Bernstein.index(corner, own, j + next, k + last)],
              weights[Bernstein.index(corner, own, next, last)],
              Double::sum);
        }
      }
      equations.add(equation);
    }
  }
}
