package org.shaplm.model;

/** Which steps {@link Method#SHAPLM} takes. */
public enum Preset {
  /** Rounds of light trials, the adaptive fit and a boundary step on the graph. */
  REFINED,
  /** The paper's steps. */
  PAPER,
  /**
   * Each coefficient is constant, smooth, clustered or both, as the data support.
   *
   * @since 1.1
   */
  AUTO
}
