package org.shaplm.estimate.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.field.Conditioning;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.fusion.Partition;
import org.shaplm.model.FieldParts;

/**
 * All of a model but its clusters and their levels.
 *
 * @param hinges one for each slope
 * @param stiffness per term, the precision of its trend's prior, per unit of thin-plate energy
 */
record FieldModel(
    Conditioning sets,
    Covariance covariance,
    NoiseModel noise,
    List<Hinge> hinges,
    List<Double> stiffness) {

  FieldModel with(Conditioning other) {
    return new FieldModel(other, covariance, noise, hinges, stiffness);
  }

  FieldModel with(Covariance other) {
    return new FieldModel(sets, other, noise, hinges, stiffness);
  }

  FieldModel with(NoiseModel other) {
    return new FieldModel(sets, covariance, other, hinges, stiffness);
  }

  FieldModel with(int slope, Hinge hinge) {
    List<Hinge> others = new ArrayList<>(hinges);
    others.set(slope, hinge);
    return new FieldModel(sets, covariance, noise, others, stiffness);
  }

  FieldModel withStiffness(int term, double value) {
    List<Double> others = new ArrayList<>(stiffness);
    others.set(term, value);
    return new FieldModel(sets, covariance, noise, hinges, others);
  }

  /** The terms that have a trend: the intercept, and then each slope that drifts. */
  int[] trends() {
    int p = hinges.size();
    return IntStream.concat(IntStream.of(p), IntStream.range(0, p).filter(k -> drift(k) != null))
        .toArray();
  }

  FieldModel plus(Field field) {
    List<Field> fields = new ArrayList<>(covariance.fields());
    fields.add(field);
    fields.sort(Comparator.comparingInt(Field::carrier));
    return with(new Covariance(covariance.noise(), fields));
  }

  /** With another model's fields, stiffness and hinge for one term. */
  FieldModel withTermOf(FieldModel other, int term) {
    int slopes = hinges.size();
    Predicate<Field> own = field -> belongs(field, term);
    List<Field> fields =
        Stream.concat(
                covariance.fields().stream().filter(own.negate()),
                other.covariance.fields().stream().filter(own))
            .sorted(Comparator.comparingInt(Field::carrier))
            .toList();
    FieldModel mixed =
        with(new Covariance(covariance.noise(), fields))
            .withStiffness(term, other.stiffness.get(term));
    return term < slopes ? mixed.with(term, other.hinges.get(term)) : mixed;
  }

  FieldModel withoutDrift(int slope) {
    Field drift = drift(slope);
    return with(
        new Covariance(
            covariance.noise(),
            covariance.fields().stream().filter(field -> !field.equals(drift)).toList()));
  }

  /** With a slope's field, if it has one, too weak and long to swallow a jump. */
  FieldModel withStiffDrift(int slope) {
    Field drift = drift(slope);
    if (drift == null) {
      return this;
    }
    double variance = Math.min(drift.variance(), AutoConstants.HELD_DRIFT * covariance.noise());
    double range = Math.max(drift.range(), AutoConstants.HELD_RANGE);
    return withoutDrift(slope).plus(new Field(drift.carrier(), drift.shape(), variance, range, 0));
  }

  /** Whether a slope's field, or one of the intercept's, stands out from the noise. */
  boolean hasStrongField(int term) {
    return covariance.fields().stream()
        .anyMatch(
            field ->
                belongs(field, term)
                    && field.variance() > AutoConstants.STRONG_FIELD * covariance.noise());
  }

  private boolean belongs(Field field, int term) {
    return term < hinges.size()
        ? field.carrier() == FieldParts.FIRST_COVARIATE + term
        : field.carrier() < FieldParts.FIRST_COVARIATE;
  }

  @Nullable Field drift(int slope) {
    return covariance.fields().stream()
        .filter(field -> field.carrier() == FieldParts.FIRST_COVARIATE + slope)
        .findFirst()
        .orElse(null);
  }

  /** The hinge of a term in this partition: without boundaries there is none. */
  Hinge hinge(Partition partition, int term) {
    return term < hinges.size() && Terms.clusters(partition, term) > 1
        ? hinges.get(term)
        : Hinge.CENTRAL;
  }
}
