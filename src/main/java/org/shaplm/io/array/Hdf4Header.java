package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the scientific data sets of an HDF4 file. Each is a group of the class {@code Var0.0}, of
 * its dimensions, attributes, shape and data.
 */
final class Hdf4Header {
  private static final int NUMBER_TYPE = 106;
  private static final int SHAPE = 701;
  private static final int GROUP = 1965;
  private static final int LOW_FIRST_CLASS = 4;
  private static final int LOW_FIRST_FLAG = 0x4000;

  private record Group(String name, String kind, int[] tags, int[] references) {
    List<Integer> members(int tag) {
      List<Integer> members = new ArrayList<>();
      for (int k = 0; k < tags.length; k++) {
        if (tags[k] == tag) {
          members.add(references[k]);
        }
      }
      return members;
    }
  }

  private final Hdf4Elements elements;
  private final Map<Integer, Group> groups = new LinkedHashMap<>();

  private Hdf4Header(FileBytes file) {
    elements = new Hdf4Elements(file);
    for (int reference : elements.references(GROUP)) {
      ByteBuffer in = elements.require(GROUP, reference);
      int[] tags = new int[in.getChar()];
      int[] references = new int[tags.length];
      Arrays.setAll(tags, k -> in.getChar());
      Arrays.setAll(references, k -> in.getChar());
      groups.put(reference, new Group(Hdf4Table.text(in), Hdf4Table.text(in), tags, references));
    }
  }

  static ArrayFile parse(FileBytes file) {
    Hdf4Header header = new Hdf4Header(file);
    Attributes global = new Attributes();
    List<Variable> variables = new ArrayList<>();
    for (Group group : header.groups.values()) {
      if (group.kind().equals("CDF0.0")) {
        global = header.attributes(group);
      } else if (group.kind().equals("Var0.0") && !group.members(SHAPE).isEmpty()) {
        variables.add(header.variable(group));
      }
    }
    return new ArrayFile("HDF4", global, variables);
  }

  private Variable variable(Group group) {
    ByteBuffer record = elements.require(SHAPE, group.members(SHAPE).get(0));
    int[] shape = new int[record.getChar()];
    Arrays.setAll(shape, d -> record.getInt());
    ByteBuffer number = elements.require(NUMBER_TYPE, record.getInt() & 0xffff);
    NumberType type = type(number.get(1));
    List<String> dimensions = new ArrayList<>();
    for (int member : group.members(GROUP)) {
      Group dimension = groups.get(member);
      if (dimension != null && dimension.kind().endsWith("Dim0.0")) {
        dimensions.add(dimension.name());
      }
    }
    if (dimensions.size() != shape.length || Arrays.stream(shape).anyMatch(n -> n < 0)) {
      throw FileBytes.damaged("the shape of " + group.name() + " does not fit its dimensions");
    }
    List<Integer> data = group.members(Hdf4Chunks.DATA);
    return new Variable(
        group.name().replace('/', '_'),
        dimensions,
        shape,
        type,
        attributes(group),
        Hdf4Chunks.of(
            elements,
            data.isEmpty() ? 0 : data.get(0),
            shape,
            type.bytes(),
            order(number.get(3) == LOW_FIRST_CLASS)));
  }

  private Attributes attributes(Group group) {
    Attributes attributes = new Attributes();
    for (int reference : group.members(Hdf4Table.HEADER)) {
      Hdf4Table table = Hdf4Table.read(elements, reference);
      if (table.kind().equals("Attr0.0")) {
        attributes.put(
            table.name(),
            type(table.type() & 0xff),
            table.content(elements).order(order((table.type() & LOW_FIRST_FLAG) != 0)));
      }
    }
    return attributes;
  }

  private static ByteOrder order(boolean lowFirst) {
    return lowFirst ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  private static NumberType type(int code) {
    return switch (code) {
      case 5 -> NumberType.FLOAT32;
      case 6 -> NumberType.FLOAT64;
      case 20 -> NumberType.INT8;
      case 3, 21 -> NumberType.UINT8;
      case 22 -> NumberType.INT16;
      case 23 -> NumberType.UINT16;
      case 24 -> NumberType.INT32;
      case 25 -> NumberType.UINT32;
      default -> NumberType.TEXT;
    };
  }
}
