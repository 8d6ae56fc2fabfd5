package org.shaplm;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.shaplm.spark.FitPlan;
import org.shaplm.spark.PredictPlan;
import org.shaplm.spark.Terminal;

class ArchitectureTest {
  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "linalg",
          "geometry",
          "spline",
          "fusion",
          "field",
          "model",
          "estimate",
          "simulation",
          "io",
          "report",
          "output",
          "console",
          "spark",
          "cli");

  /** Plain values that the release put in {@code spark}, where they must stay. */
  private static final DescribedPredicate<JavaClass> PLANS_AND_TERMINAL =
      belongToAnyOf(FitPlan.class, PredictPlan.class, Terminal.class);

  /** What users' programs may use, beside the root package, {@code model} and {@code spark.ml}. */
  private static final List<String> FOR_USERS =
      List.of(
          "geometry.Domain",
          "geometry.Mesh",
          "geometry.MeshSpec",
          "geometry.Outline",
          "geometry.Plane",
          "geometry.Points",
          "spline.Spline",
          "fusion.Criterion",
          "estimate.CrossValidation",
          "estimate.Estimators",
          "estimate.TrialRunner",
          "estimate.inference.Significance",
          "estimate.pool.Day",
          "estimate.pool.Period",
          "estimate.pool.PooledFit",
          "estimate.pool.Pooling",
          "estimate.pool.Station",
          "io.FitColumns",
          "io.GeoJsonOutline",
          "io.ModelFolder",
          "io.SavedModel",
          "io.Storage",
          "spark.SparkTrialRunner",
          "cli.Main");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.shaplm");

  @Test
  void everyClassIsInALayer() {
    String[] known =
        Stream.concat(Stream.of("org.shaplm"), Stream.of(packages(LAYERS))).toArray(String[]::new);
    classes().should().resideInAnyPackage(known).check(PRODUCT);
  }

  @Test
  void packagesDependInOneDirection() {
    for (int i = 0; i < LAYERS.size(); i++) {
      String[] later = packages(LAYERS.subList(i, LAYERS.size()));
      DescribedPredicate<JavaClass> barred = resideInAnyPackage(later);
      noClasses()
          .that()
          .resideOutsideOfPackages(later)
          .should()
          .dependOnClassesThat(
              i > LAYERS.indexOf("output") ? barred.and(not(PLANS_AND_TERMINAL)) : barred)
          .check(PRODUCT);
    }
  }

  @Test
  void theCoreKnowsNothingOfHadoopOrFiles() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(LAYERS.subList(LAYERS.indexOf("io"), LAYERS.size())))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "(org\\.apache\\.hadoop\\.|java\\.nio\\.file\\.|java\\.io\\.(RandomAccess)?File).*")
        .check(PRODUCT);
  }

  @Test
  void onlyJobsAndCommandsUseSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of("spark", "cli")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(PRODUCT);
  }

  @Test
  void aPublicTypeIsForUsersOrIsMarkedInternal() {
    DescribedPredicate<JavaClass> forUsers =
        DescribedPredicate.describe(
            "are for users", type -> FOR_USERS.contains(type.getName().replace("org.shaplm.", "")));
    classes()
        .that()
        .arePublic()
        .and()
        .areTopLevelClasses()
        .and()
        .resideOutsideOfPackages("org.shaplm", "org.shaplm.model", "org.shaplm.spark.ml")
        .and(not(forUsers))
        .should()
        .beAnnotatedWith(Internal.class)
        .check(PRODUCT);
    classes().that(forUsers).should().notBeAnnotatedWith(Internal.class).check(PRODUCT);
  }

  @Test
  void theCoreLoadsWithoutScala() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of("spark", "cli")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("scala..", "breeze..")
        .check(PRODUCT);
  }

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "org.shaplm." + layer + "..").toArray(String[]::new);
  }
}
