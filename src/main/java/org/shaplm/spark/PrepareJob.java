package org.shaplm.spark;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.TableFormat;
import org.shaplm.io.TableWriter;
import org.shaplm.io.raster.Samples;
import org.shaplm.io.station.Dropped;
import org.shaplm.io.station.RasterJoin;
import org.shaplm.io.station.RowBatches;
import org.shaplm.io.station.Selection;
import org.shaplm.io.station.StationRow;
import org.shaplm.io.station.StationSource;
import org.shaplm.output.Words;
import scala.Tuple2;

/**
 * Makes the table for fit. Tasks read the stations' files, a shuffle gathers each date, and tasks
 * sample that date's rasters and write its rows. The table appears whole, once all have ended.
 */
@Internal
public final class PrepareJob {
  private static final String DROPPED = "dropped.csv";

  /** A partition's rows stay in memory until they spill, so small partitions are quicker. */
  private static final int PARTITIONS_PER_CORE = 16;

  /** The days that one task takes from a cube in a row, since its chunks often span many. */
  private static final int RUN_OF_DAYS = 32;

  private PrepareJob() {}

  /**
   * What was written.
   *
   * @param emptyDays the dates whose every row lacked a raster value
   * @param ranges the values written of each raster
   * @param fills of each raster, the stored values that were written though they look like fill
   * @param monthly whether the dates are months
   */
  public record Result(
      String table,
      long rows,
      int days,
      List<String> emptyDays,
      SortedMap<String, Long> dropped,
      List<DoubleSummaryStatistics> ranges,
      List<List<FillCodes.Suspect>> fills,
      boolean monthly) {
    public Result(
        String table,
        long rows,
        int days,
        List<String> emptyDays,
        SortedMap<String, Long> dropped,
        List<DoubleSummaryStatistics> ranges) {
      this(
          table,
          rows,
          days,
          emptyDays,
          dropped,
          ranges,
          Collections.nCopies(ranges.size(), List.of()),
          false);
    }
  }

  private record Range(long count, double min, double max, double sum, FillCodes fills)
      implements Serializable {}

  private record DayResult(String day, int rows, Dropped dropped, List<Range> ranges)
      implements Serializable {}

  public static Result run(
      SparkRuntime spark,
      RasterJoin join,
      Selection selection,
      TableFormat format,
      OutputFolder output,
      Terminal terminal) {
    JavaSparkContext context = spark.context();
    try (Scratch scratch = new Scratch(spark.storage(), output.destination(), "prepare")) {
      Work work =
          new Work(spark.storage(), join, selection, format, Storage.join(scratch.path(), "days"));
      Broadcast<Work> shared = context.broadcast(work);
      try {
        CollectionAccumulator<Tuple2<Integer, Dropped>> unread =
            context.sc().collectionAccumulator();
        List<DayResult> days = new ArrayList<>(writeDays(context, shared, unread, terminal));
        days.sort(Comparator.comparing(DayResult::day));
        List<CalendarTime> times =
            days.stream()
                .map(day -> CalendarTime.parse(day.day()))
                .filter(Objects::nonNull)
                .toList();
        join.rasters().forEach(raster -> raster.warningsFor(times).forEach(terminal::warning));
        return publish(work, days, total(unread.value(), days), output);
      } finally {
        SparkTrialRunner.release(context, shared);
      }
    }
  }

  private static List<DayResult> writeDays(
      JavaSparkContext context,
      Broadcast<Work> work,
      CollectionAccumulator<Tuple2<Integer, Dropped>> unread,
      Terminal terminal) {
    int parts = work.value().join().source().parts();
    int partitions = PARTITIONS_PER_CORE * context.defaultParallelism();
    boolean stacks = work.value().join().rasters().stream().anyMatch(r -> r.files().hasStacks());
    int run = stacks ? RUN_OF_DAYS : 1;
    LongAccumulator done = context.sc().longAccumulator();
    JavaRDD<DayResult> days =
        context
            .parallelize(IntStream.range(0, parts).boxed().toList(), Math.min(parts, partitions))
            .flatMapToPair(part -> work.value().read(part, unread))
            .repartitionAndSortWithinPartitions(new DayPartitioner(partitions, run))
            .mapPartitions(batches -> work.value().writeAll(batches, done).iterator());
    return Waiting.collect(
        days,
        () ->
            terminal.progress(
                done.isZero()
                    ? "Reading the stations..."
                    : "Sampled " + Words.count(done.value(), "day") + "..."));
  }

  private static Dropped total(List<Tuple2<Integer, Dropped>> parts, List<DayResult> days) {
    Dropped total = new Dropped();
    // A part that was read twice, after an executor was lost, reports twice.
    Set<Integer> seen = new HashSet<>();
    for (Tuple2<Integer, Dropped> part : parts) {
      if (seen.add(part._1())) {
        total.addAll(part._2());
      }
    }
    days.forEach(day -> total.addAll(day.dropped()));
    return total;
  }

