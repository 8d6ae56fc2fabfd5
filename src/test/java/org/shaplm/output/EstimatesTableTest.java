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
import org.shaplm.model.Method;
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
  void gwrKeepsItsOlderColumnsAndFlagsTheLargeTValues() throws IOException {
    FitOptions options = FitOptions.builder().method(Method.GWR).bandwidth(30.0).build();
    Fit fit = Estimators.fit(DATA, options);

    List<String> lines = lines(fit, options);

    assertThat(lines.get(0))
        .endsWith(
            "beta_a,se_a,outside,se_intercept,t_intercept,significant_intercept,t_a,significant_a,local_r_squared");
    List<String[]> rows = lines.stream().skip(1).map(line -> line.split(",")).toList();
    for (String[] row : rows) {
      double t = Double.parseDouble(row[6]) / Double.parseDouble(row[7]);
      assertThat(Double.parseDouble(row[12])).isEqualTo(t);
      assertThat(row[13])
          .isEqualTo(Boolean.toString(Math.abs(t) >= fit.estimates().gwr().criticalT()));
    }
    assertThat(rows).extracting(row -> row[13]).contains("true", "false");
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
