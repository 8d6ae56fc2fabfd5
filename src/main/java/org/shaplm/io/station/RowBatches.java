package org.shaplm.io.station;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;

/**
 * Packs rows into runs of bytes, each of one month or day. Sent one by one as Java objects, a
 * year's rows take longer to gather than their rasters take to read.
 */
@Internal
public final class RowBatches {
  private static final int MAX_HELD_BYTES = 16 << 20;
  private static final int ABSENT = Integer.MIN_VALUE;
  private static final int NUMBER = -1;
  private static final List<CalendarTime.Precision> PRECISIONS =
      List.of(CalendarTime.Precision.values());

  /** Some rows of one {@link StationRow#period}. */
  public record Batch(String period, byte[] rows) {}

  private final Supplier<@Nullable StationRow> source;
  private final Deque<Batch> ready = new ArrayDeque<>();
  private ByteBuffer scratch = ByteBuffer.allocate(1 << 10);
  private boolean ended;

  /** The source gives null at its end, and is not asked again. */
  public RowBatches(Supplier<@Nullable StationRow> source) {
    this.source = source;
  }

  /** Null at the end. */
  public @Nullable Batch next() {
    if (ready.isEmpty() && !ended) {
      fill();
    }
    return ready.poll();
  }

  private void fill() {
    Map<@Nullable CalendarTime, ByteArrayOutputStream> batches = new HashMap<>();
    for (int held = 0; held < MAX_HELD_BYTES; held += scratch.position()) {
      StationRow row = source.get();
      if (row == null) {
        ended = true;
        break;
      }
      pack(row);
      CalendarTime time = row.time();
      batches
          .computeIfAbsent(
              time == null ? null : time.wholeDay(), unused -> new ByteArrayOutputStream())
          .write(scratch.array(), 0, scratch.position());
    }
    batches.forEach(
        (time, rows) -> ready.add(new Batch(StationRow.period(time), rows.toByteArray())));
  }

  private void pack(StationRow row) {
    scratch.clear();
    LocalDate date = row.date();
    scratch.putInt(date == null ? ABSENT : Math.toIntExact(date.toEpochDay()));
    scratch.putDouble(row.x()).putDouble(row.y()).putLong(row.order());
    CalendarTime exact = row.exact();
    scratch.put((byte) (exact == null ? -1 : PRECISIONS.indexOf(exact.precision())));
    if (exact != null) {
      scratch.putInt(Math.toIntExact(exact.date().toEpochDay()));
      scratch.putLong(exact.start().toLocalTime().toNanoOfDay());
      scratch.putInt(exact.offset() == null ? ABSENT : exact.offset().getTotalSeconds());
    }
    scratch.putInt(row.cells().length);
    packCell(row.key());
    for (Object cell : row.cells()) {
      packCell(cell);
    }
  }

  private void packCell(@Nullable Object cell) {
    byte[] text = cell instanceof String given ? given.getBytes(StandardCharsets.UTF_8) : null;
    int room = Integer.BYTES + (text == null ? Double.BYTES : text.length);
    if (scratch.remaining() < room) {
      scratch = ByteBuffer.allocate(2 * (scratch.capacity() + room)).put(scratch.flip());
    }
    if (text != null) {
      scratch.putInt(text.length).put(text);
    } else if (cell instanceof Double number) {
      scratch.putInt(NUMBER).putDouble(number);
    } else {
      scratch.putInt(ABSENT);
    }
  }

  /** Adds the rows of a batch to a list. */
  public static void unpack(byte[] batch, List<StationRow> rows) {
    ByteBuffer in = ByteBuffer.wrap(batch);
    while (in.hasRemaining()) {
      int day = in.getInt();
      double x = in.getDouble();
      double y = in.getDouble();
      long order = in.getLong();
      int precision = in.get();
      CalendarTime exact = null;
      if (precision >= 0) {
        LocalDateTime start =
            LocalDate.ofEpochDay(in.getInt()).atTime(LocalTime.ofNanoOfDay(in.getLong()));
        int offset = in.getInt();
        exact =
            new CalendarTime(
                start,
                PRECISIONS.get(precision),
                offset == ABSENT ? null : ZoneOffset.ofTotalSeconds(offset));
      }
      @Nullable Object[] cells = new Object[in.getInt()];
      String key = String.valueOf(unpackCell(in));
      for (int k = 0; k < cells.length; k++) {
        cells[k] = unpackCell(in);
      }
      LocalDate date = day == ABSENT ? null : LocalDate.ofEpochDay(day);
      rows.add(new StationRow(date, x, y, key, order, cells, exact));
    }
  }

  private static @Nullable Object unpackCell(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0) {
      return length == NUMBER ? in.getDouble() : null;
    }
    in.position(in.position() + length);
    return new String(
        in.array(), in.arrayOffset() + in.position() - length, length, StandardCharsets.UTF_8);
  }
}
