package org.shaplm.spark;

import org.shaplm.Internal;

/** How groups are spread over Spark. The numbers are the same under each. */
@Internal
public enum Schedule {
  /** Picks by the number of groups and cores, and by memory. */
  AUTO,
  /** Each tree fit is a task, and the driver does the rest, for several groups at a time. */
  TREES,
  /** Each group is one task. */
  GROUPS
}
