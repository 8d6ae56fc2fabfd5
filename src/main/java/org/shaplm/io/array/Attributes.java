package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.shaplm.Internal;

/** The attributes of a file or an array, by name in any letter case. */
@Internal
public final class Attributes {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

  private record Value(String text, double[] numbers, NumberType type) {}

  private static final Value ABSENT = new Value("", new double[0], NumberType.TEXT);

  private final Map<String, Value> values = new HashMap<>();

  Attributes() {}

  /** Each value is a String or a double[]. */
  public static Attributes of(Map<String, Object> given) {
    Attributes attributes = new Attributes();
    given.forEach(
        (name, value) ->
            attributes.values.put(
                key(name),
                value instanceof double[] numbers
                    ? new Value("", numbers.clone(), NumberType.FLOAT64)
                    : new Value(value.toString(), new double[0], NumberType.TEXT)));
    return attributes;
  }

  /** Takes the whole buffer as elements of this type. */
  void put(String name, NumberType type, ByteBuffer elements) {
    if (type == NumberType.TEXT) {
      byte[] bytes = new byte[elements.limit()];
      elements.get(0, bytes);
      int end = 0;
      while (end < bytes.length && bytes[end] != 0) {
        end++;
      }
      put(name, new String(bytes, 0, end, StandardCharsets.UTF_8));
    } else {
      double[] numbers = new double[elements.limit() / type.bytes()];
      Arrays.setAll(numbers, i -> type.readAsTyped(elements, i));
      values.put(key(name), new Value("", numbers, type));
    }
  }

  /** Some products write a scale or a fill value as text. */
  void put(String name, String text) {
    boolean number = text.length() < 40 && NUMBER.matcher(text.strip()).matches();
    double[] numbers = number ? new double[] {Double.parseDouble(text)} : new double[0];
    values.put(key(name), new Value(text, numbers, NumberType.TEXT));
  }

  /** Without the blanks around it; empty if it is absent or no text. */
  public String text(String name) {
    return value(name).text().strip();
  }

  /** The parts {@code name.0}, {@code name.1} and so on, into which HDF-EOS cuts a long text. */
  public String joinedText(String name) {
    StringBuilder text = new StringBuilder();
    for (int part = 0; values.containsKey(key(name + "." + part)); part++) {
      text.append(value(name + "." + part).text());
    }
    return text.toString();
  }

  /** Empty if it is absent or no number. */
  public double[] numbers(String name) {
    return value(name).numbers().clone();
  }

  /** The first of these attributes that is a number. */
  public double number(double absent, String... names) {
    return Arrays.stream(names)
        .flatMapToDouble(name -> Arrays.stream(numbers(name)))
        .findFirst()
        .orElse(absent);
  }

  public boolean isFloat(String name) {
    return value(name).type().isFloat();
  }

  private Value value(String name) {
    return values.getOrDefault(key(name), ABSENT);
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
