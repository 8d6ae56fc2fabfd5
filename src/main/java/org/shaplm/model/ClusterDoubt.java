package org.shaplm.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.field.FieldRows;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

/**
 * Which clusters a new place may belong to. It is given its nearest site's, but near a boundary it
 * could as well have another neighbour's. Threads may share it.
 */
final class ClusterDoubt {
  /**
   * The farthest of these has no weight, so the weights change continuously from place to place.
   */
  private static final int SITES = 7;

  /** Enough to tell how well a covariate is foretold by its neighbours. */
  private static final int SAMPLE = 500;

  private final FieldParts parts;
  private final List<FieldParts.Term> terms;
  private final Domain domain;
  private final @Nullable SiteIndex index;
  private final @Nullable ClusterInteriors interiors;

  /** Per covariate and site, its standardised mean, shrunk as far as it is noise to a neighbour. */
  private final double[][] local;

  /**
   * The sites around one place.
   *
   * @param site the one whose clusters it gets
   * @param near empty if they all have those clusters
   * @param weight the chance that it belongs with each
   */
  record Around(int site, int[] near, double[] weight) {
    private static final int[] NO_SITES = new int[0];
    private static final double[] NO_WEIGHTS = new double[0];

    static Around sure(int site) {
      return new Around(site, NO_SITES, NO_WEIGHTS);
    }
  }

  ClusterDoubt(FieldParts parts, Domain domain) {
    this.parts = parts;
    this.domain = domain;
    terms = parts.terms();
    boolean jumps = terms.stream().anyMatch(term -> term.level().length > 1);
    index = jumps ? new SiteIndex(parts.clusterSites()) : null;
    interiors =
        index == null ? null : new ClusterInteriors(parts.clusterSites(), index, this::differ);
    local = new double[terms.size() - 1][0];
    for (int k = 0; index != null && k < local.length; k++) {
      if (terms.get(k).level().length > 1) {
        local[k] = parts.network() == null ? foretold(index, k) : foretoldOnNetwork(k);
      }
    }
  }

  /** A pooled day's station that did not report takes the value of the nearest that did. */
  private double[] foretoldOnNetwork(int k) {
    SiteIndex reported = new SiteIndex(parts.sites());
    double[] known = foretold(reported, k);
    Points all = parts.clusterSites();
    double[] values = new double[all.size()];
    Arrays.setAll(values, site -> known[reported.nearest(all.x()[site], all.y()[site])]);
    return values;
  }

  private double[] foretold(SiteIndex sites, int k) {
    FieldRows rows = parts.data().rows();
    int[] first = FieldRows.firstRows(rows.siteOfRow());
    double[] carrier = rows.carriers()[FieldParts.FIRST_COVARIATE + k];
    double[] mean = new double[first.length - 1];
    for (int i = 0; i < carrier.length; i++) {
      int site = rows.siteOfRow()[i];
      mean[site] += carrier[i] / (first[site + 1] - first[site]);
    }
    double products = 0;
    double squares = Double.MIN_NORMAL;
    for (int site = 0; site < mean.length; site += 1 + mean.length / SAMPLE) {
      double x = parts.sites().x()[site];
      double y = parts.sites().y()[site];
      int[] near = sites.nearest(x, y, SITES + 1);
      near = Arrays.copyOfRange(near, 1, near.length);
      // A pooled day may have a single station.
      double guess = near.length == 0 ? 0 : average(mean, near, weights(parts.sites(), x, y, near));
      products += guess * mean[site];
      squares += guess * guess;
    }
    double share = Math.max(0, Math.min(1, products / squares));
    return Arrays.stream(mean).map(value -> share * value).toArray();
  }

  Around around(double u, double v) {
    if (index == null || interiors == null) {
      return Around.sure(0);
    }
    int inner = interiors.site(u, v);
    if (inner != ClusterInteriors.NEAR_BOUNDARY) {
      return Around.sure(inner);
    }
    int[] near = index.nearest(u, v, SITES);
    int site = hidden(u, v, near[0]) ? index.nearest(u, v, domain) : near[0];
    boolean doubt = false;
    for (int other : near) {
      doubt |= differ(site, other);
    }
    if (!doubt) {
      return Around.sure(site);
    }
    double[] weight = weights(parts.clusterSites(), u, v, near);
    for (int j = 0; j < near.length; j++) {
      near[j] = differ(site, near[j]) && hidden(u, v, near[j]) ? site : near[j];
    }
    return new Around(site, near, weight);
  }

  /**
   * The expected jump, at the covariates that are usual there. Added to the intercept, it spares a
   * prediction most of the cost of a wrong side, and leaves the slopes as they are mapped. It is 0
   * at a site.
   */
  double hedge(Around place) {
    if (place.near().length == 0) {
      return 0;
    }
    double[] usual = new double[local.length];
    for (int k = 0; k < usual.length; k++) {
      double standardised =
          local[k].length > 0 ? average(local[k], place.near(), place.weight()) : 0;
      usual[k] = terms.get(k).centre() + terms.get(k).unit() * standardised;
    }
    double sum = 0;
    for (int j = 0; j < place.near().length; j++) {
      sum += place.weight()[j] * jump(place.site(), place.near()[j], usual);
    }
    return sum;
  }

  /** The mean square of what the jump may be beyond a hedge. */
  double variance(Around place, double[] covariates, double hedge) {
    double sum = 0;
    for (int j = 0; j < place.near().length; j++) {
      double error = jump(place.site(), place.near()[j], covariates) - hedge;
      sum += place.weight()[j] * error * error;
    }
    return sum;
  }

  /** Franke and Little's inverse distances, which add up to 1. */
  private static double[] weights(Points sites, double u, double v, int[] near) {
    double[] weight = new double[near.length];
    for (int j = 0; j < near.length; j++) {
      double dx = sites.x()[near[j]] - u;
      double dy = sites.y()[near[j]] - v;
      weight[j] = 1 / Math.sqrt(dx * dx + dy * dy + 1e-40);
    }
    // On a ring of sites all at one distance, none may be left without weight.
    double least = (1 - 1e-9) * weight[near.length - 1];
    double total = 0;
    for (int j = 0; j < near.length; j++) {
      weight[j] -= least;
      total += weight[j];
    }
    for (int j = 0; j < near.length; j++) {
      weight[j] /= total;
    }
    return weight;
  }

  private static double average(double[] bySite, int[] near, double[] weight) {
    double sum = 0;
    for (int j = 0; j < near.length; j++) {
      sum += weight[j] * bySite[near[j]];
    }
    return sum;
  }

  private boolean hidden(double u, double v, int site) {
    Points sites = parts.clusterSites();
    return !parts.clipOnly() && domain.separates(u, v, sites.x()[site], sites.y()[site]);
  }

  private boolean differ(int site, int other) {
    for (FieldParts.Term term : terms) {
      if (term.cluster()[site] != term.cluster()[other]) {
        return true;
      }
    }
    return false;
  }

  private double jump(int from, int to, double[] covariates) {
    double sum = 0;
    for (int k = 0; k <= covariates.length; k++) {
      FieldParts.Term term = terms.get(k);
      int a = term.cluster()[from] - 1;
      int b = term.cluster()[to] - 1;
      sum += term.offset()[b] - term.offset()[a];
      sum += k < covariates.length ? (term.level()[b] - term.level()[a]) * covariates[k] : 0;
    }
    return sum;
  }
}
