package org.shaplm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.io.TableDialect.DateOrder;
import org.shaplm.io.csv.CsvRecords;

class TableTest {
  private static final Storage STORAGE = new Storage();
  private static final String CLEAN =
      "id,day,air_temp\n007,2017-10-01,1.5\nZürich,2017-10-13,-1234.25\nc,2017-10-02,\n";
  private static final List<String> ROWS =
      List.of("007|2017-10-01|1.5", "Zürich|2017-10-13|-1234.25", "c|2017-10-02|NaN");

  @TempDir Path folder;
  private List<String> warnings = List.of();

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN,
        "\uFEFF" + CLEAN,
        CLEAN.strip(),
        CLEAN.replace("007", "007\0"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n,,\n  \n"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",\n", ",NA\n").replace(",", "   "),
        CLEAN.replace(',', ';').replace('.', ','),
        "sep=;\n" + CLEAN.replace(',', ';').replace("-1234.25", "-1.234,25").replace("1.5", "1,5"),
        CLEAN.replace("1.5", "\"1,5\"").replace("-1234.25", "\"\u22121234,25\""),
        CLEAN.replace("-1234.25", "\"-1,234.25\"").replace("1.5", "+15e-1"),
        "Air temperature, by day, October 2017\n\n" + CLEAN,
        "Stations,,\n# made today\n" + CLEAN,
        CLEAN.replace("id,day,air_temp", " ID ,\"Day\",Air Temp"),
        CLEAN.replace(",\n", ",NaN\n"),
        CLEAN.replace(",\n", ",#N/A\n"),
        CLEAN.replace("c,", "id,day,air_temp\nc,"),
        CLEAN.replaceAll("2017-10-(..)", "$1.10.2017"),
        CLEAN.replaceAll("2017-10-0?(\\d+)", "10/$1/2017"),
        CLEAN.replaceAll("2017-10-(..)", "201710$1"),
        CLEAN.replaceAll("2017-10-(..)", "2017/10/$1 00:00:00"),
        CLEAN.replaceAll("2017-10-(..)", "$1-Oct-17"),
        CLEAN.replaceAll("2017-10-(..)", "\"October $1, 2017\""));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void otherSpellingsReadLikeTheCleanFile(String text) throws IOException {
    assertThat(read(text)).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM"})
  void unicodeEncodingsAreDetected(String encoding) throws IOException {
    assertThat(read(file(CLEAN.getBytes(Charset.forName(encoding))), TableDialect.DETECT))
        .isEqualTo(ROWS);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aCodePageIsGuessedAloudOrDeclared() throws IOException {
    assertThat(read(file(CLEAN.getBytes(Charset.forName("windows-1252"))), TableDialect.DETECT))
        .isEqualTo(ROWS);
    assertThat(warnings).singleElement().asString().contains("--encoding");
    String croatian =
        file(CLEAN.replace("Zürich", "Čakovec").getBytes(Charset.forName("windows-1250")));
    assertThat(read(croatian, new TableDialect("windows-1250", null, null, List.of(), null)).get(1))
        .startsWith("Čakovec|");
  }

  @Test
  void fillValuesAreWarnedAboutUntilDeclared() throws IOException {
    String path = file(CLEAN.replace(",\n", ",-9999.0\n").getBytes(UTF_8));
    assertThat(read(path, TableDialect.DETECT).get(2)).endsWith("-9999.0");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("line 4", "air_temp", "--missing=-9999");
    assertThat(read(path, new TableDialect(null, null, null, List.of("-9999"), null)))
        .isEqualTo(ROWS);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"9.96921e+36", "9.969209968386869e36", "-3.4028235e38", "1e+20"})
  void hugeFillValuesGetAWarningWhoseAdviceWorks(String fill) throws IOException {
    String path = file(CLEAN.replace(",\n", "," + fill + "\n").getBytes(UTF_8));
    read(path, TableDialect.DETECT);
    assertThat(warnings).singleElement().asString().contains("line 4", "--missing=");
    String advice = warnings.get(0).replaceFirst(".*--missing=(\\S*\\d).*", "$1");
    assertThat(read(path, new TableDialect(null, null, null, List.of(advice), null)))
        .isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"warm", "12 C", "1.5d", "0x10", "Infinity", "1e999", "1.2.3"})
  void textInANumericColumnNamesTheRow(String text) {
    assertThatThrownBy(() -> read("Title\n\n" + CLEAN.replace("-1234.25", text)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("table.csv, line 5", "air_temp", text);
  }

  @Test
  void ambiguousDatesNeedAnOrder() throws IOException {
    String path = file("id,day,air_temp\na,01/02/2024,1\n".getBytes(UTF_8));
    assertThatThrownBy(() -> read(path, TableDialect.DETECT))
        .hasMessageContainingAll("line 2", "2024-02-01", "2024-01-02", "--date-order");
    assertThat(read(path, new TableDialect(null, null, null, List.of(), DateOrder.MDY)))
        .containsExactly("a|2024-01-02|1.0");
    assertThat(read(path, new TableDialect(null, null, null, List.of(), DateOrder.NONE)))
        .containsExactly("a|01/02/2024|1.0");
  }

  @Test
  void codesThatLookLikeDatesStayAsTyped() throws IOException {
    assertThat(read("id,day,air_temp\na,20171001,1\nb,20179999,2\n"))
        .containsExactly("a|20171001|1.0", "b|20179999|2.0");
  }

  @Test
  void anAmbiguousMarkIsSettledByItsColumnOrRefused() throws IOException {
    assertThat(read("id;day;air_temp\na;x;1.234\nb;x;0,5\n")).startsWith("a|x|1234.0");
    assertThat(read("id;day;air_temp\na;x;1.234\nb;x;0.5\n")).startsWith("a|x|1.234");
    assertThat(read("id;day;air_temp\na;x;1,234\n")).startsWith("a|x|1.234");
    assertThatThrownBy(() -> read("id;day;air_temp;z\na;x;1.234;0,5\n"))
        .hasMessageContainingAll("line 2", "--decimal");
    assertThatThrownBy(() -> read("id\tday\tair_temp\na\tx\t1,234\n"))
        .hasMessageContainingAll("line 2", "--decimal");
  }

  @Test
  void spreadsheetHabitsAreWarnedAbout() throws IOException {
    try (Table table =
        Table.open(
            STORAGE,
            file("id,date\na,43009\nTotal,\n".getBytes(UTF_8)),
            TableDialect.DETECT,
            List.of())) {
      assertThat(table.next()).isTrue();
      assertThat(table.label(1)).isEqualTo("43009");
      assertThat(table.next()).isTrue();
      assertThat(String.join(" ", table.warnings())).contains("day numbers", "line 3", "totals");
    }
  }

  @Test
  void aWrongNameListsTheRightOnes() {
    assertThatThrownBy(() -> read(CLEAN.replace("air_temp", "tmax")))
        .hasMessageContainingAll("\"air_temp\"", "id, day, tmax");
    assertThatThrownBy(() -> read("id,day,air_temp,air_temp\na,b,1,2\n"))
        .hasMessageContaining("2 columns named");
  }

  @Test
  void brokenRowsAreRefusedByLine() {
    assertThatThrownBy(() -> read(CLEAN.replace("1.5", "1,5")))
        .hasMessageContainingAll("line 2", "4 cells");
    assertThatThrownBy(() -> read(CLEAN.replace("Zürich", "\"Zürich")))
        .hasMessageContainingAll("line 3", "never closed");
    assertThatThrownBy(() -> read("")).hasMessageContaining("is empty");
  }

  @Test
  void limitsAreEnforced() {
    assertThatThrownBy(() -> read(CLEAN + "x".repeat(CsvRecords.MAX_RECORD_CHARS + 1)))
        .hasMessageContainingAll("line 5", "limit");
    assertThatThrownBy(() -> read("a,".repeat(CsvRecords.MAX_COLUMNS) + CLEAN))
        .hasMessageContainingAll("columns", "limit");
  }

  @Test
  void gzipIsReadWholeOrRefusedByName() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(CLEAN.getBytes(UTF_8));
    }
    assertThat(read(file(bytes.toByteArray()), TableDialect.DETECT)).isEqualTo(ROWS);
    for (int length = 2; length < bytes.size(); length++) {
      String path = file(Arrays.copyOf(bytes.toByteArray(), length));
      assertThatThrownBy(() -> read(path, TableDialect.DETECT))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(path, "cut off");
    }
  }

