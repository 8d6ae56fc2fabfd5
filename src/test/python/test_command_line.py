"""Python gives the command line's tables, and models pass both ways."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import ROOT, command_line, read, several_days

from shaplm import ShaplmRegressor

SETTINGS = {"coords": ("x", "y"), "id": "station", "group": "date", "weights": "w", "seed": 7}
FLAGS = "--coords x,y --id station --group date --weights w --seed 7"


def assert_same(ours, theirs):
    pd.testing.assert_frame_equal(
        ours.reset_index(drop=True), theirs, check_dtype=False, check_exact=True
    )


@pytest.fixture(scope="module")
def days():
    days = several_days(2)
    return days.assign(w=1 + days.station % 3, cover=np.where(days.station % 2, "town", "field"))


@pytest.fixture(scope="module")
def ours(days):
    return ShaplmRegressor(**SETTINGS, covariates=["lst", "dem", "cover"]).fit(days, days.tmax)


@pytest.fixture(scope="module")
def folder(days, tmp_path_factory):
    folder = tmp_path_factory.mktemp("command-line")
    days.to_csv(folder / "days.csv", index=False)
    command_line(
        # With a schedule named, even so small a fit runs on Spark.
        f"fit --response tmax --covariates lst,dem,cover --schedule groups {FLAGS}",
        *("--input", folder / "days.csv", "--output", folder / "theirs"),
    )
    return folder


def test_the_tables_are_the_same(ours, folder):
    files = sorted((folder / "theirs" / "estimates").iterdir())
    estimates = ours.estimates_.astype({"date": str}).sort_values(["date", "station"])
    assert_same(estimates, pd.concat(map(read, files), ignore_index=True))
    clusters = read(folder / "theirs" / "clusters.csv")
    assert_same(pd.DataFrame(ours.clusters_).astype({"group": str})[clusters.columns], clusters)
    assert list(ours.summary_) == list(read(folder / "theirs" / "summary.csv"))


def test_python_opens_the_command_lines_fit(ours, days, folder):
    loaded = ShaplmRegressor.load(folder / "theirs")
    assert loaded.predict_frame(days).equals(ours.predict_frame(days))
    assert loaded.summary() == ours.summary()
    assert list(loaded.estimates_) == list(ours.estimates_)
    assert loaded.clusters_.geometry.equals(ours.clusters_.geometry)
    assert SETTINGS.items() <= loaded.get_params().items()


def test_the_command_line_predicts_with_pythons_fit(ours, days, folder):
    ours.save(folder / "ours")
    command_line(
        "predict --coefficients",
        *("--model", folder / "ours", "--input", folder / "days.csv", "--output", folder / "ours"),
    )
    theirs = read(folder / "ours" / "predictions" / "2006-07-02.csv").fillna({"note": ""})
    predicted = ours.predict_frame(days, coefficients=True)[days.date == "2006-07-02"]
    assert_same(predicted, theirs.iloc[:, len(days.columns):])


def test_saving_replaces_only_on_request_and_only_its_own(ours, model, frame, tmp_path):
    ours.save(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(ValueError, match="Add overwrite=True to replace them, or choose another p"):
        model.save(tmp_path)
    model.save(tmp_path, overwrite=True)
    assert [path.name for path in (tmp_path / "models").iterdir()] == ["all.json.gz"]
    assert (tmp_path / "notes.txt").read_text() == "mine"
    assert_array_equal(ShaplmRegressor.load(tmp_path).predict(frame), model.predict(frame))


def test_one_model_file(ours, model, frame, tmp_path):
    model.save(tmp_path / "day.json.gz")
    loaded = ShaplmRegressor.load(tmp_path / "day.json.gz")
    assert_array_equal(loaded.predict(frame), model.predict(frame))
    assert not hasattr(loaded, "estimates_")
    assert "lst" in loaded.summary()
    with pytest.raises(ValueError, match="one group"):
        ours.save(tmp_path / "days.json.gz")
    (tmp_path / "cut.json.gz").write_bytes((tmp_path / "day.json.gz").read_bytes()[:200])
    with pytest.raises(ValueError, match="cut.json.gz is cut off"):
        ShaplmRegressor.load(tmp_path / "cut.json.gz")


def test_a_folder_of_release_one_opens():
    release = ROOT / "src/test/resources/org/shaplm/cli/release-1.0"
    loaded = ShaplmRegressor.load(release / "half-finished").set_params(predictor="clustered")
    day = read(release / "days.csv").query("day == '2020-01-01'").sort_values("id")
    estimates = read(release / "half-finished/estimates/2020-01-01.csv")
    assert loaded.preset == "refined"
    assert_allclose(loaded.predict(day), estimates.fitted, atol=1e-9)
