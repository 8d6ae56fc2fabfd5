package org.shaplm.estimate.auto;

final class Tune {
  static double t(String name, double value) {
    return Double.parseDouble(System.getProperty(name, "" + value));
  }

  static final boolean LOG = Boolean.getBoolean("log");
}
