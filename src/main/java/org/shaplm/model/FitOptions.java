package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.fusion.Criterion;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.MeshSpec;

/** The settings of a fit. Immutable; whatever is left unset is chosen from the data. */
public final class FitOptions implements Serializable {
  /**
   * The name by which {@link Builder#smoothCovariates} and {@link Builder#clusteredCovariates} know
   * the intercept.
   *
   * @since 1.1
   */
  public static final String INTERCEPT = "intercept";

  private static final long serialVersionUID = 1L;

  private final Method method;
  private final Preset preset;
  private final int trees;
  private final long seed;
  private final Criterion trialCriterion;
  private final @Nullable Double lambda;
  private final @Nullable Double rho;
  private final @Nullable Integer degree;
  private final @Nullable Integer smoothness;
  private final @Nullable MeshSpec mesh;
  private final boolean center;
  private final String[] globalCovariates;
  private final String[] smoothCovariates;
  private final String[] clusteredCovariates;
  private final @Nullable Boolean barrier;
  private final @Nullable Criterion criterion;
  private final Kernel kernel;
  private final @Nullable Double bandwidth;

  private FitOptions(Builder builder) {
    method = builder.method;
    preset = builder.preset;
    trees = builder.trees;
    seed = builder.seed;
    trialCriterion = builder.trialCriterion;
    lambda = builder.lambda;
    rho = builder.rho;
    degree = builder.degree;
    smoothness = builder.smoothness;
    mesh = builder.mesh;
    center = builder.center;
    globalCovariates = builder.globalCovariates.toArray(String[]::new);
    smoothCovariates = builder.smoothCovariates.toArray(String[]::new);
    clusteredCovariates = builder.clusteredCovariates.toArray(String[]::new);
    barrier = builder.barrier;
    criterion = builder.criterion;
    kernel = builder.kernel;
    bandwidth = builder.bandwidth;
  }

