package org.shaplm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterProperty;
import org.shaplm.InputException;
import org.shaplm.io.TableDialect.DateOrder;

class ReaderPropertiesTest {
  private static final Storage STORAGE = new Storage();
  private final String folder = Files.createTempDirectory("shaplm-readers").toString();
  private final String path = folder + "/file";

  ReaderPropertiesTest() throws IOException {}

  @AfterProperty
  void clean() {
    STORAGE.delete(folder);
  }

  @Provide
  Arbitrary<List<String>> texts() {
    return Arbitraries.strings()
        .withChars("ab0,;\t\n\r\"'=+-@ #é日")
        .ofMaxLength(12)
        .map(String::strip)
        .list()
        .ofMinSize(1)
        .ofMaxSize(20);
  }

  @Property(tries = 150, seed = "1")
  void whatIsWrittenReadsBackExactly(
      @ForAll("texts") List<String> texts, @ForAll long seed, @ForAll TableFormat format) {
    double[] numbers =
        new Random(seed)
            .longs()
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .limit(texts.size())
            .toArray();
    STORAGE.write(
        path,
        out -> {
          try (TableWriter writer =
              format.open(out, List.of(Column.text("id"), Column.number("value")))) {
            for (int i = 0; i < numbers.length; i++) {
              writer.text(texts.get(i)).number(numbers[i]).endRow();
            }
          }
        });
    try (Table table = Table.open(STORAGE, path, TableDialect.DETECT, List.of("id", "value"))) {
      for (int i = 0; i < numbers.length; i++) {
        assertThat(table.next()).isTrue();
        assertThat(table.text(0)).isEqualTo(texts.get(i));
        assertThat(table.number(1)).isEqualTo(numbers[i]);
      }
      assertThat(table.next()).isFalse();
    }
  }

  @Property(tries = 150, seed = "2")
  void decimalCommasGiveTheSameNumbers(@ForAll @Size(min = 1, max = 30) List<BigDecimal> values) {
    StringBuilder text = new StringBuilder("id;value\n");
    values.forEach(
        value -> text.append("a;").append(value.toPlainString().replace('.', ',')).append('\n'));
    STORAGE.writeText(path, text.toString());
    try (Table table = Table.open(STORAGE, path, TableDialect.DETECT, List.of())) {
      for (BigDecimal value : values) {
        assertThat(table.next()).isTrue();
        assertThat(table.number(1)).isEqualTo(Double.parseDouble(value.toPlainString()));
      }
    }
  }

  @Property(tries = 300, seed = "3")
  void everyDayReadsInEverySpelling(@ForAll @IntRange(min = -60_000, max = 40_000) int epochDay) {
    LocalDate day = LocalDate.ofEpochDay(epochDay);
    for (String pattern :
        List.of(
            "yyyyMMdd",
            "yyyy/M/d",
            "yyyy_MM_dd",
            "d.M.yyyy.",
            "dd/MM/yyyy",
            "d MMM yyyy",
            "EEEE, MMMM d, yyyy")) {
      String text = DateTimeFormatter.ofPattern(pattern, Locale.US).format(day);
      assertThat(DateSpelling.parse(text, DateOrder.DMY)).as(text).isEqualTo(day);
    }
  }

  @Property(tries = 400, seed = "4")
  void aDamagedTableIsReadOrRefusedByName(@ForAll long seed) {
    damage("id,day,value\n\"a, b\",13/10/2017,1.5\nc,2017-10-02,-2e3\n", seed);
    try (Table table = Table.open(STORAGE, path, TableDialect.DETECT, List.of("day", "value"))) {
      while (table.next()) {
        assertThat(table.label(table.column("day"))).isNotNull();
        assertThat(Double.isInfinite(table.number(table.column("value")))).isFalse();
      }
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(path);
    }
  }

  @Property(tries = 400, seed = "5")
  void aDamagedOutlineIsReadOrRefusedByName(@ForAll long seed) {
    damage(
        "{\"type\":\"Feature\",\"geometry\":{\"type\":\"MultiPolygon\",\"coordinates\":[[[[0,0],[1,0],[1,1],[0,0]]]]}}",
        seed);
    try {
      assertThat(GeoJsonOutline.read(STORAGE, path).vertices().size()).isGreaterThanOrEqualTo(3);
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(path);
    }
  }

  @Property(tries = 300, seed = "6")
  void fileNamesArePlainAndDistinct(@ForAll String text) {
    var names = FileNames.distinct(List.of("a" + text, "A" + text, "../" + text)).values();
    assertThat(names)
        .allMatch(name -> name.matches("[A-Za-z0-9][\\w.-]{0,80}") && !name.contains(".."));
    assertThat(names.stream().map(name -> name.toLowerCase(Locale.ROOT))).doesNotHaveDuplicates();
  }

  private void damage(String text, long seed) {
    Random random = new Random(seed);
    byte[] bytes = text.getBytes(UTF_8);
    for (int i = random.nextInt(4); i > 0; i--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean() ? (byte) random.nextInt() : bytes[random.nextInt(bytes.length)];
    }
    int length = random.nextInt(4) == 0 ? random.nextInt(bytes.length) : bytes.length;
    STORAGE.write(path, out -> out.write(Arrays.copyOf(bytes, length)));
  }
}
