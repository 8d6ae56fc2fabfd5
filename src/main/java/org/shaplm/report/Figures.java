package org.shaplm.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Storage;
import org.shaplm.report.Layer.Role;

/** Figures for papers and comparisons of methods, from the reports that fits have written. */
@Internal
public final class Figures {
  private static final Set<Role> MAPPED =
      Set.of(Role.RESPONSE, Role.INTERCEPT, Role.BETA, Role.RESIDUAL);
  private static final Set<Role> COMPARED = Set.of(Role.INTERCEPT, Role.BETA, Role.RESIDUAL);
  private static final Set<Role> COMPARED_ON_PAGE =
      Set.of(Role.INTERCEPT, Role.BETA, Role.AVERAGED, Role.CLUSTER, Role.RESIDUAL);

  private final Storage storage;
  private final List<Scene> scenes;

  /**
   * What to draw.
   *
   * @param layers their keys, such as {@code beta_elev_m}; empty for the usual ones
   * @param ranges fixed ends of colour scales, by layer key
   * @param width in pixels
   */
  public record Choice(List<String> layers, Map<String, Range> ranges, int width) {}

  /** The ends of a colour scale. */
  public record Range(double low, double high) {}

  private Figures(Storage storage, List<Scene> scenes) {
    this.storage = storage;
    this.scenes = scenes;
  }

  /**
   * Reads one group from the output folder of each fit.
   *
   * @param group may be absent where a folder has only one
   */
  public static Figures open(Storage storage, List<String> fits, @Nullable String group) {
    List<Scene> scenes =
        fits.stream().map(fit -> new ReportFolder(storage, fit).scene(group)).toList();
    Scene first = scenes.get(0);
    if (scenes.stream()
        .anyMatch(s -> WorldMap.inDegrees(s.plane()) != WorldMap.inDegrees(first.plane()))) {
      throw new InputException(
          "Some of these fits used --lonlat and some --coords, so their maps cannot be matched.");
    }
    if (scenes.stream()
        .allMatch(s -> s.plane().equals(first.plane()) && s.view().equals(first.view()))) {
      return new Figures(storage, scenes);
    }
    Envelope box = new Envelope();
    scenes.forEach(scene -> box.expandToInclude(scene.boxIn(first.plane())));
    Detail detail = Detail.page(Integer.MAX_VALUE, 1);
    View view = View.around(box);
    return new Figures(
        storage, scenes.stream().map(scene -> scene.redrawn(first.plane(), view, detail)).toList());
  }

  /** A line for each fit whose values at sites are drawn from a sample. */
  public List<String> notes() {
    return scenes.stream()
        .filter(s -> s.sites().size() / 2 < s.facts().sites() - s.facts().offMap())
        .map(
            s ->
                "Values at sites are drawn from an even sample of %d of the %d sites."
                    .formatted(s.sites().size() / 2, s.facts().sites()))
        .distinct()
        .toList();
  }

  /**
   * Draws the first fit's layers to a {@code .png} or {@code .svg} file.
   *
   * @param columns absent to choose by the number of layers
   */
  public void writeMaps(String file, Choice choice, @Nullable Integer columns) {
    Scene scene = scenes.get(0);
    List<Figure.Panel> panels =
        keys(choice, MAPPED).stream()
            .map(key -> scene.layer(key).orElseThrow())
            .map(layer -> new Figure.Panel(scene, layer, layer.title()))
            .toList();
    int count = panels.size();
    int across = columns != null ? columns : count == 4 ? 2 : 3;
    draw(file, new Figure(panels, scales(choice), Math.min(across, count)), choice);
  }

