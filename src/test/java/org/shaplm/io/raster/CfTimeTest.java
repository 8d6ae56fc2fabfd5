package org.shaplm.io.raster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.Programs;

class CfTimeTest {
  private static final String CFTIME =
      """
      import cftime, datetime, sys
      for case in sys.argv[1:]:
          value, units, calendar = case.split(";")
          time = cftime.num2date(int(value), units, calendar)
          try:
              print(datetime.datetime(*time.timetuple()[:6]).isoformat())
          except ValueError:
              print("null")
      """;

  @Test
  void randomUnitsAndCalendarsGiveCftimesDates() {
    Random random = new Random(3);
    List<String> calendars =
        List.of("standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day");
    List<Object> arguments = new ArrayList<>(List.of("-c", CFTIME));
    List<String> ours = new ArrayList<>();
    for (int trial = 0; trial < 1000; trial++) {
      int unit = random.nextInt(4);
      int year = List.of(1, 1500, 1850, 1900, 1970, 2000).get(random.nextInt(6));
      String units =
          String.format(
              Locale.ROOT,
              random.nextBoolean() ? "%s since %d-%d-%d%s" : "%s since %04d-%02d-%02d%s",
              List.of("days", "hours", "minutes", "seconds").get(unit),
              year,
              1 + random.nextInt(12),
              1 + random.nextInt(28),
              List.of("", " 12:00", " 06:30:15", "T00:00:00Z", " 00:00:0.0", " 03:00:00 -06:00")
                  .get(random.nextInt(6)));
      double perDay = new double[] {1, 24, 1440, 86_400}[unit];
      long value = (long) (perDay * 365 * (random.nextDouble(1550, 2100) - year));
      String calendar = calendars.get(random.nextInt(calendars.size()));
      arguments.add(value + ";" + units + ";" + calendar);
      ours.add(String.valueOf(CfTime.parse(units, calendar).at((double) value)));
    }
    assertThat(ours).isEqualTo(Programs.python("cftime", arguments.toArray()).lines().toList());
  }

  @ParameterizedTest
  @CsvSource({
    "days, 0.5 1.5, , 2000-01-01 2000-01-02",
    "hours, 0 6, , 2000-01-01T00:00:00 2000-01-01T06:00:00",
    "days, 0 31 60, , 2000-01 2000-02 2000-03",
    "days, 15.5 45, , 2000-01 2000-02",
    "days, 0 30 60, , 2000-01-01 2000-01-31 2000-03-01",
    "days, 1 2, 0 1 1 2, 2000-01-01 2000-01-02",
    "days, 1.5, 0.5 1.5, 2000-01-02",
    "days, 4 12, 0 8 8 16, 2000-01-01 2000-01-09",
    "days, 31, 0 31, 2000-01",
    "months, 0.5 13.5, , 2000-01 2001-02",
    "days, 0 9.97e36 2, , 2000-01-01 null 2000-01-03",
  })
  void stepsAreMonthsDaysOrTimesByTheirBoundsAndSpacing(
      String unit, String values, String bounds, String expected) {
    CfTime units = CfTime.parse(unit + " since 2000-01-01", "");
    assertThat(
            TimeAxis.of(units, numbers(values), bounds == null ? new double[0] : numbers(bounds)))
        .map(String::valueOf)
        .containsExactly(expected.split(" "));
  }

  @Test
  void terraCountsMonthsFromABareYear() {
    assertThat(CfTime.parse("months since 1970", "standard").at(605)).hasToString("2020-06");
    assertThat(CfTime.parse("days since 19700101", "")).isNull();
  }

  private static double[] numbers(String words) {
    return Arrays.stream(words.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
