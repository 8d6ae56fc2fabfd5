"""What a fit and a prediction give for frames of all kinds."""

import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import COLUMNS, several_days, slope

from shaplm import ShaplmRegressor, ShaplmWarning

XY = {"coords": ("x", "y")}
QUICK = {**XY, "global_covariates": ["lst", "dem"], "reports": False}


def assert_rows_are_their_own(estimates, frame, terms):
    """Holds only if each estimate stands beside the row that it was fitted to."""
    assert estimates.index.equals(frame.index)
    parts = sum(estimates[f"beta_{term}"].to_numpy() * frame[term].to_numpy() for term in terms)
    assert_allclose(estimates.fitted, estimates.intercept.to_numpy() + parts, atol=1e-8)
    assert_array_equal(estimates.tmax, frame.tmax.where(estimates.fitted.notna().to_numpy()))


def test_finds_the_jump(model, frame):
    assert_rows_are_their_own(model.estimates_, frame, ["lst", "dem"])
    assert np.mean(abs(model.estimates_.beta_lst - slope(frame)) < 0.05) > 0.95
    assert model.summary_.loc[0, ["kind_lst", "clusters_lst"]].tolist() == ["clustered", 2]
    assert model.estimates_.cluster_lst.dtype == "int64"
    assert model.estimates_.outside.dtype == bool


def test_order_threads_and_spare_columns_change_nothing(model, frame):
    turned = frame.iloc[::-1].assign(notes=[["a\nb"]] * len(frame))
    other = ShaplmRegressor(**XY, covariates=["lst", "dem"], response="tmax", n_jobs=1).fit(turned)
    pd.testing.assert_frame_equal(other.estimates_.iloc[::-1], model.estimates_, check_exact=True)


@pytest.mark.parametrize(
    "settings",
    [
        {"preset": "refined"},
        {"preset": "paper"},
        {"method": "psccm"},
        {"method": "graph-lasso"},
        {"method": "gwr"},
    ],
    ids=str,
)
def test_every_method(settings, frame):
    frame = frame.assign(dem=frame.dem / 500 - 1.5)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ShaplmWarning)
        fitted = ShaplmRegressor(**XY, **settings, predictor="clustered").fit(frame, frame.tmax)
    assert_rows_are_their_own(fitted.estimates_, frame, ["lst", "dem"])
    assert_allclose(fitted.predict(frame), fitted.estimates_.fitted, atol=1e-6)
    assert fitted.clusters_.empty == (settings.get("method") == "gwr")
    assert "noise_sd" not in fitted.summary_
    with pytest.raises(ValueError, match="predictions have no errors"):
        fitted.predict(frame, return_std=True)


def test_rows_that_are_left_out_keep_their_places(frame):
    frame.iloc[3] = np.nan
    frame.iloc[7, frame.columns.get_loc("lst")] = -9999
    # Two rows at one site with one response differ only in a covariate.
    frame.iloc[10] = frame.iloc[11] + [0, 0, 30, 0, 0]
    with pytest.warns(ShaplmWarning, match="Left out 2 rows of X: 1 with no x, 1 with no lst"):
        fitted = ShaplmRegressor(**XY, missing={"lst": -9999}).fit(frame[COLUMNS], frame.tmax)
    assert_rows_are_their_own(fitted.estimates_, frame, ["lst", "dem"])
    assert np.flatnonzero(fitted.estimates_.cluster_lst.isna()).tolist() == [3, 7]
    with pytest.warns(ShaplmWarning, match="2 rows could not be predicted"):
        predicted = fitted.predict_frame(frame)
    assert predicted.note.iloc[[0, 3, 7]].tolist() == ["", "no x", "no lst"]


def test_groups_and_one_that_fails():
    days = several_days(3)
    days = pd.concat([days.head(2).assign(date=pd.Timestamp("2006-07-01 06:00")), days])
    fitted = ShaplmRegressor(**XY, covariates=["lst", "dem"], id="station", group="date")
    with pytest.warns(ShaplmWarning, match="1 of 4 groups could not be fitted.*2006-07-01 06:00"):
        fitted.fit(days, days.tmax)
    assert_rows_are_their_own(fitted.estimates_, days, ["lst", "dem"])
    pd.testing.assert_frame_equal(fitted.estimates_.iloc[:, :2], days[["station", "date"]])
    assert set(fitted.clusters_.group) == set(days.date[2:])
    assert "2006-07-01 06:00:00: failed" in fitted.summary()

    good = days.iloc[2:]
    second = (good.date == "2006-07-02").to_numpy()
    alone = ShaplmRegressor(**XY).fit(good.loc[second, COLUMNS], good.tmax[second])
    assert_array_equal(fitted.predict(good)[second], alone.predict(good[second]))
    chosen = fitted.predict_frame(good[COLUMNS], group=pd.Timestamp("2006-07-02"))
    assert_array_equal(chosen.prediction, alone.predict(good))


