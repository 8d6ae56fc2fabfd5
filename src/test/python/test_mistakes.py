"""What a mistake says, in Python's words."""

import os
import signal
import sys
import tempfile
import threading

import numpy as np
import pytest
from samples import COLUMNS, one_day, run

from shaplm import ShaplmRegressor, ShaplmWarning, _java
from shaplm._wording import Wording

XY = {"coords": ("x", "y")}


@pytest.mark.parametrize(
    "settings, message",
    [
        ({}, 'with coords=("x", "y") or lonlat=("lon", "lat"); X has no points'),
        ({"coords": "x"}, "coords= takes two columns"),
        ({"coords": ("x", "z")}, 'coords= names "z", but X has no such column'),
        ({**XY, "lonlat": ("x", "y")}, "Give coords= or lonlat=, not both."),
        ({"lonlat": ("x", "y")}, "go with coords=, and a code for no value with missing=."),
        ({**XY, "covariates": "row"}, 'X has no column "row". Its columns are: x, y, lst, dem'),
        ({**XY, "method": "kriging"}, "method=: 'kriging' is not one of shaplm, psccm"),
        ({**XY, "response": "log(y)"}, "names a coordinate"),
        ({**XY, "trees": 2.5}, "trees=: '2.5' is not an int"),
        ({**XY, "pool": True}, 'as in group="date" id="station".'),
        ({**XY, "cv_by": "row"}, "cv_by= needs the number of folds too, as in cv=10."),
        ({**XY, "covariates": "log(lst)"}, 'add missing={"lst": -'),
        ({**XY, "reference": {"dem": 1}}, 'add categorical=["dem"].'),
        ({**XY, "group": "dem"}, "None of the 160 groups could be fitted."),
        ({**XY, "boundary": "absent.geojson"}, "absent.geojson: there is no such file"),
        ({**XY, "boundary": 3}, "boundary= takes a path"),
        ({**XY, "options": {"bogus": 1}}, 'Unknown option: options={"bogus": 1}'),
        ({**XY, "options": {"output": "here"}}, "use save"),
    ],
)
def test_settings(settings, message, frame):
    with pytest.raises(ValueError) as caught:
        ShaplmRegressor(**settings).fit(frame[COLUMNS], frame.tmax)
    assert message in str(caught.value)
    assert "--" not in str(caught.value) and "shaplm-" not in str(caught.value)


def test_a_bad_cell_is_named_by_its_index_and_the_old_fit_is_gone(frame):
    fitted = ShaplmRegressor(**XY, covariates=[], reports=False).fit(frame, frame.tmax)
    frame.loc["s17", "tmax"] = np.inf
    with pytest.raises(ValueError, match=r"X.loc\['s17'\]: tmax is \"inf\""):
        fitted.fit(frame, frame.tmax)
    assert not hasattr(fitted, "estimates_")


def test_shapes(model, frame):
    with pytest.raises(ValueError, match="X has 160 rows, but y has 5"):
        ShaplmRegressor(**XY).fit(frame, frame.tmax[:5])
    with pytest.raises(ValueError, match="X has no rows"):
        model.predict(frame[:0])
    with pytest.raises(ValueError, match='X has no column "dem". Its columns are: x, y, lst, tmax'):
        model.predict(frame.drop(columns="dem"))
    with pytest.raises(AttributeError, match="needs pool=True"):
        model.stations_


def test_warnings_point_at_the_caller_and_name_no_scratch_file(frame):
    frame.loc["s3", "dem"] = -9999
    with pytest.warns(ShaplmWarning) as caught:
        fitted = ShaplmRegressor(**XY).fit(frame[COLUMNS], frame.tmax)
    assert str(caught[0].message).startswith("X.loc['s3']: dem is -9999")
    assert str(caught[0].message).endswith("add missing=[-9999].")
    assert {warning.filename for warning in caught} == {__file__}
    assert f"X.iloc[{frame.index.get_loc('s3')}]: dem is -9999" in fitted.report().html


def test_a_response_in_another_order_draws_a_warning(frame):
    with pytest.raises(ShaplmWarning, match="another order"):
        ShaplmRegressor(**XY).fit(frame[COLUMNS], frame.tmax.sort_index())


@pytest.mark.parametrize(
    "said, meant",
    [
        ("Consider --center.", "Consider center=True."),
        ("comes first: --lonlat lon,lat.", 'comes first: lonlat=("lon", "lat").'),
        ("as in --crs EPSG:32633, and", 'as in crs="EPSG:32633", and'),
        ("add --missing 'air temp=99.9'.", 'add missing={"air temp": 99.9}.'),
        ("Add --date-order dmy or", 'Add options={"date-order": "dmy"} or'),
        ("--cv did not score a--b", "cv= did not score a--b"),
        ("without --no-report.", "without reports=False."),
        ("which summary.csv names", "which summary_ names"),
    ],
)
def test_wording(said, meant):
    assert Wording()(said) == meant


def test_a_missing_or_old_java_says_how_to_get_one(tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(RuntimeError, match="needs Java 17 or later.*JAVA_HOME is.*conda install"):
        _java.library()
    (tmp_path / "release").write_text('JAVA_VERSION="1.8.0_392"')
    with pytest.raises(RuntimeError, match="holds Java 8"):
        _java.library()


def test_java_that_another_package_started_serves(model, frame, tmp_path):
    model.save(tmp_path / "model.json.gz")
    script = (
        "import jpype, shaplm; jpype.startJVM(classpath=['/usr/share/java/org.jpype.jar']);"
        " print(shaplm.ShaplmRegressor.load('model.json.gz').covariates)"
    )
    assert run(sys.executable, "-c", script, cwd=tmp_path) == "['lst', 'dem']\n"


def test_a_fork_is_refused(model, frame, monkeypatch):
    monkeypatch.setattr(_java, "_owner", os.getpid() + 1)
    with pytest.raises(RuntimeError, match="fork"):
        model.predict(frame)


def test_ctrl_c_stops_a_fit_and_the_next_one_works(model, frame, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    large = one_day(3000)
    # A shell starts a background job with this signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            ShaplmRegressor(**XY, cv=50).fit(large, large.tmax)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    again = ShaplmRegressor(**XY).fit(frame[COLUMNS], frame.tmax)
    assert again.estimates_.equals(model.estimates_)
    assert list(tmp_path.iterdir()) == []
