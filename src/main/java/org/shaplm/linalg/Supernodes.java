package org.shaplm.linalg;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.Internal;

/**
 * The structure of a Cholesky factor: runs of columns that share their rows, and so form dense
 * blocks. Unknowns are eliminated in the pattern's own order; see {@link Dissection}.
 */
@Internal
public final class Supernodes implements Serializable {
  private static final long serialVersionUID = 1L;

  final Pattern pattern;
  final int count;

  /** Each block's first column, then the matrix size. */
  final int[] first;

  /** Each block's rows in ascending order, starting with its own columns. */
  final int[][] rows;

  final int[] blockOf;

  public Supernodes(Pattern pattern) {
    this.pattern = pattern;
    int size = pattern.size();
    first = new int[size + 1];
    rows = new int[size][];
    blockOf = new int[size];
    Scan scan = new Scan(size);
    int block = 0;
    for (int j = 0; j < size; j++) {
      int width = j - first[block];
      int before = scan.height;
      boolean chained = width > 0 && scan.mark[j] == block + 1;
      if (chained) {
        scan.addColumn(j, block);
      }
      // A few stored zeros are cheaper than another small block.
      if (width > 0 && (!chained || (scan.height - before) * width > before / 2 + 2)) {
        scan.close(block, before, width);
        first[++block] = j;
        chained = false;
      }
      if (!chained) {
        scan.addColumn(j, block);
      }
      blockOf[j] = block;
    }
    if (size > 0) {
      scan.close(block, scan.height, size - first[block]);
      first[++block] = size;
    }
    count = block;
  }

  /** Gathers the rows of the open block. */
  private final class Scan {
    final int[] mark;
    final int[] gathered;
    final int[] firstChild;
    final int[] nextSibling;
    int height;

    Scan(int size) {
      mark = new int[size];
      gathered = new int[size];
      firstChild = new int[size];
      nextSibling = new int[size];
      Arrays.fill(firstChild, -1);
    }

    void addColumn(int j, int block) {
      add(pattern.row(), pattern.start()[j], pattern.start()[j + 1], block);
      for (int child = firstChild[j]; child >= 0; child = nextSibling[child]) {
        add(rows[child], first[child + 1] - first[child], rows[child].length, block);
      }
    }

    private void add(int[] source, int from, int to, int block) {
      for (int q = from; q < to; q++) {
        if (mark[source[q]] != block + 1) {
          mark[source[q]] = block + 1;
          gathered[height++] = source[q];
        }
      }
    }

    void close(int block, int kept, int width) {
      int[] sorted = Arrays.copyOf(gathered, kept);
      Arrays.sort(sorted);
      rows[block] = sorted;
      if (kept > width) {
        nextSibling[block] = firstChild[sorted[width]];
        firstChild[sorted[width]] = block;
      }
      height = 0;
    }
  }

  /** Fills in, from {@code from} on, where each of {@code subset} stands in a block's rows. */
  void positions(int[] subset, int from, int block, int[] position) {
    int[] all = rows[block];
    int at = subset[from] - first[block];
    for (int i = from; i < subset.length; i++) {
      while (all[at] != subset[i]) {
        at++;
      }
      position[i] = at;
    }
  }
}
