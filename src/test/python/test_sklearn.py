"""scikit-learn's conventions."""

import pickle
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import COLUMNS, run
from sklearn.base import clone, is_regressor
from sklearn.compose import make_column_transformer
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, KFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

from shaplm import ShaplmRegressor, _options


@pytest.mark.parametrize(
    "check",
    ["no_attributes_set_in_init", "get_params_invariance", "set_params", "estimators_unfitted"],
)
def test_its_own_checks(check):
    getattr(estimator_checks, f"check_{check}")("ShaplmRegressor", ShaplmRegressor(coords=(0, 1)))


def test_every_parameter_has_a_flag():
    names = ShaplmRegressor().get_params()
    assert {name for name in names if _options.parameter(name) is None} == {
        "options", "n_jobs", "verbose"
    }


def test_a_clone_is_unfitted(model):
    twin = clone(model)
    assert is_regressor(twin) and twin.get_params() == model.get_params()
    assert not hasattr(twin, "estimates_")
    with pytest.raises(NotFittedError):
        twin.summary()


def test_a_pickle_predicts_in_another_process(model, frame, tmp_path):
    (tmp_path / "model").write_bytes(pickle.dumps((model, frame)))
    script = "import pickle; m, X = pickle.load(open('model', 'rb')); print(*m.predict(X))"
    printed = run(sys.executable, "-c", script, cwd=tmp_path)
    assert_array_equal(np.array(printed.split(), float), model.predict(frame))
    assert pickle.loads(pickle.dumps(model)).estimates_.equals(model.estimates_)


def test_arrays(model, frame):
    array = frame[COLUMNS].to_numpy()
    fitted = ShaplmRegressor(coords=(0, 1)).fit(array, frame[["tmax"]].to_numpy())
    assert_array_equal(fitted.estimates_.beta_x2, model.estimates_.beta_lst)
    assert_array_equal(fitted.predict(array), model.predict(array))
    assert_array_equal(fitted.predict(frame[COLUMNS]), model.predict(frame))
    assert (fitted.n_features_in_, list(model.feature_names_in_)) == (4, COLUMNS)
    with pytest.raises(ValueError, match="X has 3 features"):
        fitted.predict(array[:, :3])


def test_a_pipeline(model, frame):
    columns = make_column_transformer(("passthrough", ["x", "y"]), (StandardScaler(), COLUMNS[2:]))
    pipeline = make_pipeline(columns, ShaplmRegressor(coords=(0, 1))).fit(frame, frame.tmax)
    values, errors = pipeline.predict(frame, return_std=True)
    assert_allclose(values, model.predict(frame), atol=0.2)
    assert 0.1 < np.median(errors) < 0.4


def test_cross_validation_prefers_the_true_model(model, frame):
    folds = KFold(2, shuffle=True, random_state=0)
    grid = {"global_covariates": [["lst"], None]}
    search = GridSearchCV(model, grid, cv=folds, refit=False, error_score="raise")
    assert search.fit(frame[COLUMNS], frame.tmax).best_params_ == {"global_covariates": None}
    scores = cross_val_score(model, frame[COLUMNS], frame.tmax, cv=folds, n_jobs=2)
    assert scores.mean() == search.best_score_ > 0.9