  /**
   * Writes the fits side by side on shared scales, to an {@code .html}, {@code .png} or {@code
   * .svg} file.
   *
   * @param names one per fit; empty to name them by their methods
   */
  public void writeComparison(String file, Choice choice, List<String> names) {
    List<String> heads = names.isEmpty() ? methods() : names;
    if (hasExtension(file, ".html")) {
      writePage(file, keys(choice, COMPARED_ON_PAGE), scales(choice), heads);
      return;
    }
    List<Figure.Panel> panels = new ArrayList<>();
    for (String key : keys(choice, COMPARED)) {
      for (int i = 0; i < scenes.size(); i++) {
        Layer layer = scenes.get(i).layer(key).orElse(null);
        String title = layer == null ? "" : heads.get(i) + ": " + layer.title();
        panels.add(new Figure.Panel(scenes.get(i), layer, title));
      }
    }
    draw(file, new Figure(panels, scales(choice), scenes.size()), choice);
  }

  private void writePage(
      String file, List<String> keys, Map<String, ColourScale> scales, List<String> names) {
    Scene first = scenes.get(0);
    storage.write(
        file,
        out -> {
          String title = first.facts().group() + " · " + String.join(", ", names);
          Page page = new Page(out, Page.Kind.COMPARISON, title);
          for (Scene scene : scenes) {
            page.data(ReportFolder.SCENE_BLOCK, scene);
          }
          page.data("layout", Map.of("names", names, "keys", keys));
          page.atlas(first.plane(), first.view(), scales);
          page.finish();
        });
  }

  private void draw(String file, Figure figure, Choice choice) {
    storage.write(file, figure.draw(hasExtension(file, ".svg"), choice.width())::writeTo);
  }

  private static boolean hasExtension(String file, String extension) {
    return file.toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Fits of the same method are told apart by number. */
  private List<String> methods() {
    List<String> methods = scenes.stream().map(scene -> scene.facts().method()).toList();
    return IntStream.range(0, methods.size())
        .mapToObj(
            i ->
                methods.get(i)
                    + (Collections.frequency(methods, methods.get(i)) > 1 ? " " + (i + 1) : ""))
        .toList();
  }

  private List<Layer> layers() {
    return scenes.stream().flatMap(scene -> scene.layers().stream()).toList();
  }

  private List<String> keys(Choice choice, Set<Role> usual) {
    if (!choice.layers().isEmpty()) {
      return choice.layers().stream().map(key -> layer(key).key()).toList();
    }
    return layers().stream()
        .filter(layer -> usual.contains(layer.role()) && !layer.spare())
        .sorted(Comparator.comparing(Layer::role))
        .map(Layer::key)
        .distinct()
        .toList();
  }

  private Layer layer(String key) {
    List<Layer> all = layers();
    String known = all.stream().map(Layer::key).distinct().collect(Collectors.joining(", "));
    return Stream.concat(
            all.stream().filter(layer -> layer.key().equals(key)),
            all.stream().filter(layer -> layer.key().equalsIgnoreCase(key.strip())))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException("There is no layer '" + key + "'. Choose from " + known + "."));
  }

  private Map<String, ColourScale> scales(Choice choice) {
    Map<String, ColourScale> scales = ColourScale.shared(scenes);
    for (Map.Entry<String, Range> entry : choice.ranges().entrySet()) {
      Layer chosen = layer(entry.getKey());
      ColourScale scale = Objects.requireNonNull(scales.get(chosen.scaleKey()));
      if (scale.ticks().isEmpty()) {
        throw new InputException("The layer '" + chosen.key() + "' has no scale to set.");
      }
      Range range = entry.getValue();
      double least = range.low();
      double most = range.high();
      for (Layer layer : layers()) {
        if (layer.scaleKey().equals(chosen.scaleKey())) {
          least = Math.min(least, layer.values().low());
          most = Math.max(most, layer.values().high());
        }
      }
      int[] stops = ColourScale.palette(chosen.role(), range.low(), range.high()).stops();
      scales.put(
          chosen.scaleKey(), ColourScale.over(stops, range.low(), range.high(), least, most));
    }
    return scales;
  }
}
