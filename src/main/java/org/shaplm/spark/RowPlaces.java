package org.shaplm.spark;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Storage;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRows;

/** Which row of the input each row of the estimates is, for a caller that wants its order back. */
@Internal
public final class RowPlaces {
  private final Map<String, IntStream.Builder> used = new HashMap<>();
  private final Map<String, int[]> sorted = new LinkedHashMap<>();

  /** By the stem of a group's files, the input's rows in the estimates' order, counted from 0. */
  public Map<String, int[]> byStem() {
    return sorted;
  }

  void add(String group, int row) {
    used.computeIfAbsent(group, unused -> IntStream.builder()).add(row);
  }

  void sort(Storage storage, String spool, List<Group> groups, FitColumns columns) {
    for (Group group : groups) {
      IntStream.Builder builder = used.remove(group.name());
      if (builder == null) {
        continue;
      }
      int[] rows = builder.build().toArray();
      try {
        int[] order = GroupRows.read(storage, spool, group, columns).position();
        sorted.put(group.stem(), Arrays.stream(order).map(i -> rows[i]).toArray());
      } catch (InputException ignored) {
        // The group will have no estimates, and its own fit says why.
      }
    }
  }
}
