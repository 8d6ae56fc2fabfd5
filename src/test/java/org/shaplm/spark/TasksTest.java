package org.shaplm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.storage.BroadcastBlockId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.console.FitProgress;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.io.FitColumns;
import org.shaplm.io.SimulationFiles;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TableFormat;
import org.shaplm.model.FitOptions;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.Spool;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;

class TasksTest {
  private static final FitPlan PLAN =
      new FitPlan(
          new FitColumns("s1", "s2", false, "y", List.of("x1"), null, "site", "date"),
          null,
          FitOptions.builder().trees(2).build(),
          0,
          false,
          TableFormat.CSV,
          null);
  private static SparkRuntime runtime;

  @TempDir Path root;
  private final Storage storage = new Storage();

  @BeforeAll
  static void startSparkThatRetriesOnce() {
    runtime = new SparkRuntime("test", "local[2,2]");
  }

  @AfterAll
  static void stopSpark() {
    runtime.close();
  }

  @Test
  void trialsComeBackInOrderDespiteRetriesAndTheDesignIsReleased() throws InterruptedException {
    long design = runtime.context().broadcast("the one before").id() + 1;
    BroadcastBlockId block = new BroadcastBlockId(design, "");
    try (TrialRunner.Session<String> session =
        new SparkTrialRunner(runtime.context()).open("trial ")) {
      List<String> results =
          session.run(
              (text, index) -> {
                if (index % 2 == 0 && TaskContext.get().attemptNumber() == 0) {
                  throw new IllegalStateException("lost");
                }
                return text + index;
              },
              4);
      assertThat(results).containsExactly("trial 0", "trial 1", "trial 2", "trial 3");
      assertThat(SparkEnv.get().blockManager().getStatus(block).isDefined()).isTrue();
    }
    for (int wait = 0;
        wait < 600 && SparkEnv.get().blockManager().getStatus(block).isDefined();
        wait++) {
      Thread.sleep(50);
    }
    assertThat(SparkEnv.get().blockManager().getStatus(block).isDefined()).isFalse();
  }

  @Test
  void twinTasksLeaveOneWholeResult() {
    FitFolder folder = folder();
    Group group = spool(folder).get(0);
    IntStream.range(0, 3)
        .mapToObj(
            twin ->
                CompletableFuture.runAsync(
                    () -> GroupFit.run(folder, group, TrialRunner.sequential()),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    folder.commitFailure(group, GroupRecord.failed(group, "a late twin"));

    assertThat(folder.isComplete(group)).isTrue();
    assertThat(root.resolve("estimates/2020-01-01.csv")).content().hasLineCount(61);
    assertThat(storage.names(folder.scratch())).containsExactly("rows");
  }

  @Test
  void aGroupThatFailsWhileWritingLeavesNothing() {
    FitFolder folder = folder();
    Group group = spool(folder).get(0);
    assertThatThrownBy(
            () ->
                folder.commit(
                    group,
                    stage -> {
                      storage.writeText(Storage.join(stage, folder.estimates(group)), "half");
                      throw new IllegalStateException("killed");
                    }))
        .hasMessage("killed");
    assertThat(storage.names(root.toString())).containsExactly("input", "scratch");
  }

  @Test
  void aTaskThatKeepsFailingTakesNoOtherGroupWithIt() {
    FitFolder folder = folder();
    List<Group> groups = new ArrayList<>(spool(folder));
    groups.add(0, new Group("broken", "broken", 10, 0, "", new long[] {1 << 30, 8}));
    PrintWriter ignored = new PrintWriter(new StringWriter());
    new Scheduler(runtime, folder, new FitProgress(new Terminal(ignored, ignored, true)))
        .run(Schedule.GROUPS, groups);

    assertThat(groups.stream().map(folder::isComplete))
        .containsExactly(false, true, true, true, true);
    assertThat(folder.read(groups.get(0)).cause()).contains("EOFException");
  }

  @Test
  void aGroupTooBigForTheHeapIsRefusedWithItsNeed() {
    Group huge = new Group("2020-01-01", "2020-01-01", 500_000_000, 0, "", new long[0]);
    PrintWriter ignored = new PrintWriter(new StringWriter());
    Scheduler scheduler =
        new Scheduler(runtime, folder(), new FitProgress(new Terminal(ignored, ignored, true)));
    assertThatThrownBy(() -> scheduler.choose(Schedule.AUTO, List.of(huge)))
        .hasMessageMatching(".*500,000,000 rows.* GB.*-Xmx\\d+g.*");
  }

  @Test
  void theSpoolKeepsEachGroupsOrderAcrossRuns() {
    String path = root + "/rows";
    Map<String, long[]> runs =
        Spool.write(
            storage,
            path,
            spool -> {
              for (int i = 0; i < 30_000; i++) {
                spool.add("g" + i % 3, Spool.encode(new double[] {i}, "é".repeat(200)));
              }
            });
    assertThat(runs.get("g1").length).isGreaterThan(2);
    List<Integer> read = new ArrayList<>();
    Spool.read(
        storage,
        path,
        runs.get("g1"),
        rows -> {
          read.add((int) rows.getDouble());
          assertThat(Spool.readText(rows)).hasSize(200);
        });
    assertThat(read).isEqualTo(IntStream.range(0, 10_000).mapToObj(i -> 3 * i + 1).toList());
  }

  private FitFolder folder() {
    return new FitFolder(storage, root.toString(), root + "/scratch", PLAN, List.of());
  }

  private List<Group> spool(FitFolder folder) {
    new SimulationFiles(new Scenario(Layout.NONE, 60, 1, 10, Noise.GAUSSIAN), 4, 1, TableFormat.CSV)
        .write(storage, root + "/input");
    try (Table table =
        Table.open(storage, root + "/input/data.csv", TableDialect.DETECT, List.of())) {
      return FitInput.read(table, PLAN, storage, folder.spool(), null).groups();
    }
  }
}
