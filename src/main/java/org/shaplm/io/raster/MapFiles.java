package org.shaplm.io.raster;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FSDataInputStream;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/**
 * Writes a day's maps in steps, since a header must list the size of every tile and Hadoop allows
 * no seeking back: slabs of strips go to a staging folder, are cut into tiles there, and those are
 * copied behind the header. Each file appears whole, and writing it twice does no harm.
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
    for (int k = 0; k < plan.layers().size(); k++) {
      int layer = k;
      MapLayer kind = plan.layers().get(layer);
      TilePyramid pyramid = new TilePyramid(plan.encoder(kind));
      String tiles = Storage.join(staging, UUID.randomUUID().toString());
      storage.write(
          tiles,
          out -> {
            for (Slab slab : slabs) {
              cut(slab, layer, pyramid, out);
            }
          });
      storage.write(
          Storage.join(output, kind.file(day)),
          out -> {
            try (FSDataInputStream in = storage.open(tiles)) {
              new CloudOptimisedTiff(plan.encoder(kind), pyramid).write(in, out);
            }
          });
      storage.delete(tiles);
    }
  }

  private void cut(Slab slab, int layer, TilePyramid pyramid, OutputStream out) throws IOException {
    try (FSDataInputStream in = storage.open(slab.file())) {
      for (int[] strip : slab.sizes()) {
        for (int k = 0; k < strip.length; k++) {
          byte[] bytes = new byte[strip[k]];
          in.readFully(bytes);
          if (k == layer) {
            pyramid.add(bytes, out);
          }
        }
      }
    }
  }
}
