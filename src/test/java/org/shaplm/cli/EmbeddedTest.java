package org.shaplm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands must run on the few libraries that the Python package carries. */
class EmbeddedTest {
  private static final String CARRIED =
      "(jts-core|proj4j|picocli|jackson-(core|databind|annotations)"
          + "|commons-(math3|io|codec|compress|lang3))(-epsg)?-\\d.*";

  private static URLClassLoader loader;

  @TempDir Path folder;

  @BeforeAll
  static void leaveOutSparkAndHadoop() throws IOException {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      File file = new File(entry);
      if (file.isDirectory() || file.getName().matches(CARRIED)) {
        kept.add(file.toURI().toURL());
      }
    }
    loader = new URLClassLoader(kept.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  @AfterAll
  static void close() throws IOException {
    loader.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--cv=2 --test", "--method=gwr", "--preset=paper --schedule=trees", "--pool"})
  void fitsCopiesAndPredicts(String options) throws ReflectiveOperationException, IOException {
    Path table = Files.writeString(folder.resolve("days.csv"), twoDays());
    String fit = "--response=temp --covariates=a --coords=x,y --id=id --group=day " + options;
    run("fit", words(fit, "--input=" + table, "--output=" + folder + "/fit"), 2);
    run("copy", folder + "/fit", folder + "/copy", false);
    Object predict =
        words("--input=" + table, "--model=" + folder + "/copy", "--output=" + folder + "/new");
    run("predict", predict);

    assertThat(folder.resolve("copy/summary.csv")).content().contains("2020-01-02,ok");
    assertThat(folder.resolve("new/predictions/2020-01-02.csv")).content().hasLineCount(51);
  }

  private static String twoDays() {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("id,day,x,y,a,temp\n");
    for (int row = 0; row < 100; row++) {
      int site = row % 50;
      double a = random.nextGaussian();
      table.append("s%d,2020-01-0%d,%d,%d,".formatted(site, 1 + row / 50, site % 7, site / 7));
      table.append(a).append(',').append(2 * a + random.nextGaussian()).append('\n');
    }
    return table.toString();
  }

  private static String[] words(String spaced, String... whole) {
    List<String> words = new ArrayList<>(List.of(spaced.split(" ", -1)));
    words.addAll(List.of(whole));
    return words.toArray(String[]::new);
  }

  private static void run(String name, Object... arguments) throws ReflectiveOperationException {
    Class<?> type = loader.loadClass(Embedded.class.getName());
    Object command =
        List.of(type.getMethods()).stream()
            .filter(method -> method.getName().equals(name))
            .findFirst()
            .orElseThrow()
            .invoke(null, arguments);
    type.getMethod("await", long.class).invoke(command, 0L);
    assertThat((Throwable) type.getMethod("failure").invoke(command)).isNull();
  }
}
