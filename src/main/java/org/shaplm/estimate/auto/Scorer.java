package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.BORDER_COST;
import static org.shaplm.estimate.auto.AutoConstants.BORDER_COST_BESIDE_FIELD;
import static org.shaplm.estimate.auto.AutoConstants.BOTH_COST;

import java.util.Map;
import java.util.WeakHashMap;
import org.shaplm.field.Field;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/** Compares fits by their log marginal likelihood, less the cost of all that was searched for. */
final class Scorer {
  private final Terms terms;
  private final Annealer annealer;
  private final double clusterCost;
  private final Map<FieldFit, Double> known = new WeakHashMap<>();

  Scorer(Terms terms, Annealer annealer) {
    this.terms = terms;
    this.annealer = annealer;
    clusterCost = AutoConstants.rules(terms.rows()).clusterCost();
  }

  double clusterCost() {
    return clusterCost;
  }

  /** The first, on a tie. */
  FieldFit better(FieldFit first, FieldFit second) {
    return of(second) > of(first) ? second : first;
  }

  double of(FieldFit fit) {
    return known.computeIfAbsent(fit, unused -> of(fit, BORDER_COST_BESIDE_FIELD));
  }

  /** The edges between a term's clusters. */
  int border(FieldFit fit, int term) {
    Graph graph = terms.graph();
    int[] label = fit.partition().label()[term];
    int edges = 0;
    for (int e = 0; e < graph.edgeCount(); e++) {
      edges += label[graph.from()[e]] == label[graph.to()[e]] ? 0 : 1;
    }
    return edges;
  }

  /** At this cost for each edge of a boundary beside a strong field. */
  double of(FieldFit fit, double besideField) {
    Partition partition = fit.partition();
    FieldModel model = fit.model();
    double cost = fit.hasClusters() ? annealer.step(fit).optimism(fit) : 0;
    for (int k = 0; k <= terms.intercept(); k++) {
      int extra = Terms.clusters(partition, k) - 1;
      Field drift = model.drift(k);
      boolean beside = k == terms.intercept() || model.hasStrongField(k);
      cost += extra == 0 ? 0 : border(fit, k) * (beside ? besideField : BORDER_COST);
      cost += clusterCost * extra + model.hinge(partition, k).cost();
      cost +=
          drift == null ? 0 : AutoConstants.driftCost(terms.rows()) + (extra > 0 ? BOTH_COST : 0);
    }
    return fit.evidence() - cost;
  }
}
