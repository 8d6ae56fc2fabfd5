package org.shaplm.spark.ml;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable$;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.fusion.Criterion;
import org.shaplm.geometry.MeshSpec;
import org.shaplm.io.SavedModel;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Kernel;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;

/**
 * Fits SHAPLM, or one of the methods that it is compared with, to a DataFrame. One group at a time
 * comes to the driver, and its tree fits run as tasks. Parameters mean what the options of {@code
 * shaplm fit} do.
 */
public final class ShaplmRegression extends Estimator<ShaplmModel>
    implements ColumnParams<ShaplmRegression>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public ShaplmRegression() {
    this(Identifiable$.MODULE$.randomUID("shaplm"));
  }

  public ShaplmRegression(String uid) {
    this.uid = uid;
    FitOptions defaults = FitOptions.defaults();
    StageInput.setDefaults(this);
    setDefault(labelCol(), "label");
    setDefault(method(), "shaplm");
    // A saved stage holds its defaults, so one of release 1.0 still reads "refined".
    setDefault(preset(), "auto");
    setDefault(kernel(), "bisquare");
    setDefault(trees(), defaults.trees());
    setDefault(seed(), defaults.seed());
    setDefault(center(), defaults.center());
    setDefault(test(), false);
    setDefault(splits(), Significance.SPLITS);
    setDefault(globalCovariates(), new String[0]);
    setDefault(smoothCovariates(), new String[0]);
    setDefault(clusteredCovariates(), new String[0]);
  }

  public static MLReader<ShaplmRegression> read() {
    return new DefaultParamsReader<>();
  }

  public static ShaplmRegression load(String path) {
    return read().load(path);
  }

  @Override
  public ShaplmModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    FrameFit fit = new FrameFit(this, dataset);
    List<SavedModel> models = fit.models();
    ShaplmModel model = new ShaplmModel(uid, models, fit.inference());
    return copyValues(model, ParamMap.empty()).setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StageInput input = new StageInput(this, schema);
    input.number(getOrDefault(labelCol()));
    return input.withPrediction();
  }

  @Override
  public ShaplmRegression copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public ShaplmRegression self() {
    return this;
  }

  public Param<String> labelCol() {
    return new Param<>(uid, "labelCol", "the response");
  }

  public ShaplmRegression setLabelCol(String value) {
    return with(labelCol(), value);
  }

  public Param<String> weightCol() {
    return new Param<>(uid, "weightCol", "relative weights of the rows");
  }

  public ShaplmRegression setWeightCol(String value) {
    return with(weightCol(), value);
  }

  public Param<String> boundary() {
    return new Param<>(uid, "boundary", "the path of the domain's outline");
  }

  public ShaplmRegression setBoundary(String value) {
    return with(boundary(), value);
  }

  public Param<String> method() {
    return new Param<>(uid, "method", "shaplm, psccm, graph-lasso or gwr");
  }

  public ShaplmRegression setMethod(String value) {
    return with(method(), value);
  }

  public Param<String> preset() {
    return new Param<>(uid, "preset", "auto, refined or paper");
  }

  public ShaplmRegression setPreset(String value) {
    return with(preset(), value);
  }

  public IntParam trees() {
    return new IntParam(uid, "trees", "random trees in a round");
  }

  public ShaplmRegression setTrees(int value) {
    return with(trees(), value);
  }

  public LongParam seed() {
    return new LongParam(uid, "seed", "the seed of all that is random");
  }

  public ShaplmRegression setSeed(long value) {
    return with(seed(), value);
  }

  public BooleanParam center() {
    return new BooleanParam(uid, "center", "whether to subtract each covariate's mean");
  }

  public ShaplmRegression setCenter(boolean value) {
    return with(center(), value);
  }

  public StringArrayParam globalCovariates() {
    return new StringArrayParam(this, "globalCovariates", "covariates with one slope everywhere");
  }

  public ShaplmRegression setGlobalCovariates(String... value) {
    return with(globalCovariates(), value.clone());
  }

  public StringArrayParam smoothCovariates() {
    return new StringArrayParam(this, "smoothCovariates", "covariates whose slopes never jump");
  }

  public ShaplmRegression setSmoothCovariates(String... value) {
    return with(smoothCovariates(), value.clone());
  }

  public StringArrayParam clusteredCovariates() {
    return new StringArrayParam(this, "clusteredCovariates", "covariates whose slopes never drift");
  }

  public ShaplmRegression setClusteredCovariates(String... value) {
    return with(clusteredCovariates(), value.clone());
  }

  public BooleanParam barrier() {
    return new BooleanParam(uid, "barrier", "whether holes and bays stop fields; false only clips");
  }

  public ShaplmRegression setBarrier(boolean value) {
    return with(barrier(), value);
  }

  public Param<String> criterion() {
    return new Param<>(uid, "criterion", "mbic, bic or aic, for psccm and the paper preset");
  }

  public ShaplmRegression setCriterion(String value) {
    return with(criterion(), value);
  }

  public DoubleParam lambda() {
    return new DoubleParam(uid, "lambda", "fixes the fusion penalty");
  }

  public ShaplmRegression setLambda(double value) {
    return with(lambda(), value);
  }

  public DoubleParam rho() {
    return new DoubleParam(uid, "rho", "fixes the roughness penalty");
  }

  public ShaplmRegression setRho(double value) {
    return with(rho(), value);
  }

  public IntParam triangles() {
    return new IntParam(uid, "triangles", "the rough number of the mesh's triangles");
  }

  public ShaplmRegression setTriangles(int value) {
    return with(triangles(), value);
  }

  public Param<String> kernel() {
    return new Param<>(uid, "kernel", "GWR's kernel: bisquare or gaussian");
  }

  public ShaplmRegression setKernel(String value) {
    return with(kernel(), value);
  }

  public DoubleParam bandwidth() {
    return new DoubleParam(uid, "bandwidth", "fixes GWR's bandwidth");
  }

  public ShaplmRegression setBandwidth(double value) {
    return with(bandwidth(), value);
  }

  /**
   * With it, the model has each group's {@link ShaplmModel#inference}.
   *
   * @since 1.1
   */
  public BooleanParam test() {
    return new BooleanParam(uid, "test", "whether to test the slopes and their clusters");
  }

  public ShaplmRegression setTest(boolean value) {
    return with(test(), value);
  }

  public IntParam splits() {
    return new IntParam(uid, "splits", "how often a test searches two thirds of the sites");
  }

  public ShaplmRegression setSplits(int value) {
    return with(splits(), value);
  }

  FitOptions options() {
    String criterion = given(criterion());
    return FitOptions.builder()
        .method(StageInput.constant(Method.class, getOrDefault(method())))
        .preset(StageInput.constant(Preset.class, getOrDefault(preset())))
        .kernel(StageInput.constant(Kernel.class, getOrDefault(kernel())))
        .trees((Integer) getOrDefault(trees()))
        .seed((Long) getOrDefault(seed()))
        .center((Boolean) getOrDefault(center()))
        .globalCovariates(List.of(getOrDefault(globalCovariates())))
        .smoothCovariates(List.of(getOrDefault(smoothCovariates())))
        .clusteredCovariates(List.of(getOrDefault(clusteredCovariates())))
        .barrier((Boolean) given(barrier()))
        .criterion(criterion == null ? null : StageInput.constant(Criterion.class, criterion))
        .lambda((Double) given(lambda()))
        .rho((Double) given(rho()))
        .bandwidth((Double) given(bandwidth()))
        .mesh(given(triangles()) instanceof Integer count ? new MeshSpec.Triangles(count) : null)
        .build();
  }

  <T> @Nullable T given(Param<T> param) {
    return isSet(param) ? getOrDefault(param) : null;
  }

  private <T> ShaplmRegression with(Param<T> param, T value) {
    set(param, value);
    return this;
  }
}
