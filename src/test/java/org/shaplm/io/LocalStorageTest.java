package org.shaplm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.InputException;

/** The local disk behaves the same with Hadoop and without. */
class LocalStorageTest {
  @TempDir Path folder;

  static Stream<Storage> storages() {
    return Stream.of(new Storage(), Storage.local()).map(SerializationUtils::roundtrip);
  }

  @ParameterizedTest
  @MethodSource("storages")
  void writesListsMovesAndSkips(Storage storage) throws IOException {
    storage.writeText(folder + "/a/12:00 x.txt", "old");
    storage.writeText("file://" + folder + "/b.txt", "0123456789");
    storage.moveUnlessPresent(folder + "/b.txt", folder + "/a/12:00 x.txt");
    assertThat(folder.resolve("a/12:00 x.txt")).hasContent("old");
    storage.move(folder + "/b.txt", folder + "/a/12:00 x.txt");

    assertThat(storage.files(folder.toString())).containsExactly(folder + "/a/12:00 x.txt");
    assertThat(storage.absolute(folder + "/a/../a/")).isEqualTo(folder + "/a");
    try (InputStream in = storage.stream(folder + "/a/12:00 x.txt")) {
      in.skipNBytes(7);
      assertThat(in).hasContent("789");
    }
    storage.delete(folder + "/a");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @MethodSource("storages")
  void aFailedWriteLeavesTheOldFileAlone(Storage storage) {
    String path = folder + "/a.txt";
    storage.writeText(path, "old");
    Storage.Content failing =
        out -> {
          throw new IOException("No space left");
        };
    assertThatThrownBy(() -> storage.write(path, failing)).hasMessageContaining("No space left");
    assertThat(storage.names(folder.toString())).containsExactly("a.txt");
    assertThat(Path.of(path)).hasContent("old");
    assertThatThrownBy(() -> storage.stream(path + "x")).hasMessageEndingWith("no such file.");
  }

  @Test
  void deletingALinkSparesWhatItPointsTo() throws IOException {
    Storage.local().writeText(folder + "/kept/a.txt", "a");
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("kept"));
    Storage.local().delete(folder + "/link");
    assertThat(folder.resolve("link")).doesNotExist();
    assertThat(folder.resolve("kept/a.txt")).exists();
  }

  @Test
  void aUriIsNotTakenForALocalFolder() {
    assertThatThrownBy(() -> Storage.local().writeText("other://bucket/a", "a"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("only local files");
  }
}
