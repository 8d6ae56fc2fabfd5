package org.shaplm.geometry;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.shaplm.Internal;

/** The few most recently used results of a pure function, so that days can share them. */
@Internal
public final class Cache<K, V> {
  private static final int CAPACITY = 8;

  private final Map<K, V> entries = new LinkedHashMap<>();

  /** Computes outside the lock, so that tasks with different keys do not wait for each other. */
  public V get(K key, Supplier<V> compute) {
    V value;
    synchronized (entries) {
      value = entries.get(key);
    }
    if (value == null) {
      value = compute.get();
    }
    synchronized (entries) {
      entries.remove(key);
      entries.put(key, value);
      if (entries.size() > CAPACITY) {
        entries.remove(entries.keySet().iterator().next());
      }
    }
    return value;
  }
}
