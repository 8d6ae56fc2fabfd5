package org.shaplm.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.model.Encoding;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Forecaster;
import org.shaplm.model.Formula;
import org.shaplm.model.Input;
import org.shaplm.model.Predictor;
import org.shaplm.model.Transform;

/**
 * What the predictions of all groups share about the models' terms.
 *
 * @param fitted the columns of one model, with its formula
 * @param held the text of each input that is held constant, by its index
 * @param slopes the covariates of all models, where they may differ and are to be written
 */
@Internal
public record PredictTerms(
    FitColumns fitted, Map<Integer, String> held, @Nullable List<String> slopes)
    implements Serializable {

  /** Terms whose slopes are written under the names that the models have for them. */
  public static PredictTerms of(
      ModelFolder models, List<String> groups, Map<Integer, String> held, boolean withSlopes) {
    SavedModel first = models.load(groups.get(0));
    FitColumns fitted = first.columns();
    held.forEach((input, text) -> check(models, groups, fitted, input, text));
    if (fitted.formula() == null) {
      return new PredictTerms(fitted, held, null);
    }
    List<String> slopes = new ArrayList<>(first.model().given());
    if (withSlopes && fitted.terms().classes().length > 0) {
      groups.stream().skip(1).forEach(group -> merge(slopes, models.load(group).model()));
    }
    return new PredictTerms(fitted, held, slopes);
  }

  /** A covariate that only some models have goes after the one that precedes it there. */
  private static void merge(List<String> slopes, FittedModel model) {
    int after = -1;
    for (String name : model.given()) {
      if (!slopes.contains(name)) {
        slopes.add(after + 1, name);
      }
      after = slopes.indexOf(name);
    }
  }

  private static void check(
      ModelFolder models, List<String> groups, FitColumns fitted, int index, String text) {
    Input input = fitted.terms().inputs().get(index);
    if (!input.isClass()
        && !(NumberSpelling.isPlain(text) && Double.isFinite(Double.parseDouble(text)))) {
      throw new InputException("--set " + input.name() + " takes a number, not '" + text + "'.");
    }
    boolean known =
        groups.stream()
            .map(group -> new Encoding(models.load(group).columns().terms()))
            .anyMatch(encoding -> !encoding.isFaulty(index, encoding.value(index, text)));
    if (!known) {
      throw new InputException(
          "With --set, "
              + new Encoding(fitted.terms()).fault(index, input.name(), text)
              + (input.isClass() ? ". It saw " + ColumnNames.list(input.levels()) + "." : "."));
    }
  }

  public Formula formula() {
    return fitted.terms();
  }

  /** Whether any input may be missing. */
  public boolean fills() {
    return !formula().optional().isEmpty();
  }

  /** The names of the slopes to write, given what the inputs are called here. */
  public List<String> slopesFor(List<String> inputs) {
    return slopes == null ? inputs : slopes;
  }

  /** Refuses a model that was fitted to other terms, as in a folder put together by hand. */
  public Forecaster forecaster(FittedModel model, Predictor predictor) {
    boolean plain = fitted.formula() == null && model.formula() == null && model.fallback() == null;
    if (!plain && !shape(model.terms()).equals(shape(formula()))) {
      throw new InputException(
          "The models were fitted to different terms. Predict with each fit's own folder.");
    }
    return new Forecaster(model, predictor, slopesFor(model.covariates()));
  }

  private static Formula shape(Formula formula) {
    return formula.withInputs(
        formula.inputs().stream().map(input -> input.seeing(List.of())).toList());
  }

  /** What the user should know about the constants and the scale. */
  public List<String> notices() {
    List<String> lines = new ArrayList<>();
    for (int k = 0; k < fitted.covariates().size(); k++) {
      if (held.containsKey(k)) {
        lines.add(fitted.covariates().get(k) + " is held at " + held.get(k) + " everywhere.");
      }
    }
    if (formula().response() != Transform.NONE) {
      String term = formula().response().of(fitted.response());
      lines.add(
          "The model is of "
              + term
              + ". Predictions, errors and intervals are on the scale of "
              + fitted.response()
              + " itself, and a prediction is a median. Coefficients are on the scale of "
              + term
              + ".");
    }
    return lines;
  }
}