  private static Result publish(
      Work work, List<DayResult> days, Dropped dropped, OutputFolder output) {
    List<String> written = days.stream().filter(day -> day.rows() > 0).map(DayResult::day).toList();
    if (written.isEmpty()) {
      throw new InputException(
          "No row is left. Dropped: "
              + dropped.byReason()
              + ". Check the element, the dates, and that the coordinates are not swapped and agree"
              + " with the boundary's. A raster that holds on every date, whatever it is dated,"
              + " takes --static.");
    }
    String table = "table" + work.format().extension();
    output.reserve(List.of(table, DROPPED));
    work.storage().write(output.path(DROPPED), dropped::writeCsv);
    work.gather(written, output.path(table));
    return new Result(
        Storage.join(output.destination(), table),
        days.stream().mapToLong(DayResult::rows).sum(),
        written.size(),
        days.stream().filter(day -> day.rows() == 0).map(DayResult::day).toList(),
        dropped.byReason(),
        IntStream.range(0, work.join().rasters().size())
            .mapToObj(raster -> range(days, raster))
            .toList(),
        IntStream.range(0, work.join().rasters().size())
            .mapToObj(raster -> fills(days, raster))
            .toList(),
        written.get(0).matches("\\d{4}-\\d\\d"));
  }

  private static List<FillCodes.Suspect> fills(List<DayResult> days, int raster) {
    FillCodes all = new FillCodes();
    days.forEach(day -> all.addAll(day.ranges().get(raster).fills()));
    return all.suspects();
  }

  private static DoubleSummaryStatistics range(List<DayResult> days, int raster) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (DayResult day : days) {
      Range range = day.ranges().get(raster);
      all.combine(
          new DoubleSummaryStatistics(range.count(), range.min(), range.max(), range.sum()));
    }
    return all;
  }

  private record Work(
      Storage storage, RasterJoin join, Selection selection, TableFormat format, String staging)
      implements Serializable {

    Iterator<Tuple2<String, byte[]>> read(
        int part, CollectionAccumulator<Tuple2<Integer, Dropped>> unread) {
      Dropped dropped = new Dropped();
      StationSource.Cursor cursor = join.source().open(part, storage, selection, dropped);
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> cursor.close());
      return Stream.generate(new RowBatches(cursor::next)::next)
          .takeWhile(
              batch -> {
                // A task may read thousands of station files, so each is closed at its end.
                if (batch == null) {
                  cursor.close();
                  unread.add(new Tuple2<>(part, dropped));
                }
                return batch != null;
              })
          .map(batch -> new Tuple2<>(batch.period(), batch.rows()))
          .iterator();
    }

    /** The batches come sorted by day. */
    List<DayResult> writeAll(Iterator<Tuple2<String, byte[]>> batches, LongAccumulator done) {
      List<DayResult> days = new ArrayList<>();
      Tuple2<String, byte[]> batch = batches.hasNext() ? batches.next() : null;
      while (batch != null) {
        String day = batch._1();
        List<StationRow> rows = new ArrayList<>();
        while (batch != null && batch._1().equals(day)) {
          RowBatches.unpack(batch._2(), rows);
          batch = batches.hasNext() ? batches.next() : null;
        }
        days.add(write(day, rows));
        done.add(1);
      }
      return days;
    }

    private DayResult write(String name, Iterable<StationRow> rows) {
      Dropped dropped = new Dropped();
      RasterJoin.Day day = join.join(rows, storage, dropped);
      if (!day.kept().isEmpty()) {
        storage.write(
            part(name),
            out -> {
              try (TableWriter table =
                  format == TableFormat.CSV
                      ? new CsvWriter(out, List.of())
                      : format.open(out, join.columns())) {
                day.writeTo(table);
              }
            });
      }
      List<Range> ranges = new ArrayList<>();
      for (Samples samples : day.samples()) {
        DoubleSummaryStatistics values =
            day.kept().stream()
                .mapToDouble(samples::value)
                .filter(Double::isFinite)
                .summaryStatistics();
        ranges.add(
            new Range(
                values.getCount(),
                values.getMin(),
                values.getMax(),
                values.getSum(),
                day.fills(ranges.size())));
      }
      return new DayResult(name, day.kept().size(), dropped, ranges);
    }

    /** CSV becomes one file; Parquet stays a folder with a file per day, as its readers expect. */
    void gather(List<String> days, String table) {
      if (format == TableFormat.PARQUET) {
        storage.move(staging, table);
        return;
      }
      storage.write(
          table,
          out -> {
            ByteArrayOutputStream header = new ByteArrayOutputStream();
            new CsvWriter(header, join.columns().stream().map(Column::name).toList()).close();
            header.writeTo(out);
            for (String day : days) {
              try (InputStream in = storage.open(part(day))) {
                in.transferTo(out);
              }
            }
          });
    }

    private String part(String day) {
      return Storage.join(staging, day + format.extension());
    }
  }
}