  @Test
  void partsAreMatchedByNameAndTakeColumnsFromTheirFolders() {
    STORAGE.writeText(folder + "/day=2017-10-01/a.csv", "id,air_temp\n007,1.5\n");
    STORAGE.writeText(folder + "/day=2017-10-13/a.csv", "");
    STORAGE.writeText(folder + "/day=2017-10-13/b.csv", "AIR_TEMP;id\n-1234,25;Zürich\n");
    STORAGE.writeText(folder + "/_SUCCESS", "");
    assertThat(read(folder.toString(), TableDialect.DETECT)).isEqualTo(ROWS.subList(0, 2));
    assertThat(read(folder.toUri() + "*/*.csv", TableDialect.DETECT)).isEqualTo(ROWS.subList(0, 2));
    STORAGE.writeText(folder + "/day=2017-10-14/c.csv", "name,other\na,1\n");
    assertThatThrownBy(() -> read(folder.toString(), TableDialect.DETECT))
        .hasMessageContainingAll("c.csv", "none of the columns");
  }

  @Test
  void aColumnThatAPartLacksIsMissingThereWithAWarning() {
    STORAGE.writeText(folder + "/a.csv", "id,rain\na,1\n");
    STORAGE.writeText(folder + "/b.csv", "temp,id\n2,b\n");
    try (Table table = Table.open(STORAGE, "" + folder, TableDialect.DETECT, List.of("temp"))) {
      assertThat(table.columns()).containsExactly("id", "rain", "temp");
      assertThat(table.next() && table.number(1) == 1 && table.isMissing(2)).isTrue();
      assertThat(table.next() && table.isMissing(1) && table.number(2) == 2).isTrue();
      assertThat(table.warnings().get(0)).contains("a.csv", "lacks temp");
    }
  }

  @Test
  void cutOffParquetIsRefusedByName() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TableWriter writer = TableFormat.PARQUET.open(bytes, List.of(Column.number("air_temp")))) {
      writer.number(1).endRow();
    }
    String path = file(Arrays.copyOf(bytes.toByteArray(), bytes.size() - 9));
    assertThatThrownBy(() -> read(path, TableDialect.DETECT))
        .hasMessageContainingAll(path, "cut off");
  }

  private List<String> read(String text) throws IOException {
    return read(file(text.getBytes(UTF_8)), TableDialect.DETECT);
  }

  private List<String> read(String path, TableDialect dialect) {
    List<String> rows = new ArrayList<>();
    try (Table table = Table.open(STORAGE, path, dialect, List.of("id", "day", "air_temp"))) {
      int temperature = table.column("air_temp");
      while (table.next()) {
        rows.add(
            table.text(table.column("id"))
                + "|"
                + table.label(table.column("day"))
                + "|"
                + table.number(temperature));
      }
      warnings = table.warnings();
    }
    return rows;
  }

  private String file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("table.csv"), bytes).toString();
  }
}
