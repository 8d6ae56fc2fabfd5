package org.shaplm.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void numbersOfAnySizeAndFewDecimalsAreWrittenInTheirShortestForm() throws IOException {
    Random random = new Random(6);
    List<String> shortest = new ArrayList<>();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (CsvWriter csv = new CsvWriter(out, List.of())) {
      for (int trial = 0; trial < 100_000; trial++) {
        double digits = Math.rint(random.nextGaussian() * Math.pow(10, random.nextInt(13)));
        double value = digits / Math.pow(10, random.nextInt(7));
        csv.number(value).endRow();
        shortest.add(CsvWriter.format(value));
      }
    }
    assertThat(out.toString(StandardCharsets.UTF_8).lines().toList()).isEqualTo(shortest);
  }
}
