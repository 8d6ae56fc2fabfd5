package org.shaplm.console;

import java.util.HashSet;
import java.util.Set;
import java.util.function.IntSupplier;
import org.shaplm.Internal;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.Words;
import org.shaplm.spark.Terminal;

/** Prints each group as it ends, and a sign of life during long waits. */
@Internal
public final class FitProgress {
  private static final double FIRST_SILENCE_SECONDS = 10;
  private static final double SEARCH_SILENCE_SECONDS = 3;
  private static final int MOST_WARNINGS = 20;

  private final Terminal terminal;
  private final long start = System.nanoTime();
  private final Set<String> warned = new HashSet<>();
  private int total;
  private int done;
  private double lastWord;
  private IntSupplier searches = () -> 0;
  private int mostSearches;
  private int searchesSaid;
  private double lastLook;

  public FitProgress(Terminal terminal) {
    this.terminal = terminal;
  }

  public void expect(int groups) {
    total = groups;
    lastWord = elapsed();
  }

  /** Has the ticks tell how many of the tests' searches have ended, of at most so many. */
  public void watchSearches(IntSupplier ended, int most) {
    searches = ended;
    mostSearches = most;
  }

  public void ended(Group group, GroupRecord record) {
    done++;
    lastWord = elapsed();
    String heading = (total > 1 ? "[" + done + "/" + total + "] " : "") + group.name() + ": ";
    if (!record.isFitted()) {
      if (total > 1) {
        terminal.detail(heading + "failed");
      }
      return;
    }
    terminal.detail(
        heading + record.printed().get(0) + "; " + Words.duration(record.number("seconds")));
    record.printed().stream().skip(1).forEach(line -> terminal.detail("  " + line));
    for (String warning : record.warnings()) {
      // A year of days would repeat one warning with other numbers in it.
      if (warned.size() < MOST_WARNINGS && warned.add(warning.replaceAll("\\b[\\d.,]+\\b", ""))) {
        terminal.warning(
            total > 1
                ? group.name() + ": " + warning + " (summary.csv lists each group's warnings.)"
                : warning);
      }
    }
  }

  public void tick() {
    double now = elapsed();
    if (now - Math.max(lastWord, lastLook) > Math.min(30, SEARCH_SILENCE_SECONDS + now / 10)) {
      lastLook = now;
      int ended = searches.getAsInt();
      if (ended > searchesSaid) {
        searchesSaid = ended;
        lastWord = now;
        terminal.progress("Testing: " + ended + " of at most " + mostSearches + " searches done.");
      }
    }
    if (now - lastWord > Math.min(60, FIRST_SILENCE_SECONDS + now / 10)) {
      lastWord = now;
      terminal.progress(
          "Still fitting after "
              + Words.duration(now)
              + (total > 1 ? "; " + done + " of " + total + " groups done." : "."));
    }
  }

  public double elapsed() {
    return (System.nanoTime() - start) / 1e9;
  }
}
