package org.shaplm.geometry;

import org.shaplm.Internal;

/** Union-find in which each set's root is its least member. */
@Internal
public final class DisjointSets {
  private final int[] parent;

  public DisjointSets(int size) {
    parent = new int[size];
    for (int i = 0; i < size; i++) {
      parent[i] = i;
    }
  }

  /** Returns whether the two were in different sets. */
  public boolean join(int a, int b) {
    int first = find(a);
    int second = find(b);
    parent[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }

  /** Numbers the sets by their least members, and returns how many there are. */
  public int number(int[] set) {
    int count = 0;
    for (int i = 0; i < parent.length; i++) {
      set[i] = parent[i] == i ? count++ : set[parent[i]];
    }
    return count;
  }

  public int find(int member) {
    int i = member;
    while (parent[i] != i) {
      parent[i] = parent[parent[i]];
      i = parent[i];
    }
    return i;
  }
}
