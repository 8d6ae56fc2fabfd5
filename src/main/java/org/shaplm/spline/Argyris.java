package org.shaplm.spline;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.shaplm.geometry.Mesh;

/**
 * The locally supported C1 quintics that are also C2 at the vertices. The parameters are the value
 * and the first and second derivatives at each vertex, and the normal slope at each edge's middle.
 */
final class Argyris {
  static final int DEGREE = 5;
  private static final int PER_VERTEX = 6;

  private Argyris() {}

  static Element[] elements(Mesh mesh) {
    MeshEdges edges = new MeshEdges(mesh);
    // Derivatives are taken over a local length, which keeps all parameters on one scale.
    double[] reach = new double[mesh.vertexCount()];
    for (int t = 0; t < mesh.triangleCount(); t++) {
      double size = Math.sqrt(new Bernstein(mesh, t).area());
      for (int corner = 0; corner < 3; corner++) {
        int vertex = mesh.vertex(t, corner);
        reach[vertex] = Math.max(reach[vertex], size);
      }
    }
    Element[] elements = new Element[mesh.triangleCount()];
    for (int t = 0; t < elements.length; t++) {
      elements[t] = element(mesh, edges, reach, t);
    }
    return elements;
  }

  private static Element element(Mesh mesh, MeshEdges edges, double[] reach, int t) {
    Bernstein triangle = new Bernstein(mesh, t);
    int[] functions = new int[Bernstein.count(DEGREE)];
    double[][] functionals = new double[functions.length][];
    int next = 0;
    for (int corner = 0; corner < 3; corner++) {
      int vertex = mesh.vertex(t, corner);
      double[] at = new double[3];
      at[corner] = 1;
      double[] dx = triangle.direction(reach[vertex], 0);
      double[] dy = triangle.direction(0, reach[vertex]);
      double[][][] derivatives = {{}, {dx}, {dy}, {dx, dx}, {dx, dy}, {dy, dy}};
      for (int d = 0; d < PER_VERTEX; d++) {
        functions[next] = PER_VERTEX * vertex + d;
        functionals[next++] = Bernstein.evaluate(DEGREE, at, derivatives[d]);
      }
      // Both triangles of an edge must agree on the normal's sign.
      int low = Math.min(edges.start(t, corner), edges.end(t, corner));
      int high = Math.max(edges.start(t, corner), edges.end(t, corner));
      double[] normal = triangle.direction(mesh.y(low) - mesh.y(high), mesh.x(high) - mesh.x(low));
      double[] middle = {0.5, 0.5, 0.5};
      middle[corner] = 0;
      functions[next] = PER_VERTEX * mesh.vertexCount() + edges.edge(t, corner);
      functionals[next++] = Bernstein.evaluate(DEGREE, middle, normal);
    }
    double[][] shapes =
        new LUDecomposition(new Array2DRowRealMatrix(functionals, false), 0)
            .getSolver()
            .getInverse()
            .transpose()
            .getData();
    return new Element(functions, shapes);
  }
}