  public static FitOptions defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return builder()
        .method(method)
        .preset(preset)
        .trees(trees)
        .seed(seed)
        .trialCriterion(trialCriterion)
        .lambda(lambda)
        .rho(rho)
        .degree(degree)
        .smoothness(smoothness)
        .mesh(mesh)
        .center(center)
        .globalCovariates(globalCovariates())
        .smoothCovariates(smoothCovariates())
        .clusteredCovariates(clusteredCovariates())
        .barrier(barrier)
        .criterion(criterion)
        .kernel(kernel)
        .bandwidth(bandwidth);
  }

  public Method method() {
    return method;
  }

  public Preset preset() {
    return preset;
  }

  public int trees() {
    return trees;
  }

  public long seed() {
    return seed;
  }

  public Criterion trialCriterion() {
    return trialCriterion;
  }

  public @Nullable Double lambda() {
    return lambda;
  }

  public @Nullable Double rho() {
    return rho;
  }

  public @Nullable Integer degree() {
    return degree;
  }

  public @Nullable Integer smoothness() {
    return smoothness;
  }

  public @Nullable MeshSpec mesh() {
    return mesh;
  }

  public boolean center() {
    return center;
  }

  public List<String> globalCovariates() {
    return List.of(globalCovariates);
  }

  public List<String> smoothCovariates() {
    return List.of(smoothCovariates);
  }

  public List<String> clusteredCovariates() {
    return List.of(clusteredCovariates);
  }

  public @Nullable Boolean barrier() {
    return barrier;
  }

  public @Nullable Criterion criterion() {
    return criterion;
  }

  /**
   * The most that a covariate's slope may do.
   *
   * @since 1.1
   */
  public CoefficientKind allowedKind(String covariate) {
    boolean global = globalCovariates().contains(covariate);
    return CoefficientKind.of(
        !global && !clusteredCovariates().contains(covariate),
        !global && !smoothCovariates().contains(covariate));
  }

  public Kernel kernel() {
    return kernel;
  }

  public @Nullable Double bandwidth() {
    return bandwidth;
  }

  /** Every setting as text, in a fixed order, for a model's provenance. */
  public Map<String, String> describe() {
    Map<String, String> text = new LinkedHashMap<>();
    text.put("method", word(method));
    text.put("preset", word(preset));
    text.put("trees", word(trees));
    text.put("seed", word(seed));
    text.put("trial-criterion", word(trialCriterion));
    text.put("lambda", word(lambda));
    text.put("rho", word(rho));
    text.put("degree", word(degree));
    text.put("smoothness", word(smoothness));
    text.put("mesh", describe(mesh));
    text.put("center", word(center));
    text.put("global-covariates", String.join(",", globalCovariates));
    text.put("kernel", word(kernel));
    text.put("bandwidth", word(bandwidth));
    text.put("smooth-covariates", String.join(",", smoothCovariates));
    text.put("clustered-covariates", String.join(",", clusteredCovariates));
    text.put("barrier", word(barrier));
    text.put("criterion", word(criterion));
    return Collections.unmodifiableMap(text);
  }

  private static String describe(@Nullable MeshSpec spec) {
    if (spec instanceof MeshSpec.Given given) {
      Mesh own = given.mesh();
      int[] hashes = {
        Arrays.hashCode(own.x()), Arrays.hashCode(own.y()), Arrays.hashCode(own.triangles())
      };
      return "own, " + own.triangleCount() + " triangles, checksum " + Arrays.hashCode(hashes);
    }
    if (spec instanceof MeshSpec.EdgeLength edge) {
      return "edges of " + edge.length();
    }
    return spec instanceof MeshSpec.Triangles about ? about.count() + " triangles" : "auto";
  }

  private static String word(@Nullable Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    return value == null ? "auto" : value.toString();
  }

  /** Collects settings; {@link #build} checks them. */
  public static final class Builder {
    private Method method = Method.SHAPLM;
    private Preset preset = Preset.AUTO;
    private int trees = 10;
    private long seed = 1;
    private Criterion trialCriterion = Criterion.AIC;
    private @Nullable Double lambda;
    private @Nullable Double rho;
    private @Nullable Integer degree;
    private @Nullable Integer smoothness;
    private @Nullable MeshSpec mesh;
    private boolean center;
    private List<String> globalCovariates = List.of();
    private List<String> smoothCovariates = List.of();
    private List<String> clusteredCovariates = List.of();
    private @Nullable Boolean barrier;
    private @Nullable Criterion criterion;
    private Kernel kernel = Kernel.BISQUARE;
    private @Nullable Double bandwidth;

    private Builder() {}

    public Builder method(Method value) {
      method = value;
      return this;
    }

    /** Applies to {@link Method#SHAPLM}; PSCCM always takes the paper's steps. */
    public Builder preset(Preset value) {
      preset = value;
      return this;
    }

    /** Q, the trials in a round. At 0 the Euclidean minimum spanning tree is used alone. */
    public Builder trees(int value) {
      trees = value;
      return this;
    }

    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** What picks lambda in the trials of the paper's steps. */
    public Builder trialCriterion(Criterion value) {
      trialCriterion = value;
      return this;
    }

    /** Fixes lambda of the final fit, on the scale that a fit reports. */
    public Builder lambda(@Nullable Double value) {
      lambda = value;
      return this;
    }

    /** Fixes rho, on the scale that a fit reports. */
    public Builder rho(@Nullable Double value) {
      rho = value;
      return this;
    }

    /** Giving a degree or a smoothness selects the whole space of such splines. */
    public Builder degree(@Nullable Integer value) {
      degree = value;
      return this;
    }

    /** The number of continuous derivatives. */
    public Builder smoothness(@Nullable Integer value) {
      smoothness = value;
      return this;
    }

    /** By default the mesh is sized to the data. */
    public Builder mesh(@Nullable MeshSpec value) {
      mesh = value;
      return this;
    }

    /** Subtracts each covariate's mean, so that regressions meet there across a boundary. */
    public Builder center(boolean value) {
      center = value;
      return this;
    }

    /** The covariates that have one slope everywhere. */
    public Builder globalCovariates(List<String> value) {
      globalCovariates = value;
      return this;
    }

    /**
     * The covariates whose slopes drift and never jump, under {@link Preset#AUTO}. {@link
     * #INTERCEPT} among them forbids the intercept's own clusters.
     *
     * @since 1.1
     */
    public Builder smoothCovariates(List<String> value) {
      smoothCovariates = value;
      return this;
    }

    /**
     * The covariates whose slopes may jump and never drift. {@link #INTERCEPT} among them has the
     * intercept's own clusters sought even if no slope may jump.
     *
     * @since 1.1
     */
    public Builder clusteredCovariates(List<String> value) {
      clusteredCovariates = value;
      return this;
    }

    /**
     * Whether an outline's holes and bays stop the fields of {@link Preset#AUTO}. By default the
     * data decide. With false, the outline takes no part in the fit, and only says what lies
     * outside.
     *
     * @since 1.1
     */
    public Builder barrier(@Nullable Boolean value) {
      barrier = value;
      return this;
    }

    /**
     * What picks lambda in the last fit of the paper's steps; by default mBIC.
     *
     * @since 1.1
     */
    public Builder criterion(@Nullable Criterion value) {
      criterion = value;
      return this;
    }

    public Builder kernel(Kernel value) {
      kernel = value;
      return this;
    }

    /** Fixes GWR's bandwidth; see {@link Kernel}. */
    public Builder bandwidth(@Nullable Double value) {
      bandwidth = value;
      return this;
    }

    public FitOptions build() {
      FitOptions options = new FitOptions(this);
      FitOptionChecks.check(options);
      return options;
    }
  }
}
