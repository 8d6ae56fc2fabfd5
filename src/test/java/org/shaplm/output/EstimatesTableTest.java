package org.shaplm.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shaplm.estimate.Estimators;
import org.shaplm.io.FitColumns;
import org.shaplm.io.TableFormat;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.spark.FitPlan;

class EstimatesTableTest {
  private static final int ROWS = 64;
  private static final Observations DATA =
      Observations.planar(column(i -> i % 8), column(i -> i / 8), column(i -> i * 7 % 11 + i % 5))
          .withCovariate("a", column(i -> i % 5));

  private static double[] column(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private static List<String> lines(Fit fit, FitOptions options) throws IOException {
    FitColumns columns = new FitColumns("x", "y", false, "z", List.of("a"), null, null, null);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EstimatesTable.write(
        out,
        new FitPlan(columns, null, options, 0, false, TableFormat.CSV, null),
        new Group("all", "all", ROWS, 0, "", new long[0]),
        new GroupRows(List.of(), DATA, new int[0], columns, new double[0][]),
        fit);
    return out.toString(StandardCharsets.UTF_8).lines().toList();
  }

  @Test
  void intervalsFollowTheirRowsAndComeAfterTheOlderColumns() throws IOException {
    Fit fit = Estimators.fit(DATA, FitOptions.defaults());
    double[][] errors = {column(i -> i + 0.5)};
    Estimates reversed =
        fit.estimates()
            .withIntervals(
                errors,
                new double[][] {column(i -> -i - 0.25)},
                new double[][] {column(i -> i + 0.75)})
            .select(IntStream.range(0, ROWS).map(i -> ROWS - 1 - i).toArray());

    List<String> lines = lines(fit.with(reversed, List.of()), FitOptions.defaults());

    assertThat(lines.get(0))
        .endsWith("certainty_a,outside,level_a,drift_a,cluster_intercept,se_a,lower_a,upper_a");
    assertThat(lines.get(1)).endsWith(",63.5,-63.25,63.75");
    double[][] shorter = {Arrays.copyOf(errors[0], 3)};
    assertThatThrownBy(() -> reversed.withIntervals(errors, errors, shorter))
        .hasMessageContaining("each covariate and row");
  }
}
