package org.shaplm.io.array;

import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ChunkIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds one chunk of an HDF5 array, as section III.A and appendix C of the format's specification
 * have it. jHDF would load the whole index, and misplaces the chunks of an array index that has
 * gaps or room to grow.
 */
final class Hdf5ChunkIndex {
  private static final long UNDEFINED = -1;
  private static final int SINGLE = 1;
  private static final int IMPLICIT = 2;
  private static final int FIXED_ARRAY = 3;
  private static final int EXTENSIBLE_ARRAY = 4;
  private static final int CHECKSUM = 4;

  /**
   * Where a chunk lies.
   *
   * @param skipped has a bit for each filter that was not applied to it
   */
  record Entry(long address, long size, long skipped) {}

  private final FileBytes file;
  private final DatasetBase dataset;
  private final HdfBackingStorage storage;
  private final int[] box;
  private final int chunkBytes;
  private final int addressBytes;
  private @Nullable Map<List<Long>, Entry> listed;

  Hdf5ChunkIndex(FileBytes file, DatasetBase dataset, int[] box) {
    this.file = file;
    this.dataset = dataset;
    this.box = box;
    storage = dataset.getHdfFile().getHdfBackingStorage();
    chunkBytes = Chunks.bytes(box, dataset.getDataType().getSize());
    addressBytes = storage.getSizeOfOffsets();
  }

  /** Null if it was never written. */
  @Nullable Entry find(int[] origin) {
    long[] place = Arrays.stream(origin).asLongStream().toArray();
    DataLayoutMessage layout = dataset.getHeader().getMessageOfType(DataLayoutMessage.class);
    if (layout instanceof ChunkedDataLayoutMessage old) {
      return inTree(old.getBTreeAddress(), place, Integer.MAX_VALUE);
    }
    ChunkedDataLayoutMessageV4 recent = (ChunkedDataLayoutMessageV4) layout;
    long address = recent.getAddress();
    if (address == UNDEFINED) {
      return null;
    }
    return switch (recent.getIndexingType()) {
      case IMPLICIT -> new Entry(address + number(origin) * chunkBytes, chunkBytes, 0);
      case FIXED_ARRAY -> inFixedArray(address, number(origin));
      case EXTENSIBLE_ARRAY -> inExtensibleArray(address, number(origin));
      default -> listed(recent).get(Arrays.stream(place).boxed().toList());
    };
  }

  /** Each key of a node is the place of the first chunk below it. */
  private @Nullable Entry inTree(long node, long[] place, int parentLevel) {
    if (node == UNDEFINED) {
      return null;
    }
    ByteBuffer head = block(node, "TREE", 8);
    int level = head.get(5) & 0xff;
    if (level >= parentLevel) {
      throw FileBytes.damaged("an index of chunks runs in a circle");
    }
    int keyBytes = Long.BYTES * (place.length + 2);
    int step = keyBytes + addressBytes;
    ByteBuffer keys = read(node + 8 + 2L * addressBytes, (long) head.getChar(6) * step);
    long[] key = new long[place.length];
    for (int at = keys.limit() - step; at >= 0; at -= step) {
      keys.position(at + Long.BYTES).slice().order(keys.order()).asLongBuffer().get(key);
      int order = Arrays.compare(key, place);
      if (order <= 0) {
        long child = address(keys, at + keyBytes);
        if (level > 0) {
          return inTree(child, place, level);
        }
        return order == 0 ? new Entry(child, keys.getInt(at), keys.getInt(at + 4)) : null;
      }
    }
    return null;
  }

  /**
   * Chunks are numbered over the array's greatest extent, the unlimited dimension being slowest.
   */
  private long number(int[] origin) {
    long[] most = dataset.getMaxSize();
    long number = 0;
    long count = 1;
    long unlimited = 0;
    for (int d = box.length - 1; d >= 0; d--) {
      if (most[d] < 0) {
        unlimited = origin[d] / box[d];
      } else {
        number += origin[d] / box[d] * count;
        count = Math.multiplyExact(count, (most[d] - 1) / box[d] + 1);
      }
    }
    return number + unlimited * count;
  }

  private @Nullable Entry inFixedArray(long header, long number) {
    int lengthBytes = storage.getSizeOfLengths();
    ByteBuffer head = block(header, "FAHD", 8 + lengthBytes + addressBytes);
    int entryBytes = head.get(6);
    long perPage = 1L << head.get(7);
    long entries = unsigned(head, 8, lengthBytes);
    long data = address(head, 8 + lengthBytes);
    if (data == UNDEFINED) {
      return null;
    }
    long start = body(data, "FADB");
    if (entries <= perPage) {
      return entry(start + number * entryBytes, entryBytes);
    }
    long bitmapBytes = ((entries - 1) / perPage + 8) / 8;
    return isSet(start, number / perPage)
        ? inPages(start + bitmapBytes + CHECKSUM, number, perPage, entryBytes)
        : null;
  }

