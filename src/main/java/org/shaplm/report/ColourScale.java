package org.shaplm.report;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.shaplm.report.Layer.Role;

/**
 * The colours of a range of values.
 *
 * @param stops evenly spaced from low to high, as 0xRRGGBB
 * @param ticks none for a layer without a legend
 * @param below whether some values lie below the range, which the legend shows by a pointed end
 */
record ColourScale(
    int[] stops, double low, double high, boolean below, boolean above, List<Tick> ticks) {
  /** The share at each end that may lie beyond the range, so that outliers do not flatten it. */
  private static final double TAIL = 0.01;

  /** A slope's scale diverges when its smaller side is at least this share of its larger. */
  private static final double TWO_SIDED = 0.3;

  /** As a share of the slopes' size, so that slopes that hardly differ look alike. */
  private static final double LEAST_SLOPE_SPAN = 0.25;

  /** The length of a legend, in characters of its labels. */
  private static final int LEGEND_LENGTH = 44;

  /** Gathers values by scale key, to give layers and days scales in common. */
  static final class Pool {
    private final Map<String, Role> roles = new HashMap<>();
    private final Map<String, DoubleStream.Builder> values = new HashMap<>();

    /** Adds at most this many evenly spaced quantiles of each layer. */
    void add(Scene scene, int most) {
      int count = Math.min(most, scene.sites().size() / 2);
      for (Layer layer : scene.layers()) {
        // A spare average must not move the scale of its slope.
        if (!layer.spare() || layer.role() != Role.AVERAGED) {
          add(layer, shown(scene, layer), count);
        }
      }
    }

    /** A surface takes values between the sites that it has at none of them. */
    private static double[] shown(Scene scene, Layer layer) {
      Layer.Grid grid = layer.grid();
      if (grid == null) {
        return layer.values().values();
      }
      double[] values = grid.over(grid.lattice(), scene.tilings());
      boolean[] inside = grid.lattice().touchedBy(scene.outline().unpack());
      return IntStream.range(0, inside.length)
          .filter(cell -> inside[cell])
          .mapToDouble(cell -> values[cell])
          .toArray();
    }

    private void add(Layer layer, double[] sorted, int most) {
      Arrays.sort(sorted);
      roles.putIfAbsent(layer.scaleKey(), layer.role());
      DoubleStream.Builder pooled =
          values.computeIfAbsent(layer.scaleKey(), key -> DoubleStream.builder());
      int count = Math.min(most, sorted.length);
      for (int i = 0; i < count; i++) {
        pooled.add(sorted[(int) ((2L * i + 1) * sorted.length / (2L * count))]);
      }
    }

    /** Ends the gathering. */
    Map<String, ColourScale> scales() {
      Map<String, ColourScale> scales = new TreeMap<>();
      values.forEach(
          (key, pooled) -> {
            Role role = Objects.requireNonNull(roles.get(key));
            scales.put(key, of(role, pooled.build().sorted().toArray()));
          });
      return scales;
    }
  }

  /** The scales of the scenes' layers, by scale key. */
  static Map<String, ColourScale> shared(List<Scene> scenes) {
    Pool pool = new Pool();
    scenes.forEach(scene -> pool.add(scene, Integer.MAX_VALUE));
    return pool.scales();
  }

  static ColourScale of(Role role, double[] sorted) {
    if (role == Role.CLUSTER || sorted.length == 0) {
      return new ColourScale(new int[2], 0, 1, false, false, List.of());
    }
    double least = sorted[0];
    double most = sorted[sorted.length - 1];
    int tail = (int) (TAIL * sorted.length);
    boolean flat = isFlat(sorted[tail], sorted[sorted.length - 1 - tail]);
    double low = flat ? least : sorted[tail];
    double high = flat ? most : sorted[sorted.length - 1 - tail];
    if (isFlat(low, high)) {
      double pad = low == 0 ? 1 : Math.abs(low) / 4;
      low -= pad;
      high += pad;
    }
    double reach = Math.max(-low, high);
    boolean slope = role == Role.BETA || role == Role.AVERAGED;
    if (role == Role.RESIDUAL || (slope && Math.min(-low, high) >= TWO_SIDED * reach)) {
      low = -reach;
      high = reach;
    } else if (slope) {
      double pad = Math.max(0.08 * (high - low), (LEAST_SLOPE_SPAN * reach - (high - low)) / 2);
      low -= pad;
      high += pad;
    } else if (role == Role.CERTAINTY) {
      low = 0;
      high = 1;
    } else if (role == Role.BOUNDARY || role == Role.SE) {
      low = 0;
    }
    return rounded(role, low, high, least, most);
  }

  /** An end that falls just short of a round value moves out to it. */
  private static ColourScale rounded(
      Role role, double low, double high, double least, double most) {
    double near = 0.03 * (high - low);
    List<Tick> ticks = Tick.between(low - near, high + near, 8);
    double from = Math.min(low, ticks.get(0).value());
    double to = Math.max(high, ticks.get(ticks.size() - 1).value());
    return over(palette(role, from, to).stops(), from, to, least, most);
  }

  /** Colours diverge only where their pale middle stands for zero. */
  static Palette palette(Role role, double low, double high) {
    return switch (role) {
      case RESPONSE, INTERCEPT -> Palette.PLASMA;
      case COVARIATE -> Palette.CIVIDIS;
      case CERTAINTY -> Palette.BROWN_TO_CREAM;
      case BOUNDARY, SE -> Palette.CREAM_TO_BROWN;
      case RESIDUAL -> low == -high ? Palette.BLUE_TO_RED : Palette.VIRIDIS;
      default -> low == -high ? Palette.BLUE_YELLOW_RED : Palette.VIRIDIS;
    };
  }

  /** A scale over a chosen range, for values from {@code least} to {@code most}. */
  static ColourScale over(int[] stops, double low, double high, double least, double most) {
    List<Tick> ticks = Tick.between(low, high, 8);
    for (int gaps = 7; gaps >= 4 && isCrowded(ticks, high - low); gaps--) {
      List<Tick> fewer = Tick.between(low, high, gaps);
      ticks = fewer.size() > 1 ? fewer : ticks;
    }
    double slack = 1e-6 * (high - low);
    return new ColourScale(stops, low, high, least < low - slack, most > high + slack, ticks);
  }

  private static boolean isCrowded(List<Tick> ticks, double range) {
    double room = LEGEND_LENGTH * (ticks.get(1).value() - ticks.get(0).value()) / range;
    return ticks.stream().anyMatch(tick -> tick.label().length() + 1 > room);
  }

  private static boolean isFlat(double low, double high) {
    return high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high));
  }

  int colour(double value) {
    double place = Math.max(0, Math.min(1, (value - low) / (high - low))) * (stops.length - 1);
    int stop = Math.min((int) place, stops.length - 2);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[stop] >> shift) & 255;
      int to = (stops[stop + 1] >> shift) & 255;
      rgb |= (int) Math.round(from + (to - from) * (place - stop)) << shift;
    }
    return rgb;
  }
}
