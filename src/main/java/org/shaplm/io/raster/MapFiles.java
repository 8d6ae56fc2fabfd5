package org.shaplm.io.raster;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FSDataInputStream;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/**
 * Writes a day's maps in two steps, since a header must list the size of every strip: slabs of
 * strips go to a staging folder, and then are copied behind the headers. Each file appears whole,
 * and writing it twice does no harm.
 */
@Internal
public record MapFiles(Storage storage, MapPlan plan, String output, String staging)
    implements Serializable {

  /**
   * Consecutive strips of all layers, interleaved in one file.
   *
   * @param sizes the bytes of each strip, then layer
   */
  public record Slab(String file, int[][] sizes, MapCounts counts) implements Serializable {}

  /** Computes part {@code slab} of a day that is cut into {@code slabs}. */
  public Slab writeSlab(DayMapper mapper, int slab, int slabs) {
    long strips = GeoTiffEncoder.strips(plan.grid());
    int first = (int) (strips * slab / slabs);
    int[][] sizes = new int[(int) (strips * (slab + 1) / slabs) - first][plan.layers().size()];
    // A speculative twin of this task gets a file of its own.
    String file = Storage.join(staging, UUID.randomUUID().toString());
    storage.write(
        file,
        out -> {
          for (int strip = 0; strip < sizes.length; strip++) {
            List<byte[]> layers = mapper.strip(first + strip);
            for (int layer = 0; layer < layers.size(); layer++) {
              sizes[strip][layer] = layers.get(layer).length;
              out.write(layers.get(layer));
            }
          }
        });
    return new Slab(file, sizes, mapper.counts());
  }

  /** Writes the maps from the day's slabs, given from the top down. */
  public void assemble(String day, List<Slab> slabs) {
    List<int[]> sizes = new ArrayList<>();
    slabs.forEach(slab -> sizes.addAll(List.of(slab.sizes())));
    for (int k = 0; k < plan.layers().size(); k++) {
      int layer = k;
      MapLayer kind = plan.layers().get(layer);
      storage.write(
          Storage.join(output, kind.file(day)),
          out -> {
            out.write(
                plan.encoder(kind)
                    .header(sizes.stream().mapToLong(strip -> strip[layer]).toArray()));
            for (Slab slab : slabs) {
              copy(slab, layer, out);
            }
          });
    }
  }

  private void copy(Slab slab, int layer, OutputStream out) throws IOException {
    try (FSDataInputStream in = storage.open(slab.file())) {
      for (int[] strip : slab.sizes()) {
        for (int k = 0; k < strip.length; k++) {
          byte[] bytes = new byte[strip[k]];
          in.readFully(bytes);
          if (k == layer) {
            out.write(bytes);
          }
        }
      }
    }
  }
}
