package org.shaplm.io.array;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.net.URI;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lists the arrays of an HDF5 file, of which NetCDF-4 is a kind, through jHDF. */
final class Hdf5Header {
  private final FileBytes file;
  private final Map<Long, DatasetBase> datasets = new LinkedHashMap<>();
  private final Set<Long> groups = new HashSet<>();

  private Hdf5Header(FileBytes file) {
    this.file = file;
  }

  static ArrayFile parse(FileBytes file) {
    try {
      return new Hdf5Header(file).parse();
    } catch (OutOfMemoryError | StackOverflowError e) {
      // jHDF believes whatever size or address a header states.
      throw FileBytes.damaged("its header does not fit in memory");
    }
  }

  private ArrayFile parse() {
    HdfFile root = new HdfFile(new Hdf5Channel(file), URI.create("raster"));
    file.require(0, root.getHdfBackingStorage().getSuperblock().getEndOfFileAddress());
    collect(root);
    Attributes global = attributes(root);
    List<Variable> variables = new ArrayList<>();
    boolean netCdf = root.getAttribute("_NCProperties") != null;
    for (DatasetBase dataset : datasets.values()) {
      Attributes attributes = attributes(dataset);
      netCdf |= dataset.getAttribute("_Netcdf4Dimid") != null;
      if (dataset.getName().matches("(Struct|Core)Metadata\\.\\d+")) {
        // HDF-EOS keeps in arrays of text what it kept in attributes under HDF4.
        global.put(dataset.getName(), text(dataset.getData()));
      } else if (!attributes.text("NAME").startsWith("This is a netCDF dimension but not")) {
        variables.add(variable(dataset, attributes));
      }
    }
    return new ArrayFile(netCdf ? "NetCDF-4" : "HDF5", global, variables);
  }

  /** Links are not followed, since they may lead to other files. */
  private void collect(Group group) {
    for (Node child : new TreeMap<>(group.getChildren()).values()) {
      if (child instanceof DatasetBase dataset) {
        datasets.putIfAbsent(dataset.getAddress(), dataset);
      } else if (child instanceof Group inner && groups.add(inner.getAddress())) {
        collect(inner);
      }
    }
  }

  private Variable variable(DatasetBase dataset, Attributes attributes) {
    NumberType type = type(dataset.getDataType());
    ByteOrder order = order(dataset.getDataType());
    int[] shape = dataset.getDimensions();
    Chunks chunks =
        dataset instanceof ContiguousDataset plain && !plain.isEmpty()
            ? new PlainChunks(file, plain.getDataAddress(), shape, type.bytes(), order, 0)
            : new Hdf5Chunks(file, dataset, order);
    return new Variable(path(dataset), dimensions(dataset), shape, type, attributes, chunks);
  }

  /** Each is named after the array of its coordinates. */
  private List<String> dimensions(DatasetBase dataset) {
    int[] shape = dataset.getDimensions();
    Attribute scales = dataset.getAttribute("DIMENSION_LIST");
    List<String> names = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      DatasetBase scale;
      if (scales != null && scales.getData() instanceof Object[] lists) {
        scale = lists[d] instanceof long[] list && list.length > 0 ? datasets.get(list[0]) : null;
      } else {
        scale = shape.length == 1 ? dataset : onlyAxisOfLength(shape[d], dataset.getParent());
      }
      names.add(scale == null ? "" : path(scale));
    }
    return names;
  }

  /**
   * Plain HDF5 often has its latitudes and longitudes beside an array, with nothing to tie them.
   */
  private @Nullable DatasetBase onlyAxisOfLength(int length, Group group) {
    List<DatasetBase> axes =
        datasets.values().stream()
            .filter(axis -> axis.getParent().getPath().equals(group.getPath()))
            .filter(axis -> axis.getDimensions().length == 1 && axis.getSize() == length)
            .toList();
    return axes.size() == 1 ? axes.get(0) : null;
  }

  private static String path(Node node) {
    return node.getPath().substring(1);
  }

  private static Attributes attributes(Node node) {
    Attributes attributes = new Attributes();
    for (Attribute attribute : node.getAttributes().values()) {
      DataType stored = attribute.getDataType();
      NumberType type = type(stored);
      if (attribute.isEmpty()) {
        continue;
      }
      if (type != NumberType.TEXT) {
        attributes.put(
            attribute.getName(),
            type,
            attribute.getBuffer().slice(0, (int) attribute.getSizeInBytes()).order(order(stored)));
      } else if (stored.getJavaType() == String.class) {
        attributes.put(attribute.getName(), text(attribute.getData()));
      }
    }
    return attributes;
  }

  private static String text(@Nullable Object data) {
    return data instanceof String[] parts ? String.join(" ", parts) : String.valueOf(data);
  }

  private static ByteOrder order(DataType type) {
    return type instanceof OrderedDataType ordered
        ? ordered.getByteOrder()
        : ByteOrder.LITTLE_ENDIAN;
  }

  private static NumberType type(DataType type) {
    int bytes = type.getSize();
    if (type instanceof FloatingPoint) {
      return bytes == 4 ? NumberType.FLOAT32 : bytes == 8 ? NumberType.FLOAT64 : NumberType.TEXT;
    }
    if (!(type instanceof FixedPoint integer) || integer.getBitPrecision() != 8 * bytes) {
      return NumberType.TEXT;
    }
    NumberType signed =
        switch (bytes) {
          case 1 -> NumberType.INT8;
          case 2 -> NumberType.INT16;
          case 4 -> NumberType.INT32;
          case 8 -> NumberType.INT64;
          default -> NumberType.TEXT;
        };
    return integer.isSigned() ? signed : signed.unsigned();
  }
}
