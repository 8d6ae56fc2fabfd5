package org.shaplm.field;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;

/**
 * The earlier rows on which each row is conditioned. Sites are ordered from coarse to fine, which
 * lets a few neighbours carry both long and short ranges (Guinness 2018). Row i's set lies from
 * {@code start[i]} up to {@code start[i + 1]} of {@code member}, and ends with i itself.
 */
@Internal
public final class Conditioning {
  /** The level of the rows that are not the first at their site. */
  private static final int STACKED = Integer.SIZE + 1;

  final SiteSpace space;
  final int[] start;
  final int[] member;

  /** The same entries by member: their positions in {@link #member}, and whose set they are in. */
  final int[] useStart;

  final int[] usePosition;
  final int[] useRow;
  final int largest;
  private final byte[] level;

  private Conditioning(SiteSpace space, int[] start, int[] member, byte[] level, int largest) {
    this.space = space;
    this.start = start;
    this.member = member;
    this.level = level;
    this.largest = largest;
    int rows = level.length;
    useStart = new int[rows + 1];
    for (int row : member) {
      useStart[row + 1]++;
    }
    Arrays.parallelPrefix(useStart, Integer::sum);
    int[] next = useStart.clone();
    usePosition = new int[member.length];
    useRow = new int[member.length];
    for (int row = 0; row < rows; row++) {
      for (int q = start[row]; q < start[row + 1]; q++) {
        usePosition[next[member[q]]] = q;
        useRow[next[member[q]]++] = row;
      }
    }
  }

  private Conditioning(Conditioning same, SiteSpace space) {
    this.space = space;
    start = same.start;
    member = same.member;
    useStart = same.useStart;
    usePosition = same.usePosition;
    useRow = same.useRow;
    largest = same.largest;
    level = same.level;
  }

  /** The same sets, with their distances measured under a stretch. */
  public Conditioning with(Stretch stretch) {
    return new Conditioning(this, space.with(stretch));
  }

  public Stretch stretch() {
    return space.stretch();
  }

  /** Conditions each row on up to so many others. */
  public static Conditioning of(SiteSpace space, int[] siteOfRow, int neighbours) {
    return of(space, siteOfRow, neighbours, row -> true);
  }

  /** Larger sets, which only the rows of a {@link #sample} have. They serve to learn from it. */
  public Conditioning widened(int[] siteOfRow, int neighbours, int perLevel) {
    double[] sample = sample(perLevel);
    return of(space, siteOfRow, neighbours, row -> sample[row] > 0);
  }

  private static Conditioning of(
      SiteSpace space, int[] siteOfRow, int neighbours, IntPredicate wanted) {
    int[] first = FieldRows.firstRows(siteOfRow);
    int[] stack = shuffledStacks(first);
    int[][] sets = new int[siteOfRow.length][];
    byte[] level = new byte[sets.length];
    // Per level, the last site's neighbours. The next site may have them too.
    int[][] last = new int[Integer.SIZE][0];
    for (int site = 0; site + 1 < first.length; site++) {
      double[] point = space.point(site);
      int own = Integer.numberOfTrailingZeros(site);
      int[] rows = new int[0];
      if (site > 0 && neighbours > 0 && wanted.test(stack[first[site]])) {
        last[own] = space.nearest(point, neighbours, 1 << own, site, last[own]);
        rows = new int[last[own].length];
        for (int j = 0; j < rows.length; j++) {
          rows[j] = stack[first[last[own][j]]];
        }
      }
      sets[stack[first[site]]] = rows;
      level[stack[first[site]]] = (byte) own;
      if (first[site + 1] - first[site] > 1) {
        int[] around = space.nearest(point, Math.max(1, neighbours), 1, Integer.MAX_VALUE);
        for (int depth = 1; first[site] + depth < first[site + 1]; depth++) {
          int row = stack[first[site] + depth];
          sets[row] = stacked(site, depth, around, first, stack, wanted.test(row) ? neighbours : 0);
          level[row] = STACKED;
        }
      }
    }
    int[] start = new int[sets.length + 1];
    for (int row = 0; row < sets.length; row++) {
      start[row + 1] = start[row] + sets[row].length + 1;
    }
    int[] member = new int[start[sets.length]];
    for (int row = 0; row < sets.length; row++) {
      System.arraycopy(sets[row], 0, member, start[row], sets[row].length);
      member[start[row + 1] - 1] = row;
    }
    return new Conditioning(space, start, member, level, neighbours + 1);
  }

  /** A site's rows come sorted by response, in which order each would seem to foretell the next. */
  private static int[] shuffledStacks(int[] first) {
    int[] stack = new int[first[first.length - 1]];
    SplittableRandom random = new SplittableRandom(0);
    for (int site = 0; site + 1 < first.length; site++) {
      for (int row = first[site]; row < first[site + 1]; row++) {
        int other = first[site] + random.nextInt(row - first[site] + 1);
        stack[row] = stack[other];
        stack[other] = row;
      }
    }
    return stack;
  }

  /** The rows just before it at its own site, and then one shallower row of each site around. */
  private static int[] stacked(
      int site, int depth, int[] around, int[] first, int[] stack, int neighbours) {
    int[] set = new int[neighbours];
    int size = 0;
    for (; size < Math.min(depth, 3 * neighbours / 4); size++) {
      set[size] = stack[first[site] + depth - 1 - size];
    }
    for (int j = 0; j < around.length && size < neighbours; j++) {
      if (around[j] != site) {
        set[size++] = stack[Math.min(first[around[j]] + depth, first[around[j] + 1]) - 1];
      }
    }
    return Arrays.copyOf(set, size);
  }

  /** Without the neighbours that lie across a hole or a bay; this very object if there are none. */
  public Conditioning behind(Domain barrier, int[] siteOfRow) {
    int[] keptStart = new int[start.length];
    int[] kept = new int[member.length];
    int size = 0;
    for (int row = 0; row < rows(); row++) {
      for (int q = start[row]; q < start[row + 1]; q++) {
        int other = siteOfRow[member[q]];
        if (other == siteOfRow[row] || !space.separated(barrier, siteOfRow[row], other)) {
          kept[size++] = member[q];
        }
      }
      keptStart[row + 1] = size;
    }
    return size == member.length
        ? this
        : new Conditioning(space, keptStart, Arrays.copyOf(kept, size), level, largest);
  }

  int rows() {
    return level.length;
  }

  /** For each row, how many rows it stands for in a sample of about so many from each level. */
  double[] sample(int perLevel) {
    int[] count = new int[STACKED + 1];
    for (byte own : level) {
      count[own]++;
    }
    int[] seen = new int[count.length];
    double[] weight = new double[level.length];
    for (int row = 0; row < weight.length; row++) {
      int total = count[level[row]];
      long taken = Math.min(total, perLevel);
      int index = seen[level[row]]++;
      weight[row] =
          (index + 1) * taken / total > index * taken / total ? (double) total / taken : 0;
    }
    return weight;
  }
}
