package org.shaplm.io.array;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * The data of an HDF5 array that is chunked, or else small enough to lie in its header. Chunks are
 * unpacked here, since jHDF sets no limit to their size, verifies no Fletcher checksum and lacks
 * Zstandard.
 */
final class Hdf5Chunks implements Chunks {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER = 3;
  private static final int ZSTD = 32015;

  private final FileBytes file;
  private final DatasetBase dataset;
  private final ByteOrder order;
  private @Nullable Hdf5ChunkIndex index;

  Hdf5Chunks(FileBytes file, DatasetBase dataset, ByteOrder order) {
    this.file = file;
    this.dataset = dataset;
    this.order = order;
  }

  @Override
  public int[] shape() {
    return dataset instanceof ChunkedDataset chunked
        ? chunked.getChunkDimensions().clone()
        : dataset.getDimensions();
  }

  @Override
  public @Nullable ByteBuffer read(int[] origin) {
    int elementBytes = dataset.getDataType().getSize();
    int size = Chunks.bytes(shape(), elementBytes);
    if (!(dataset instanceof ChunkedDataset)) {
      return dataset.isEmpty()
          ? null
          : ByteBuffer.allocate(size).put(dataset.getDataBuffer().duplicate()).flip().order(order);
    }
    if (index == null) {
      index = new Hdf5ChunkIndex(file, dataset, shape());
    }
    Hdf5ChunkIndex.Entry entry = index.find(origin);
    if (entry == null) {
      return null;
    }
    byte[] bytes = file.read(entry.address(), entry.size()).array();
    List<FilterInfo> filters =
        dataset.getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
            .flatMap(pipeline -> pipeline.getFilters().stream())
            .toList();
    for (int k = filters.size() - 1; k >= 0; k--) {
      boolean summed = filters.subList(0, k).stream().anyMatch(f -> f.getId() == FLETCHER);
      if (((entry.skipped() >> k) & 1) == 0) {
        bytes = undo(filters.get(k), bytes, summed ? size + Integer.BYTES : size, elementBytes);
      }
    }
    if (bytes.length != size) {
      throw FileBytes.damaged("a chunk has the wrong size");
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  private static byte[] undo(FilterInfo filter, byte[] bytes, int room, int elementBytes) {
    return switch (filter.getId()) {
      case DEFLATE -> Unpacking.inflate(bytes, room);
      case ZSTD -> Unpacking.zstd(bytes, room);
      case SHUFFLE -> Unpacking.unshuffle(bytes, elementBytes);
      case FLETCHER -> Unpacking.withoutChecksum(bytes);
      default ->
          throw new InputException(
              ("its compression (filter " + filter.getId() + ") is not supported; rewrite it with")
                  + " nccopy -F none -d 1, or h5repack -f GZIP=1");
    };
  }
}
