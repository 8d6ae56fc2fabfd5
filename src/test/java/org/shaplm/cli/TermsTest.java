package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.cli.Stations.column;
import static org.shaplm.cli.Stations.numbers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Shared;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.Rasters;

/** Classes, terms and constants, from the table to the predictions. */
class TermsTest {
  private static final String HEADER = "id,day,x,y,t,a,b,cover,code,coast,p,q,r";
  private static final List<String> COVERS = List.of("urban", "crop", "none");
  private static final String FIT =
      "fit --input @/in.csv --coords x,y --id id --schedule trees --trees 2 --overwrite ";

  @TempDir Path folder;

  /** Beside the columns stand the terms worked out by hand: p = log a, q = a b and r = log t. */
  private static List<String> day(String name, int seed, int firstCover, int covers) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 70; i++) {
      int cover = firstCover + i % covers;
      double a = 1 + 9 * random.nextDouble();
      double b = random.nextGaussian();
      boolean coast = random.nextBoolean();
      double t = truth(a, cover) + (coast ? 0.5 : 0) + 0.02 * random.nextGaussian();
      lines.add(
          Stations.line(
              i,
              name,
              500_000 + 1e4 * random.nextDouble(),
              5e6 + 1e4 * random.nextDouble(),
              t,
              a,
              b,
              COVERS.get(cover),
              10 * (cover + 1),
              coast ? "TRUE" : "False",
              StrictMath.log(a),
              a * b,
              StrictMath.log(t)));
    }
    return lines;
  }

  private static double truth(double a, int cover) {
    return 5 + 2 * Math.log(a) + cover * cover;
  }

  private void write(List<String> lines) {
    Stations.writeText(folder.resolve("in.csv"), HEADER + "\n" + String.join("\n", lines));
  }

  private void writeOneDay(UnaryOperator<String> change) {
    write(day("d", 1, 0, 3).stream().map(change).toList());
  }

  private Outcome run(String line) {
    return Landscape.run(folder, line);
  }

  private double first(String file, String name) {
    return Double.parseDouble(column(folder.resolve(file), name).get(0));
  }

  @Test
  void classesHaveGlobalEffectsAgainstAStatedReference() {
    writeOneDay(line -> line);
    Outcome fit =
        run(FIT + "--response t --covariates log(a),cover,coast --output @/o").succeeded();
    assertThat(fit.out()).contains("cover has 3 classes; the reference is crop");
    assertThat(first("o/estimates/all.csv", "beta_cover=urban")).isCloseTo(-1, within(0.03));
    assertThat(first("o/estimates/all.csv", "beta_cover=none")).isCloseTo(3, within(0.03));
    assertThat(first("o/estimates/all.csv", "beta_coast")).isCloseTo(0.5, within(0.03));
    assertThat(Stations.read(folder.resolve("o/summary.csv")).get(0))
        .containsAllEntriesOf(Map.of("reference_cover", "crop", "reference_coast", "false"));
    assertThat(Stations.text(folder.resolve("o/settings.csv"))).contains("\"cover,coast\"");

    run(FIT
            + "--response t --covariates log(a),coast --categorical code --reference code=30.0"
            + " --smooth coast --output @/o")
        .succeeded();
    assertThat(first("o/estimates/all.csv", "beta_code=10")).isCloseTo(-4, within(0.03));
    assertThat(Stations.text(folder.resolve("o/settings.csv")))
        .contains("global-covariates,code\n");
  }

  @Test
  void termsGiveTheNumbersOfColumnsWorkedOutByHand() {
    writeOneDay(line -> line);
    run(FIT + "--response log(t) --covariates log(a),a:b --output @/terms").succeeded();
    run(FIT + "--response r --covariates p,q --output @/hand").succeeded();
    assertThat(numbers(folder.resolve("terms/estimates/all.csv"), "beta_a:b"))
        .containsExactly(numbers(folder.resolve("hand/estimates/all.csv"), "beta_q"));
    assertThat(run("predict --model @/terms --input @/in.csv --output @/terms").succeeded().out())
        .contains("on the scale of t itself");
    run("predict --model @/hand --input @/in.csv --output @/hand").succeeded();
    for (String name : List.of("prediction", "lower_95", "upper_95")) {
      double[] logs = numbers(folder.resolve("hand/predictions/all.csv"), name);
      assertThat(numbers(folder.resolve("terms/predictions/all.csv"), name))
          .containsExactly(Arrays.stream(logs).map(Math::exp).toArray(), within(1e-9));
    }
  }

  @Test
  void aColumnThatIsNamedLikeATermIsThatColumn() {
    String header = HEADER.replace("p,q", "a:b,log(a)");
    Stations.writeText(
        folder.resolve("in.csv"), header + "\n" + String.join("\n", day("d", 1, 0, 3)));
    run(FIT
            + "--response t --covariates a:b,log(a),a:b:b --global a:b --categorical code --output"
            + " @/o")
        .succeeded();
    assertThat(first("o/estimates/all.csv", "beta_a:b")).isCloseTo(2, within(0.2));
    assertThat(first("o/estimates/all.csv", "beta_log(a)")).isCloseTo(0, within(0.1));
  }

  @Test
  void aDayThatLacksTheReferenceIsFittedAsIfAloneAndGuessesNothing() {
    List<String> lines = new ArrayList<>(day("1", 1, 0, 3));
    List<String> second = day("2", 2, 1, 2);
    lines.addAll(second);
    Collections.shuffle(lines, new Random(1));
    write(lines);
    String fit = FIT + "--response t --covariates log(a),cover,coast --group day ";
    assertThat(run(fit + "--reference cover=urban --output @/both").succeeded().err())
        .contains("urban, is absent from 1 group");
    assertThat(column(folder.resolve("both/summary.csv"), "reference_cover"))
        .containsExactly("urban", "crop");
    write(second);
    run(fit + "--output @/alone").succeeded();
    assertThat(folder.resolve("both/estimates/2.csv"))
        .hasSameTextualContentAs(folder.resolve("alone/estimates/2.csv"));

    Stations.writeText(
        folder.resolve("new.csv"),
        "day,x,y,a,cover,coast\n"
            + "1,505000,5005000,3,urban,0\n2,505000,5005000,3,none,no\n2,505000,5005000,3,urban,0\n"
            + "2,505000,5005000,3,NA,0\n2,505000,5005000,0,crop,0\n");
    run("predict --model @/both --input @/new.csv --coefficients --output @/both").succeeded();
    Path table = folder.resolve("both/predictions/2.csv");
    assertThat(first("both/predictions/1.csv", "prediction")).isCloseTo(truth(3, 0), within(0.05));
    assertThat(first("both/predictions/2.csv", "prediction")).isCloseTo(truth(3, 2), within(0.05));
    assertThat(column(table, "prediction").subList(1, 4)).containsOnly("");
    assertThat(column(table, "beta_cover=crop")).containsOnly("");
    assertThat(column(table, "note"))
        .containsExactly(
            "",
            "\"cover is urban, a class that the fit did not see\"",
            "no cover",
            "\"a is 0, so log(a) has no value\"");
  }

  @Test
  void aClassOfOneRowKeepsTheHeldOutScore() {
    writeOneDay(line -> line.startsWith("0,") ? line.replace("urban", "water") : line);
    assertThat(
            run(FIT + "--response t --global log(a),cover,coast --cv 3 --output @/o")
                .succeeded()
                .err())
        .contains("did not score 1 row");
    assertThat(first("o/summary.csv", "cv_rmse")).isBetween(0.01, 0.04);
  }

  @Test
  void mapsApplyTermsCodesAndConstants() {
    writeOneDay(line -> line);
    run(FIT
            + "--response t --covariates log(a),coast --categorical code --crs EPSG:32633 --output"
            + " @/o")
        .succeeded();
    Grid grid = Rasters.grid("EPSG:32633", 503_000, 5_007_000, 500, 8, 8);
    Rasters.write(folder.resolve("a.tif"), grid, (x, y) -> (x - 503_250) / 500);
    Rasters.write(
        folder.resolve("code.tif"),
        Rasters.grid("EPSG:32633", 503_000, 5_007_000, 1000, 4, 4),
        (x, y) -> (5_007_500 - y) / 100);
    Outcome map =
        run("predict --model @/o --raster a=@/a.tif --raster code=@/code.tif --set coast=true"
                + " --categorical code --coefficients --output @/m")
            .succeeded();
    assertThat(map.err())
        .contains(
            "a is too low for its logarithm or root at 8 pixels",
            "code is a class that the fit did not see at 14 pixels");
    String again =
        "predict --model @/o --raster a=@/a.tif --raster code=@/code.tif --set coast=1 --output"
            + " @/no ";
    run(again + "--categorical code --bilinear code").refused("cannot be interpolated");
    run(again + "--categorical a").refused("fitted as numbers");
    double[] values = Rasters.read(folder.resolve("m/predictions/all.tif"), 1);
    Locations centres = grid.centres(0, 8);
    for (int i = 0; i < values.length; i++) {
      double a = (centres.x(i) - 503_250) / 500;
      boolean known = a > 0 && i / 16 < 3;
      assertThat(values[i]).isCloseTo(known ? truth(a, i / 16) + 0.5 : Double.NaN, within(0.05));
    }
  }

  @Test
  void aConstantStandsForAColumnWhetherOrNotTheTableHasIt() {
    writeOneDay(line -> line);
    run(FIT + "--response t --covariates log(a),cover,coast --output @/o").succeeded();
    Stations.writeText(folder.resolve("new.csv"), "x,y,a,coast\n505000,5005000,9,F\n");
    String predict = "predict --model @/o --input @/new.csv --output @/o --overwrite ";
    assertThat(run(predict + "--set a=2 --set cover=crop").succeeded().out())
        .contains("a is held at 2");
    assertThat(first("o/predictions/all.csv", "prediction")).isCloseTo(truth(2, 1), within(0.05));
    run(predict + "--set cover=ice").refused("ice", "crop, none, urban");
    run(predict + "--set a=warm").refused("takes a number");
    run(predict + "--set a=-1").refused("log(a) has no value");
    run(predict + "--set z=1").refused("a, cover, coast");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--covariates log(b) | so log(b) has no value",
        "--covariates log(cover) | holds classes",
        "--covariates cover:coast | classes by classes",
        "--covariates a:b,b:a | named twice",
        "--covariates exp(a) | A term is",
        "--covariates log(z) | no column \"z\"",
        "--covariates log(t) | both the response and a covariate",
        "--covariates cover --reference cover=ice | crop, none, urban",
        "--covariates code --reference code=10 | --categorical code",
        "--covariates day | line 2: day is \"oops\""
      })
  void aMistakeIsRefused(String options, String words) {
    writeOneDay(line -> line.replace(",d,", line.startsWith("0,") ? ",oops," : ",7,"));
    run(FIT + "--response t --output @/o " + options).refused(words);
  }

  @ParameterizedTest
  @CsvSource({"text-class, landcover", "true-false, coastal"})
  void theOrdinaryCasesFit(String name, String covariate) {
    run("fit --response tmean_c --lonlat lon,lat --id station --schedule trees --output @/o"
            + " --covariates dem_m,"
            + covariate
            + " --input "
            + Shared.path("cases/" + name + "/in.csv"))
        .succeeded();
    assertThat(column(folder.resolve("o/summary.csv"), "reference_" + covariate))
        .doesNotContainNull();
  }
}
