package org.shaplm.io;

import org.shaplm.Internal;

/**
 * What became of the old results that an overwrite had nothing to put in place of.
 *
 * @param folder where any were set aside, relative to the output folder
 * @param ofFailures whether it holds those of groups or days that failed this time
 * @param predictions from before the models were replaced
 */
@Internal
public record Superseded(String folder, boolean ofFailures, Fate predictions) {
  static final Superseded NOTHING = new Superseded("", false, Fate.UNTOUCHED);

  /** What was done with old files. */
  public enum Fate {
    UNTOUCHED,
    REMOVED,
    SET_ASIDE
  }
}
