package org.shaplm.report;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.FileNames;
import org.shaplm.io.Storage;

/** The pages and digests under a fit's output folder. */
record ReportFolder(Storage storage, String folder) {
  static final String SCENE_BLOCK = "scene";

  private static final String DIGESTS = "report/digests";
  private static final String JSON = ".json";
  private static final int MOST_BYTES = 1 << 28;

  static String pageName(String stem) {
    return "report/" + stem + ".html";
  }

  static String digestName(String stem) {
    return DIGESTS + "/" + stem + JSON;
  }

  String page(String stem) {
    return Storage.join(folder, pageName(stem));
  }

  String digest(String stem) {
    return Storage.join(folder, digestName(stem));
  }

  /** Empty if the group was fitted without a report. */
  Optional<Scene> readDigest(String stem) {
    String path = digest(stem);
    return storage.exists(path) ? Optional.of(Json.scene(text(path), path)) : Optional.empty();
  }

  /** A group's scene, read back from its page. The only group need not be named. */
  Scene scene(@Nullable String group) {
    String path = page(stem(group));
    return Json.scene(Page.block(text(path), SCENE_BLOCK), path);
  }

  private String stem(@Nullable String group) {
    List<String> stems =
        storage.names(Storage.join(folder, DIGESTS)).stream()
            .filter(name -> name.endsWith(JSON))
            .map(name -> name.substring(0, name.length() - JSON.length()))
            .toList();
    if (stems.isEmpty()) {
      throw new InputException(
          folder + " holds no reports. Name the --output of a fit that ran without --no-report.");
    }
    if (group == null && stems.size() == 1) {
      return stems.get(0);
    }
    String has =
        stems.size() == 1
            ? "only '" + groupOf(stems.get(0)) + "'"
            : "%d groups, from '%s' to '%s'"
                .formatted(
                    stems.size(), groupOf(stems.get(0)), groupOf(stems.get(stems.size() - 1)));
    if (group == null) {
      throw new InputException(folder + " has " + has + ". Choose one with --group.");
    }
    // Groups that differ only in letter case have stems that cannot be told from the name alone.
    return Stream.concat(Stream.of(FileNames.safe(group)).filter(stems::contains), stems.stream())
        .filter(stem -> groupOf(stem).equals(group))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(folder + " has no fit of '" + group + "'. It has " + has + "."));
  }

  private String groupOf(String stem) {
    return readDigest(stem).map(scene -> scene.facts().group()).orElse(stem);
  }

  private String text(String path) {
    return new String(storage.read(path, MOST_BYTES), StandardCharsets.UTF_8);
  }
}