  /**
   * The first entries lie in the index block. The rest lie in data blocks, whose groups double in
   * size; the addresses of all but the first groups' blocks lie in secondary blocks.
   */
  private @Nullable Entry inExtensibleArray(long header, long number) {
    int statistics = 6 * storage.getSizeOfLengths();
    ByteBuffer head = block(header, "EAHD", 12 + statistics + addressBytes);
    int entryBytes = head.get(6);
    int offsetBytes = (head.get(7) + 7) / 8;
    int direct = head.get(8);
    int leastEntries = head.get(9);
    int leastBlocks = head.get(10);
    long perPage = 1L << head.get(11);
    long index = address(head, 12 + statistics);
    if (index == UNDEFINED) {
      return null;
    }
    long entries = body(index, "EAIB");
    if (number < direct) {
      return entry(entries + number * entryBytes, entryBytes);
    }
    int group = 63 - Long.numberOfLeadingZeros((number - direct) / leastEntries + 1);
    long perBlock = (long) leastEntries << ((group + 1) / 2);
    long inGroup = number - direct - leastEntries * ((1L << group) - 1);
    long block = inGroup / perBlock;
    long pointers = entries + (long) direct * entryBytes;
    int firstGroups = 2 * Integer.numberOfTrailingZeros(leastBlocks);
    long pages = perBlock > perPage ? perBlock / perPage : 0;
    if (group < firstGroups) {
      for (int earlier = 0; earlier < group; earlier++) {
        block += 1L << (earlier / 2);
      }
    } else {
      long secondary = pointer(pointers, 2L * (leastBlocks - 1) + group - firstGroups);
      if (secondary == UNDEFINED) {
        return null;
      }
      long bitmap = body(secondary, "EASB") + offsetBytes;
      if (pages > 0 && !isSet(bitmap, inGroup / perPage)) {
        return null;
      }
      pointers = bitmap + (((pages + 7) / 8) << (group / 2));
    }
    long data = pointer(pointers, block);
    if (data == UNDEFINED) {
      return null;
    }
    long start = body(data, "EADB") + offsetBytes;
    return inPages(start + (pages > 0 ? CHECKSUM : 0), inGroup % perBlock, perPage, entryBytes);
  }

  private @Nullable Entry inPages(long start, long number, long perPage, int entryBytes) {
    return entry(start + number * entryBytes + number / perPage * CHECKSUM, entryBytes);
  }

  /** An address, and for a filtered chunk then its size and its skipped filters. */
  private @Nullable Entry entry(long at, int entryBytes) {
    ByteBuffer entry = read(at, entryBytes);
    long address = address(entry, 0);
    if (address == UNDEFINED) {
      return null;
    }
    return entryBytes == addressBytes
        ? new Entry(address, chunkBytes, 0)
        : new Entry(
            address,
            unsigned(entry, addressBytes, entryBytes - addressBytes - Integer.BYTES),
            entry.getInt(entryBytes - Integer.BYTES));
  }

  /** A single chunk, or the B-tree of an array with several unlimited dimensions. */
  private Map<List<Long>, Entry> listed(ChunkedDataLayoutMessageV4 layout) {
    if (listed == null) {
      DatasetInfo info = new DatasetInfo(chunkBytes, dataset.getDimensionsAsLong(), box);
      ChunkIndex index =
          layout.getIndexingType() == SINGLE
              ? new SingleChunkIndex(layout, info)
              : new BTreeIndex(storage, layout.getAddress(), info);
      Map<List<Long>, Entry> all = new HashMap<>();
      for (Chunk chunk : index.getAllChunks()) {
        long skipped = Arrays.copyOf(chunk.getFilterMask().toLongArray(), 1)[0];
        all.put(
            Arrays.stream(chunk.getChunkOffset()).boxed().toList(),
            new Entry(chunk.getAddress(), chunk.getSize(), skipped));
      }
      listed = all;
    }
    return listed;
  }

  /** Where a block goes on after its signature, version, kind and owner. */
  private long body(long address, String signature) {
    return address + block(address, signature, 6 + addressBytes).limit();
  }

  private ByteBuffer block(long address, String signature, int bytes) {
    ByteBuffer block = read(address, bytes);
    if (!block.slice(0, 4).equals(StandardCharsets.US_ASCII.encode(signature))) {
      throw FileBytes.damaged("an index of chunks is not where it should be");
    }
    return block;
  }

  private boolean isSet(long bitmap, long bit) {
    return (read(bitmap + bit / 8, 1).get() & (0x80 >> (bit % 8))) != 0;
  }

  private long pointer(long list, long index) {
    return address(read(list + index * addressBytes, addressBytes), 0);
  }

  private long address(ByteBuffer bytes, int at) {
    long address = unsigned(bytes, at, addressBytes);
    return address == -1L >>> (Long.SIZE - Byte.SIZE * addressBytes) ? UNDEFINED : address;
  }

  private static long unsigned(ByteBuffer bytes, int at, int count) {
    long value = 0;
    for (int k = count - 1; k >= 0; k--) {
      value = (value << Byte.SIZE) | (bytes.get(at + k) & 0xff);
    }
    return value;
  }

  private ByteBuffer read(long address, long bytes) {
    return file.read(address, bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
