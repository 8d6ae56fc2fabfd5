package org.shaplm.io.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;

class ROutputTest {
  /** With ' for the quotation mark. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'name' 'v'\n'1' 'a' 1.5\n'2' 'b' NA\n",
        "'name','v'\n'north','a',1.5\n'south','b',NA\n",
        "name v\n1 a 1.5\n2 b NA\n",
        "name\tv\n7\ta\t1.5\n9\tb\tNA\n",
        "'','name','v'\n'1','a',1.5\n'2','b',NA\n",
        "'';'name';'v'\n'1';'a';1,5\n'2';'b';NA\n",
        "'','name','geometry','v'\n'1','a',c(16.5, -45.25),1.5\n'2','b',c(NA, NA),NA\n",
        "'name' 'geometry' 'v'\n'1' 'a' c(1e+05, 45, 3) 1.5\n'2' 'b' c(1, 2, 3) NA\n"
      })
  void everyWayOfWritingGivesTheSameTable(String text) throws IOException {
    assertThat(read(text.replace('\'', '"'))).containsExactly("a 1.5", "b NaN");
  }

  @Test
  void aStrayDelimiterInEveryRowIsNotTakenForRowNames() {
    assertThatThrownBy(() -> read("name,v\n1,2,5\n2,3,5\n")).hasMessageContaining("has 3 cells");
    assertThatThrownBy(() -> read("name,v\nc(a, b,1\nd,2\n")).hasMessageContaining("has 3 cells");
  }

  @Property(tries = 100, seed = "1")
  void writeTablesQuotationMarksAndDelimitersReadBack(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String delimiter = List.of(" ", "\t", ",", ";").get(random.nextInt(4));
    StringBuilder text = new StringBuilder("\"name\"" + delimiter + "\"v\"\n");
    List<String> rows = new ArrayList<>();
    for (int row = random.nextInt(1, 9); row > 0; row--) {
      StringBuilder name = new StringBuilder("n");
      random.ints(4, 0, 6).forEach(i -> name.append("a \",;#".charAt(i)));
      String quoted = '"' + name.append('z').toString().replace("\"", "\\\"") + '"';
      double value = random.nextInt(1000) / 4.0;
      text.append(String.join(delimiter, "\"r" + row + '"', quoted, value + "\n"));
      rows.add(name + " " + value);
    }
    assertThat(read(text.toString())).isEqualTo(rows);
  }

  private static List<String> read(String text) throws IOException {
    Path file = Files.writeString(Files.createTempFile("shaplm-r", ".txt"), text);
    List<String> rows = new ArrayList<>();
    try (Table table =
        Table.open(new Storage(), file.toString(), TableDialect.DETECT, List.of("name", "v"))) {
      while (table.next()) {
        rows.add(table.text(table.column("name")) + " " + table.number(table.column("v")));
      }
      assertThat(table.warnings()).isEmpty();
    } finally {
      Files.delete(file);
    }
    return rows;
  }
}