def test_pooling_finds_the_jump_and_a_biased_station():
    days = several_days(8)
    days["tmax"] += 3 * (days.station == 5)
    pooled = ShaplmRegressor(**XY, id="station", group="date", pool=True, test=True)
    pooled.fit(days, days.tmax)
    assert_rows_are_their_own(pooled.estimates_, days, ["lst", "dem"])
    assert pooled.stations_.set_index("station").effect.idxmax() == 5
    assert pooled.periods_.clusters_lst.tolist() == [2]
    assert set(pooled.slopes_.group) == set(days.date)
    assert pooled.periods_.p_jumps_lst[0] < 0.01
    assert abs(pooled.period_contrasts_.difference).tolist() == [pytest.approx(0.6, abs=0.05)]
    assert sorted(pooled.period_clusters_.covariate) == ["dem", "lst", "lst"]
    assert "Periods:" in pooled.summary()
    own = days[days.station == 5]
    anonymous = pooled.predict(own.drop(columns="station"))
    assert min(pooled.predict(own.astype({"station": float})) - anonymous) > 1.5


def test_the_tests_find_the_jump_and_no_other(model, frame):
    tested = ShaplmRegressor(**XY, test=True).fit(frame[COLUMNS], frame.tmax)
    row = tested.summary_.iloc[0]
    assert row.p_jumps_lst < 0.01 and row.p_jumps_dem > 0.05
    [contrast] = tested.contrasts_.itertuples()
    assert contrast.lower_95 < contrast.difference < contrast.upper_95
    assert abs(contrast.difference) == pytest.approx(0.6, abs=0.05)
    assert (tested.clusters_.lower_95 < tested.clusters_.coefficient).all()
    assert_array_equal(tested.predict(frame), model.predict(frame))


def test_fill(frame):
    cloudy = frame.assign(lst=frame.lst.mask(np.arange(len(frame)) % 4 == 0))
    fitted = ShaplmRegressor(**XY, fill="lst").fit(cloudy, cloudy.tmax)
    assert_array_equal(fitted.estimates_.filled, cloudy.lst.isna())
    _, error = fitted.predict(cloudy, return_std=True)
    assert error[cloudy.lst.isna()].mean() > 2 * error[cloudy.lst.notna()].mean()


def test_weights(frame):
    weights = np.where(np.arange(len(frame)) % 2, 1, 9)
    given = ShaplmRegressor(**QUICK).fit(frame[COLUMNS], frame.tmax, sample_weight=weights)
    named = ShaplmRegressor(**QUICK, weights="w").fit(frame[COLUMNS].assign(w=weights), frame.tmax)
    plain = ShaplmRegressor(**QUICK).fit(frame[COLUMNS], frame.tmax)
    assert_array_equal(given.predict(frame), named.predict(frame))
    assert abs(given.predict(frame) - plain.predict(frame)).max() > 0.01


def test_classes_and_terms(frame):
    cover = np.arange(len(frame)) % 3
    frame["cover"] = pd.Categorical(cover, categories=[2, 1, 0])
    frame["coast"] = np.arange(len(frame)) % 2 == 0
    frame["rain"] = np.exp(0.2 * cover + 0.5 * frame.coast + np.log(frame.dem) + frame.lst / 400)
    terms = ["cover", "coast", "log(dem)"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ShaplmWarning)
        fitted = ShaplmRegressor(**XY, response="log(rain)", covariates=terms).fit(frame)
    slopes = fitted.estimates_[["beta_cover=1", "beta_cover=0", "beta_coast", "beta_log(dem)"]]
    assert_allclose(slopes.median(), [-0.2, -0.4, 0.5, 1], atol=0.02)
    assert_allclose(fitted.predict(frame), frame.rain, rtol=0.05)
    inland = fitted.predict_frame(frame.drop(columns="coast"), hold={"coast": False})
    assert_array_equal(inland.prediction, fitted.predict(frame.assign(coast=False)))


def test_codes_given_as_text_are_classes(frame):
    frame["cover"] = np.array(["11", "21", "42"])[np.arange(len(frame)) % 3]
    frame["tmax"] += 2.0 * (frame.cover == "21")
    fitted = ShaplmRegressor(**XY, reports=False).fit(
        frame[["x", "y", "lst", "dem", "cover"]], frame.tmax
    )
    assert_allclose(fitted.estimates_[["beta_cover=21", "beta_cover=42"]].mean(), [2, 0], atol=0.3)


def test_awkward_names_stay_as_they_are(model, frame):
    names = {"lst": '=LST, "day" <°C>', "dem": "--höhe"}
    odd = frame[COLUMNS].rename(columns=names)
    fitted = ShaplmRegressor(**XY).fit(odd, frame.tmax.rename("y"))
    assert_array_equal(fitted.estimates_[f"beta_{names['lst']}"], model.estimates_.beta_lst)
    assert_array_equal(fitted.estimates_.response, frame.tmax)
    assert set(fitted.clusters_.covariate) == set(names.values())
    assert_array_equal(fitted.predict(odd.iloc[:, ::-1]), model.predict(frame))


def test_cross_validation_and_progress(frame, capsys):
    fitted = ShaplmRegressor(**QUICK, cv=2, verbose=True).fit(frame[COLUMNS], frame.tmax)
    assert fitted.summary_.cv_rmse[0] > fitted.summary_.rmse[0]
    assert "Fitting 160 rows" in capsys.readouterr().out
