package org.shaplm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.Estimators;
import org.shaplm.fusion.Criterion;
import org.shaplm.geometry.MeshSpec;
import org.shaplm.io.FitColumns;
import org.shaplm.io.MeshTables;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Kernel;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;
import picocli.CommandLine.Option;

/** The estimator's settings, with {@link FitOptions}'s defaults. */
final class ModelOptions {
  private static final FitOptions DEFAULTS = FitOptions.defaults();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "shaplm (default), psccm, graph-lasso or gwr.")
  Method method = DEFAULTS.method();

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "auto (default): each slope is constant, smooth, clustered or both; refined: clusters"
              + " alone, the default of release 1.0; paper: the paper's own steps.")
  Preset preset = DEFAULTS.preset();

  @Option(
      names = "--trees",
      paramLabel = "Q",
      description = "Random trees in a round; 0 for the Euclidean tree. Default: ${DEFAULT-VALUE}.")
  int trees = DEFAULTS.trees();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of all that is random. Default: ${DEFAULT-VALUE}.")
  long seed = DEFAULTS.seed();

  @Option(
      names = {"--global", "--global-covariates"},
      paramLabel = "COL",
      split = ",",
      description = "Covariates that have one slope everywhere.")
  List<String> global = new ArrayList<>();

  @Option(
      names = {"--smooth", "--smooth-covariates"},
      paramLabel = "COL",
      split = ",",
      description = "Covariates whose slopes never jump. May include the word intercept.")
  List<String> smooth = new ArrayList<>();

  @Option(
      names = {"--clustered", "--clustered-covariates"},
      paramLabel = "COL",
      split = ",",
      description = "Covariates whose slopes never drift. May include the word intercept.")
  List<String> clustered = new ArrayList<>();

  @Option(
      names = "--barrier",
      description = "The outline's holes and bays stop smooth effects. Default: the data decide.")
  boolean barrier;

  @Option(
      names = "--no-barrier",
      description = "The outline only clips the results, as a political border should.")
  boolean noBarrier;

  @Option(
      names = "--center",
      description = "Subtract each covariate's mean, as kelvin needs except under auto.")
  boolean center;

  @Option(
      names = "--criterion",
      paramLabel = "NAME",
      description = "mbic (default), bic or aic: picks the last lambda under psccm and paper.")
  @Nullable Criterion criterion;

  @Option(
      names = "--trial-criterion",
      paramLabel = "NAME",
      description =
          "mbic, bic or aic: picks lambda in the paper's trials. Default: ${DEFAULT-VALUE}.")
  Criterion trialCriterion = DEFAULTS.trialCriterion();

  @Option(
      names = "--lambda",
      paramLabel = "X",
      description = "Fix the fusion penalty, as a fit reports it.")
  @Nullable Double lambda;

  @Option(
      names = "--rho",
      paramLabel = "X",
      description = "Fix the roughness penalty, as a fit reports it.")
  @Nullable Double rho;

  @Option(names = "--degree", paramLabel = "D", description = "The spline's degree.")
  @Nullable Integer degree;

  @Option(
      names = "--smoothness",
      paramLabel = "R",
      description = "The spline's number of continuous derivatives.")
  @Nullable Integer smoothness;

  @Option(
      names = "--triangles",
      paramLabel = "N",
      description = "Mesh with about N triangles. Default: sized to the data.")
  @Nullable Integer triangles;

  @Option(
      names = "--mesh-edge",
      paramLabel = "LENGTH",
      description = "Mesh with edges about this long, in coordinate units, or km with --lonlat.")
  @Nullable Double edge;

  @Option(
      names = "--mesh-vertices",
      paramLabel = "PATH",
      description = "Your own mesh: a table of its vertices' coordinates.")
  @Nullable String vertexTable;

  @Option(
      names = "--mesh-triangles",
      paramLabel = "PATH",
      description = "Your own mesh: a table of three vertex numbers per triangle.")
  @Nullable String triangleTable;

  @Option(
      names = "--kernel",
      paramLabel = "NAME",
      description = "For gwr: bisquare (adaptive; default) or gaussian (fixed).")
  Kernel kernel = DEFAULTS.kernel();

  @Option(
      names = "--bandwidth",
      paramLabel = "X",
      description = "For gwr: neighbours, or a distance with gaussian. Default: by AICc.")
  @Nullable Double bandwidth;

  /** The columns that are given a kind, which makes them covariates. */
  List<String> withKinds() {
    return Stream.concat(
            global.stream(),
            Stream.concat(smooth.stream(), clustered.stream()).filter(name -> !isIntercept(name)))
        .distinct()
        .toList();
  }

  private static boolean isIntercept(String name) {
    return name.strip().equalsIgnoreCase(FitOptions.INTERCEPT);
  }

  /** As the covariates are spelt. */
  private static List<String> spelt(List<String> names, FitColumns columns) {
    return names.stream()
        .map(
            name ->
                Objects.requireNonNullElse(
                    columns.covariate(name), isIntercept(name) ? FitOptions.INTERCEPT : name))
        .distinct()
        .toList();
  }

  FitOptions build(Storage storage, FitColumns columns, TableDialect dialect) {
    if (barrier && noBarrier) {
      throw new InputException("Give --barrier or --no-barrier, not both.");
    }
    return FitOptions.builder()
        .method(method)
        .preset(preset)
        .trees(trees)
        .seed(seed)
        .globalCovariates(spelt(global, columns))
        .smoothCovariates(spelt(smooth, columns))
        .clusteredCovariates(spelt(clustered, columns))
        .barrier((barrier || noBarrier) ? barrier : null)
        .criterion(criterion)
        .center(center)
        .trialCriterion(trialCriterion)
        .lambda(lambda)
        .rho(rho)
        .degree(degree)
        .smoothness(smoothness)
        .mesh(mesh(storage, columns, dialect))
        .kernel(kernel)
        .bandwidth(bandwidth)
        .build();
  }

  /** The options that the chosen method and preset have no use for. */
  List<String> unused() {
    Estimator estimator = Estimators.of(FitOptions.builder().method(method).preset(preset).build());
    return estimator.ignoredSettings().stream()
        .flatMap(
            name ->
                switch (name) {
                  case "mesh" -> Stream.of("triangles", "mesh-edge", "mesh-vertices");
                  case "clustered-covariates" -> Stream.of("clustered");
                  default -> Stream.of(name);
                })
        .map(name -> "--" + name)
        .sorted()
        .toList();
  }

  private @Nullable MeshSpec mesh(Storage storage, FitColumns columns, TableDialect dialect) {
    if (Stream.of(triangles, edge, vertexTable).filter(Objects::nonNull).count() > 1) {
      throw new InputException("Give only one of --triangles, --mesh-edge and --mesh-vertices.");
    }
    if (vertexTable != null && triangleTable != null) {
      return new MeshSpec.Given(
          MeshTables.read(
              storage, vertexTable, triangleTable, dialect, List.of(columns.x(), columns.y())));
    }
    if (vertexTable != null || triangleTable != null) {
      throw new InputException("Your own mesh needs both --mesh-vertices and --mesh-triangles.");
    }
    if (edge != null) {
      return new MeshSpec.EdgeLength(edge);
    }
    return triangles == null ? null : new MeshSpec.Triangles(triangles);
  }
}
