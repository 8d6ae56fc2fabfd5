package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lines or rings, packed one after another; {@code lengths} counts the vertices of each. */
record Lines(List<Integer> lengths, Packed xy) {
  static final Lines NONE = of(List.of(), 1);

  static Lines of(List<double[]> lines, int digits) {
    return new Lines(
        lines.stream().map(line -> line.length / 2).toList(),
        Packed.of(lines.stream().flatMapToDouble(Arrays::stream).toArray(), digits));
  }

  List<double[]> unpack() {
    double[] all = xy.values();
    List<double[]> lines = new ArrayList<>();
    int at = 0;
    for (int length : lengths) {
      lines.add(Arrays.copyOfRange(all, at, at + 2 * length));
      at += 2 * length;
    }
    return lines;
  }
}
