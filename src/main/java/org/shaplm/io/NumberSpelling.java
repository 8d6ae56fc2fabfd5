package org.shaplm.io;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * Reads numbers with either decimal mark and with thousands separators. Only a value like 1,234 or
 * 1.234 can be read two ways; the rest of its column decides, or else the rest of the file.
 */
@Internal
public final class NumberSpelling {
  private static final Pattern TWO_WAYS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.,' ])\\d{3}(?:\\1\\d{3}){0,6}(?:(?!\\1)[.,]\\d*)?");
  private static final Pattern PADDED = Pattern.compile("(?:[+-]0\\d{3,}|\\+9{4,}),\\d");
  private static final int LONGEST = 400;
  private static final char UNKNOWN = '?';

  private final @Nullable Character declared;
  private final char delimiter;
  private final BitSet pointColumns = new BitSet();
  private final BitSet commaColumns = new BitSet();

  public NumberSpelling(@Nullable Character declared, char delimiter, List<List<String>> sample) {
    this.declared = declared;
    this.delimiter = delimiter;
    for (List<String> cells : sample) {
      for (int column = 0; column < cells.size(); column++) {
        if (!pointColumns.get(column) && !commaColumns.get(column)) {
          learn(column, tidy(cells.get(column)));
        }
      }
    }
  }

  /** The value, or NaN if the text is no number or {@link #isAmbiguous}. */
  public double parse(int column, String text) {
    char mark = mark(column);
    boolean points = mark == '.' || (mark == UNKNOWN && commaColumns.isEmpty());
    if (points && isPlain(text)) {
      return NumberInput.parseDouble(text, true);
    }
    String tidy = tidy(text);
    if (declared != null || TWO_WAYS.matcher(tidy).matches()) {
      return readTwoWays(tidy, mark);
    }
    double value = read(tidy, '.');
    if (!Double.isNaN(value)) {
      return value;
    }
    // A quoted comma beside decimal points, or after padding as in +0218,1, parts two fields.
    boolean twoFields =
        (delimiter == ',' && !pointColumns.isEmpty()) || PADDED.matcher(tidy).matches();
    return twoFields ? Double.NaN : read(tidy, ',');
  }

  /** Whether the text is a number only if its comma is the decimal mark. */
  static boolean hasDecimalComma(String text) {
    return Double.isNaN(read(tidy(text), '.')) && !Double.isNaN(read(tidy(text), ','));
  }

  static boolean isAmbiguous(String text) {
    return TWO_WAYS.matcher(tidy(text)).matches();
  }

  /** Whether the text is digits with at most a sign, a point and an exponent. */
  public static boolean isPlain(String text) {
    int end = text.length();
    int start = skipSign(text, 0);
    int i = skipDigits(text, start);
    int digits = i - start;
    if (i < end && text.charAt(i) == '.') {
      int fraction = i + 1;
      i = skipDigits(text, fraction);
      digits += i - fraction;
    }
    if (i < end && (text.charAt(i) == 'e' || text.charAt(i) == 'E')) {
      int exponent = skipSign(text, i + 1);
      i = skipDigits(text, exponent);
      digits = i > exponent ? digits : 0;
    }
    return i == end && digits > 0 && end <= LONGEST;
  }

  private double readTwoWays(String text, char mark) {
    if (mark != UNKNOWN) {
      return read(text, mark);
    }
    // A mark that no cell of the file contradicts is the decimal mark.
    if (text.indexOf('.') >= 0 && commaColumns.isEmpty()) {
      return read(text, '.');
    }
    if (text.indexOf(',') >= 0
        && pointColumns.isEmpty()
        && (delimiter == ';' || !commaColumns.isEmpty())) {
      return read(text, ',');
    }
    return Double.NaN;
  }

  private char mark(int column) {
    if (declared != null) {
      return declared;
    }
    if (commaColumns.get(column)) {
      return ',';
    }
    if (pointColumns.get(column)) {
      return '.';
    }
    boolean points = delimiter == ',' && !pointColumns.isEmpty();
    return points && commaColumns.isEmpty() ? '.' : UNKNOWN;
  }

  private void learn(int column, String text) {
    boolean point = !Double.isNaN(read(text, '.'));
    boolean comma = !Double.isNaN(read(text, ','));
    if (point != comma) {
      (point ? pointColumns : commaColumns).set(column);
    }
  }

  private static double read(String text, char mark) {
    if (text.length() > LONGEST) {
      return Double.NaN;
    }
    String bare = text;
    var grouped = GROUPED.matcher(text);
    if (grouped.matches() && grouped.group(1).charAt(0) != mark) {
      bare = text.replace(grouped.group(1), "");
    }
    if (mark == ',') {
      bare = bare.indexOf('.') >= 0 ? "" : bare.replace(',', '.');
    }
    return isPlain(bare) ? NumberInput.parseDouble(bare, true) : Double.NaN;
  }

  /** Replaces typographic minus signs, spaces and apostrophes. */
  private static String tidy(String text) {
    return text.replace('\u2212', '-')
        .replace('\u2013', '-')
        .replace('\u00a0', ' ')
        .replace('\u202f', ' ')
        .replace('\u2009', ' ')
        .replace('\u2019', '\'');
  }

  private static int skipSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int skipDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
