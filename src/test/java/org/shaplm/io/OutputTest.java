package org.shaplm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
