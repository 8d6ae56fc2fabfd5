package org.shaplm.estimate.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.model.Cluster;

/**
 * The clusters as users see them, numbered from 1 by falling size.
 *
 * @param id per covariate, then site
 */
@Internal
public record ClusterTable(int[][] id, List<Cluster> clusters) {
  private static final int LEAST_PROBES = 20_000;
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /** Tabulates the covariates' clusters, given each one's slope and error in the user's units. */
  public static ClusterTable of(
      Design design, Partition partition, double[] slope, double[] error, double residualDf) {
    int p = design.covariateScales().length;
    double[] siteArea =
        partition.first()[p] > p
            ? siteAreas(design.sites(), design.clip(), design.extent().plane())
            : evenAreas(design);
    int[] sites = new int[partition.count()];
    int[] rows = new int[sites.length];
    double[] area = new double[sites.length];
    int[] number = numbers(partition);
    int[][] id = new int[p][];
    List<Cluster> clusters = new ArrayList<>();
    for (int k = 0; k < p; k++) {
      int[] label = partition.label()[k];
      for (int site = 0; site < label.length; site++) {
        sites[label[site]]++;
        area[label[site]] += siteArea[site];
      }
      for (int site : design.problem().siteOfRow()) {
        rows[label[site]]++;
      }
      String name = design.data().covariateNames().get(k);
      for (int c : bySize(partition.first()[k], partition.first()[k + 1], sites)) {
        clusters.add(
            new Cluster(
                name, number[c], sites[c], rows[c], area[c], slope[c], error[c], residualDf));
      }
      id[k] = Arrays.stream(label).map(c -> number[c]).toArray();
    }
    return new ClusterTable(id, List.copyOf(clusters));
  }

  /** Each cluster's number among those of its coefficient. */
  public static int[] numbers(Partition partition) {
    int[] sites = new int[partition.count()];
    int[] number = new int[sites.length];
    for (int k = 0; k < partition.label().length; k++) {
      for (int c : partition.label()[k]) {
        sites[c]++;
      }
      int next = 1;
      for (int c : bySize(partition.first()[k], partition.first()[k + 1], sites)) {
        number[c] = next++;
      }
    }
    return number;
  }

  private static List<Integer> bySize(int from, int to, int[] sites) {
    return IntStream.range(from, to)
        .boxed()
        .sorted(Comparator.comparingInt(c -> -sites[c]))
        .toList();
  }

  /** Shares the domain among the sites by the nearest site to each point of a Fibonacci lattice. */
  public static double[] siteAreas(Points sites, Domain domain, Plane plane) {
    Envelope box = domain.geometry().getEnvelopeInternal();
    SiteIndex index = new SiteIndex(sites);
    double[] area = new double[sites.size()];
    double spare = Math.min(20, box.getArea() / domain.area());
    int probes = (int) (spare * Math.max(LEAST_PROBES, 2 * area.length));
    int inside = 0;
    for (int i = 0; i < probes; i++) {
      double turn = (i + 0.5) * GOLDEN_RATIO;
      double x = box.getMinX() + box.getWidth() * (i + 0.5) / probes;
      double y = box.getMinY() + box.getHeight() * (turn - Math.floor(turn));
      if (domain.contains(x, y)) {
        area[index.nearest(x, y)]++;
        inside++;
      }
    }
    double each = totalArea(domain, plane) / Math.max(1, inside);
    return Arrays.stream(area).map(count -> count * each).toArray();
  }

  /** Enough where every cluster is the whole domain. */
  private static double[] evenAreas(Design design) {
    double[] area = new double[design.sites().size()];
    area[0] = totalArea(design.clip(), design.extent().plane());
    return area;
  }

  private static double totalArea(Domain domain, Plane plane) {
    return domain.area() * plane.scale() * plane.scale();
  }
}
