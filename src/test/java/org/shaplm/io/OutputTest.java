package org.shaplm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.InputException;

class OutputTest {
  private final Storage storage = new Storage();
  @TempDir Path folder;

  @Test
  void aFailedWriteLeavesTheOldFileAndNoLitter() {
    String path = folder + "/a:b [1].txt";
    storage.writeText(path, "old");
    assertThatThrownBy(
            () ->
                storage.write(
                    path,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContainingAll(path, "No space left");
    assertThat(Path.of(path)).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a:b [1].txt");
    assertThat(storage.files(path)).containsExactly(path);
  }

  @Test
  void overwriteRemovesOnlyWhatTheCommandWrote() {
    String output = folder.toString();
    storage.writeText(
        OutputFolder.claim(storage, output, "fit", false).reserve("estimates/old.csv"), "1");
    storage.writeText(output + "/estimates/notes.csv", "mine");
    assertThatThrownBy(() -> OutputFolder.claim(storage, output, "fit", false))
        .hasMessageContaining("--overwrite");

    OutputFolder again = OutputFolder.claim(storage, output, "fit", true);
    assertThatThrownBy(() -> again.reserve("estimates/notes.csv"))
        .hasMessageContaining("in the way");
    assertThat(folder.resolve("estimates/old.csv")).exists();
    again.reserve("estimates/new.csv");
    assertThat(storage.names(output + "/estimates")).containsExactly("notes.csv");
  }

  @Test
  void anEditedManifestCannotRemoveAnythingOutside() {
    storage.writeText(folder + "/precious", "mine");
    storage.writeText(folder + "/out/.shaplm-fit", "../precious\n" + folder + "/precious\n.\n");
    OutputFolder.claim(storage, folder + "/out", "fit", true).reserve("a");
    assertThat(folder.resolve("precious")).hasContent("mine");
  }

  @Test
  void formulasStayTextAndNumbersStayNumbers() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (CsvWriter csv = new CsvWriter(bytes, List.of())) {
      csv.text("=1+1")
          .text("@x")
          .text("-2+3")
          .text("a;=1")
          .text("-2.5")
          .number(-0.1)
          .number(3)
          .endRow();
      assertThatThrownBy(() -> csv.number(Double.NaN)).isInstanceOf(IllegalStateException.class);
    }
    assertThat(bytes.toString(UTF_8)).isEqualTo("'=1+1,'@x,'-2+3,\"a;=1\",-2.5,-0.1,3\n");
  }

  @Test
  void aFailureAtAnyStepOfAnOverwriteLeavesTheOldResultsOrAllTheNew() {
    Storage store = FailingStore.storage();
    Map<String, String> old =
        Map.of("a", "old", "parts/1", "old", "parts/2", "old", "gone/b", "old");
    Map<String, String> fresh = Map.of("a", "new", "parts/1", "new", "c", "new");
    Set<Map<String, String>> seen = new HashSet<>();
    boolean failed = true;
    for (int step = 1; failed; step++) {
      Path place = folder.resolve("run" + step);
      String output = "failing://" + place;
      writeAll(store, output, List.of("a", "parts", "gone/b"), old);
      FailingStore.CHANGES_LEFT.set(step);
      try {
        writeAll(store, output, List.of("a", "parts", "c"), fresh);
        failed = false;
      } catch (InputException expected) {
        assertThat(expected).hasMessageContaining("unreachable");
        assertThat(results(place)).containsKeys("a", "parts/1");
      } finally {
        FailingStore.CHANGES_LEFT.set(-1);
      }
      OutputFolder.reopen(store, output, "fit");
      assertThat(results(place)).as("step " + step).isIn(old, fresh);
      seen.add(results(place));
      writeAll(store, output, List.of("z"), Map.of("z", "last"));
      assertThat(results(place)).containsOnlyKeys("z");
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void aFailureAtAnyStepLosesNothingThatIsToBeSetAside() {
    Storage store = FailingStore.storage();
    Map<String, String> old = Map.of("s.csv", "old", "m/1.csv", "old", "m/1.5.csv", "old");
    boolean failed = true;
    for (int step = 1; failed; step++) {
      Path place = folder.resolve("run" + step);
      String output = "failing://" + place;
      writeAll(store, output, List.copyOf(old.keySet()), old);
      OutputFolder claim = OutputFolder.stage(store, output, "fit", true);
      List.of("s.csv", "m/1.csv").forEach(name -> store.writeText(claim.reserve(name), "new"));
      FailingStore.CHANGES_LEFT.set(step);
      try {
        claim.publish(Set.of("1.5"));
        failed = false;
      } catch (InputException expected) {
        assertThat(expected).hasMessageContaining("unreachable");
      } finally {
        FailingStore.CHANGES_LEFT.set(-1);
      }
      OutputFolder.reopen(store, output, "fit");
      if (!failed || !results(place).equals(old)) {
        assertThat(results(place)).isEqualTo(Map.of("s.csv", "new", "m/1.csv", "new"));
        assertThat(results(place.resolve("_superseded/1")))
            .isEqualTo(Map.of("s.csv", "old", "m/1.5.csv", "old"));
      }
    }
  }

  @Test
  void aGlobPassesOverNamesWithColonsAndFindsThem() {
    for (String name :
        List.of("a.tif", "a.tif:Zone.Identifier", "b 12:00.tif", "x:y/c.tif", ".next/d.tif")) {
      storage.writeText(folder + "/" + name, "1");
    }
    assertThat(storage.files(folder + "/*.tif"))
        .containsExactly(folder + "/a.tif", folder + "/b 12:00.tif");
    assertThat(storage.files(folder + "/*/?.tif")).containsExactly(folder + "/x:y/c.tif");
    assertThat(storage.files(folder + "/{a,x:y/c}.tif"))
        .containsExactly(folder + "/a.tif", folder + "/x:y/c.tif");
    assertThat(storage.files(folder.toString())).hasSize(3);
    assertThatThrownBy(() -> storage.files(folder + "/[a.tif")).isInstanceOf(InputException.class);
  }

  private static void writeAll(
      Storage store, String output, List<String> names, Map<String, String> files) {
    OutputFolder claim = OutputFolder.stage(store, output, "fit", true);
    claim.reserve(names);
    files.forEach((name, text) -> store.writeText(claim.path(name), text));
    claim.publish();
  }

  private Map<String, String> results(Path place) {
    return storage.files(place.toString()).stream()
        .collect(
            Collectors.toMap(
                file -> place.relativize(Path.of(file)).toString(),
                file -> new String(storage.read(file, 9), UTF_8)));
  }
}
