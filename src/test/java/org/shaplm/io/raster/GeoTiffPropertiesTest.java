package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.shaplm.InputException;

class GeoTiffPropertiesTest {
  private static final Grid GRID = Rasters.grid("EPSG:32633", 4e5, 5e6, 30, 200, 400);
  private static final byte[] SOUND = Rasters.encode(GRID, (x, y) -> (x + y) % 17, false);

  private final Path file = Files.createTempFile("raster", ".tif");

  GeoTiffPropertiesTest() throws IOException {}

  @AfterProperty
  void removeFile() throws IOException {
    Files.delete(file);
  }

  @Property(tries = 40, seed = "1")
  void whatIsWrittenIsReadBack(
      @ForAll @IntRange(min = 1, max = 400) int width,
      @ForAll @IntRange(min = 1, max = 400) int height,
      @ForAll boolean big,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    double[] affine = {
      5e5, random.nextDouble(10, 99), big ? 3 : 0, 4e6, 0, random.nextBoolean() ? 25 : -25
    };
    Grid grid = new Grid(width, height, affine, GeoKeys.named("32633"));
    double[] values =
        random.doubles(width * height).map(v -> v < 0.1 ? Double.NaN : (float) (1 / v)).toArray();
    var next = Arrays.stream(values).iterator();
    Files.write(file, Rasters.encode(grid, (x, y) -> next.nextDouble(), big));
    assertThat(Rasters.gridOf(file).coincidesWith(grid)).isTrue();
    assertThat(Arrays.mismatch(Rasters.read(file, 1), values)).isEqualTo(-1);
  }

  @Property(tries = 150, seed = "2")
  void aFileCutOffAnywhereIsRefusedByName(@ForAll @IntRange(max = 1_000_000) int cut)
      throws IOException {
    Files.write(file, Arrays.copyOf(SOUND, cut % SOUND.length));
    assertThatThrownBy(() -> Rasters.gridOf(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(file.toString());
  }

  @Property(tries = 800, seed = "3")
  void aDamagedFileIsReadOrRefusedButNeverCrashes(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = SOUND.clone();
    for (int i = random.nextInt(3); i >= 0; i--) {
      bytes[random.nextInt(random.nextBoolean() ? 500 : bytes.length)] = (byte) random.nextInt(256);
    }
    Files.write(file, bytes);
    Throwable thrown =
        catchThrowable(() -> Rasters.values(file, RasterSettings.FROM_TAGS, GRID.centres(390, 1)));
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(InputException.class).hasMessageContaining(file.toString());
    }
  }
}
