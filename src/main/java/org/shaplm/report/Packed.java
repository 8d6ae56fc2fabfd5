package org.shaplm.report;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Numbers as text: each is its place between the extremes, in a fixed count of base-64 digits.
 * scene.js has the same digits.
 */
record Packed(double low, double high, int digits, String text) {
  /** No run of these spells a word for a missing number, a tag or an address. */
  private static final String ALPHABET =
      "0123456789ABCDEFGHJKLMOPQRSTUVWXYZabcdefghjklmopqrstuvwxyz-_.~*!";

  private static final int BITS = 6;

  static Packed of(double[] values, int digits) {
    double low = Arrays.stream(values).min().orElse(0);
    double high = Arrays.stream(values).max().orElse(0);
    if (!Double.isFinite(high - low)) {
      throw new IllegalArgumentException("Only finite numbers can be drawn");
    }
    int used = high > low ? digits : 1;
    long steps = (1L << (BITS * used)) - 1;
    char[] text = new char[used * values.length];
    for (int i = 0; i < values.length; i++) {
      long level = high > low ? Math.round((values[i] - low) / (high - low) * steps) : 0;
      for (int at = used * i + used - 1; at >= used * i; at--, level >>= BITS) {
        text[at] = ALPHABET.charAt((int) (level & 63));
      }
    }
    return new Packed(low, high, used, new String(text));
  }

  int size() {
    return text.length() / digits;
  }

  double value(int index) {
    long level = 0;
    for (int at = digits * index; at < digits * index + digits; at++) {
      level = (level << BITS) | ALPHABET.indexOf(text.charAt(at));
    }
    return low + (high - low) * ((double) level / ((1L << (BITS * digits)) - 1));
  }

  double[] values() {
    return IntStream.range(0, size()).mapToDouble(this::value).toArray();
  }
}
