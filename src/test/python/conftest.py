"""Fixtures of the Python package's tests."""

import os

import pytest
from samples import QUICK_JIT, one_day

from shaplm import ShaplmRegressor

os.environ["MPLBACKEND"] = "agg"
os.environ.setdefault("SHAPLM_JAVA_OPTS", QUICK_JIT)


@pytest.fixture
def frame():
    return one_day()


@pytest.fixture(scope="session")
def model():
    day = one_day()
    return ShaplmRegressor(coords=("x", "y")).fit(day[["x", "y", "lst", "dem"]], day.tmax)
