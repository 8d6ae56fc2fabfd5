package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.shaplm.simulation.Scores;

/** Prints the Rand index of each covariate, given a truth table and a table of estimates. */
public final class RandIndices {
  private RandIndices() {}

  public static void main(String[] args) throws IOException {
    List<String> truth = Files.readAllLines(Path.of(args[0]));
    List<String> found = Files.readAllLines(Path.of(args[1]));
    System.out.printf(
        "%.4f, %.4f%n",
        Scores.randIndex(bySite(truth, "cluster_x1"), bySite(found, "cluster_x1")),
        Scores.randIndex(bySite(truth, "cluster_x2"), bySite(found, "cluster_x2")));
  }

  private static int[] bySite(List<String> lines, String name) {
    List<String> header = List.of(lines.get(0).split(","));
    int[] labels = new int[lines.size() - 1];
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",");
      labels[Integer.parseInt(cells[header.indexOf("site")]) - 1] =
          Integer.parseInt(cells[header.indexOf(name)]);
    }
    return labels;
  }
}
