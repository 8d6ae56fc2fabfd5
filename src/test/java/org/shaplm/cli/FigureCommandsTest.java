package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From {@code fit} to its reports, and on to {@code map} and {@code compare}. */
class FigureCommandsTest {
  @TempDir static Path root;

  private record Result(int code, String text) {}

  @BeforeAll
  static void fitTwoMethods() throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("day,x,y,z,t\nsparse,0,0,1,1\n");
    for (int row = 0; row < 400; row++) {
      double x = random.nextDouble();
      double z = random.nextGaussian();
      double t = (x < 0.5 ? z : -z) + 0.1 * random.nextGaussian();
      table.append("d" + row % 2 + "," + x + "," + random.nextDouble() + "," + z + "," + t + "\n");
    }
    Files.writeString(root.resolve("in.csv"), table);
    assertThat(fit("shaplm", "").text()).contains("report/index.html");
    assertThat(fit("gwr", "--method gwr").code()).isEqualTo(Main.INCOMPLETE);
  }

  @Test
  void resumingRestoresALostPageAndTheSameIndex() throws IOException {
    Path index = root.resolve("gwr/report/index.html");
    String before = Files.readString(index);
    assertThat(before).contains("\"group\":\"sparse\",\"stem\":\"sparse\",\"cause\":\"");
    Files.delete(index);
    Files.delete(root.resolve("gwr/report/digests/d1.json"));
    assertThat(fit("gwr", "--method gwr --resume").text()).contains("Resuming: 1 of 3");
    assertThat(Files.readString(index)).isEqualTo(before);
  }

  @Test
  void aPngShowsTheSlopesInTheirPlaces() throws IOException {
    String command = "map --fit @/shaplm --group d0 --layers beta_z --width 600 --output @/b.png";
    assertThat(run(command).code()).isZero();
    BufferedImage image = ImageIO.read(root.resolve("b.png").toFile());
    assertThat(image.getWidth()).isEqualTo(600);
    Color west = new Color(image.getRGB(180, image.getHeight() * 2 / 5));
    Color east = new Color(image.getRGB(460, image.getHeight() * 2 / 5));
    assertThat(west.getRed() - west.getBlue()).isGreaterThan(80);
    assertThat(east.getBlue() - east.getRed()).isGreaterThan(80);
    assertThat(run(command).text()).contains("Add --overwrite");
    assertThat(run(command + " --overwrite").code()).isZero();
  }

  @Test
  void anSvgComparisonIsWellFormedWithSharedLegends() throws Exception {
    String command = "compare --fits @/shaplm,@/gwr --group d0 --layers beta_z --width 400";
    assertThat(run(command + " --range beta_z=-30:30 --output @/c.svg").code()).isZero();
    String text =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(root.resolve("c.svg").toFile())
            .getDocumentElement()
            .getTextContent();
    assertThat(text).contains("(a) SHAPLM: Coefficient of z", "(b) GWR:", "<K&> per m");
    assertThat(text.lines().filter("−30"::equals)).hasSize(2);
  }

  @Test
  void mistakesGetTheRemedy() {
    String map = "map --output @/no.png --fit @/gwr ";
    assertRefused(run(map), "2 groups, from 'd0' to 'd1'. Choose one with --group");
    assertRefused(run(map + "--group sparse"), "has no fit of 'sparse'");
    assertRefused(run(map + "--group d0 --layers cluster_z"), "Choose from response, covariate_z");
    assertRefused(run(map + "--group d0 --range residual=3:1"), "LOW below HIGH");
    assertRefused(run("map --fit @/gwr --output @/no.jpg"), ".png or .svg");
    assertRefused(run("map --fit @/none --output @/no.png"), "holds no reports");
    assertRefused(run("compare --fits @/gwr"), "at least two");
    assertRefused(fit("no", "--units height=m"), "not the response or a covariate: t, z");
    assertRefused(fit("no", "--units t=\uFFFDC"), "LC_ALL=C.UTF-8");
    assertRefused(fit("no", "--crs utm"), "such as EPSG:32633");
    assertThat(root.resolve("no.png")).doesNotExist();
  }

  private static void assertRefused(Result result, String message) {
    assertThat(result.text()).contains(message);
    assertThat(result.code()).isEqualTo(Main.MISTAKE);
  }

  private static Result fit(String output, String more) {
    return run(
        "fit --input @/in.csv --response t --covariates z --coords x,y --group day"
            + " --master local[1] --units T=<K&>,z=m --output @/%s %s".formatted(output, more));
  }

  /** Runs words parted by spaces, in which @ stands for the test's folder. */
  private static Result run(String command) {
    StringWriter text = new StringWriter();
    String[] words =
        Stream.of(command.split(" "))
            .map(w -> w.replace("@", root.toString()))
            .toArray(String[]::new);
    int code = Main.run(new PrintWriter(text), new PrintWriter(text), words);
    return new Result(code, text.toString());
  }
}
