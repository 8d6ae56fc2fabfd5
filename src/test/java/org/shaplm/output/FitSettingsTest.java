package org.shaplm.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.Version;
import org.shaplm.io.Storage;

class FitSettingsTest {
  private static final Storage STORAGE = new Storage();

  @TempDir Path folder;

  @Test
  void aSettingThatOnlyOneRunHasIsAChange() {
    FitSettings.of(Map.of("seed", "1")).write(STORAGE, folder.toString());
    assertThatThrownBy(() -> resume(Map.of("seed", "1", "pool", "7")))
        .hasMessageContaining("pool was \"not set\" and is now \"7\"");
    assertThatThrownBy(() -> resume(Map.of())).hasMessageContaining("seed was \"1\"");
  }

  @Test
  void whatTheReleaseDidNotRecordCountsAsWhatItDid() throws IOException {
    Path file = Files.writeString(folder.resolve("settings.csv"), "setting,value\nseed,1\n");
    assertThatThrownBy(() -> resume(Map.of("seed", "1", "barrier", "false")))
        .hasMessageContaining("barrier was \"auto\" and is now \"false\"");

    resume(Map.of("seed", "1", "barrier", "auto", "smooth-covariates", "", "crs", "EPSG:3035"));
    assertThat(file).content().contains("version,1.0.0 " + Version.current() + "\n");
  }

  @Test
  void anotherVersionAloneIsNoChange() throws IOException {
    Path file = Files.writeString(folder.resolve("settings.csv"), "setting,value\nversion,1.0.7\n");
    resume(Map.of());
    resume(Map.of());
    assertThat(file).content().contains("version,1.0.7 " + Version.current() + "\n");
  }

  private void resume(Map<String, String> settings) {
    FitSettings.of(settings).resuming(STORAGE, folder.toString()).write(STORAGE, folder.toString());
  }
}
