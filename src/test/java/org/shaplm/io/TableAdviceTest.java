package org.shaplm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No refusal or warning of a table leads the user to lose data. */
class TableAdviceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "FALSE | TRUE | true as 1",
        "forest | urban | hold classes",
        "21.5* | 3 | unit or flag",
        "\uff11\uff17 | 3 | Correct it",
        "T | 0.3 | trace",
        "\"+0218,1\" | \"+0224,5\" | two decimal marks",
        "\"10132,1\" | \"10140,1\" | two decimal marks",
      })
  void dataIsNeverOfferedAsAMissingValue(String first, String second, String advice)
      throws IOException {
    try (Table table = open("lat,v\n45.9," + first + "\n45.6," + second + "\n", List.of())) {
      assertThatThrownBy(() -> table.number(1))
          .hasMessageContainingAll("line 2", advice)
          .hasMessageNotContaining("--missing");
    }
  }

  @Test
  void aStrayWordIsOffered() throws IOException {
    try (Table table = open("lat,v\n45.9,M\n45.6,3\n", List.of())) {
      assertThatThrownBy(() -> table.number(1)).hasMessageContaining("--missing='M'");
    }
  }

  @Test
  void aMissingValueMayBelongToOneColumn() throws IOException {
    try (Table table = open("lon,T max\n-99,-99.0\n", List.of("t_max=-99"))) {
      assertThat(table.number(0)).isEqualTo(-99);
      assertThat(table.number(1)).isNaN();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2006-07-04T22:00:00Z, 2006-01-09T23:00:00Z, 2006-07-05T22:00:00Z, 1",
    "2006-07-04T22:00:00Z, 2006-07-04T23:00:00Z, 2006-07-05T00:00:00Z, 0",
    "2006-07-04T22:00:00, 2006-07-05T22:00:00, 2006-07-06T22:00:00, 0",
  })
  void localMidnightsInUtcAreAnnounced(String first, String second, String third, int warnings)
      throws IOException {
    try (Table table =
        open(String.join(",1\n", "date,v\n" + first, second, third, ""), List.of())) {
      assertThat(table.date(0)).isEqualTo("2006-07-04");
      assertThat(table.warnings()).hasSize(warnings).allMatch(text -> text.contains("--time-zone"));
    }
  }

  private Table open(String text, List<String> missing) throws IOException {
    Path file = Files.writeString(folder.resolve("in.csv"), text);
    Table table =
        Table.open(
            new Storage(),
            file.toString(),
            new TableDialect(null, null, null, missing, null),
            List.of());
    assertThat(table.next()).isTrue();
    return table;
  }
}
