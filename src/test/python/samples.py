"""Simulated stations, and the programs and data that the tests compare with."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[3]
BORDER = 500e3
COLUMNS = ["x", "y", "lst", "dem"]
#: Small jobs end before Java's optimising compiler pays for itself.
QUICK_JIT = "-XX:TieredStopAtLevel=1"


def one_day(rows=160, seed=1):
    """The slope of lst jumps at the border. The index is in no order, and holds no positions."""
    sites, random = np.random.default_rng(0), np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "x": sites.uniform(400e3, 600e3, rows),
            "y": sites.uniform(4900e3, 5100e3, rows),
            "dem": sites.uniform(1, 1500, rows),
            "lst": random.normal(0, 4, rows),
        },
        index=pd.Index([f"s{i}" for i in sites.permutation(rows)], name="site"),
    )
    frame["tmax"] = 25 + slope(frame) * frame.lst - 0.006 * frame.dem + random.normal(0, 0.2, rows)
    return frame


def several_days(days=4, rows=70):
    """The days' rows are shuffled together, and the index repeats."""
    frames = [
        one_day(rows, seed).assign(station=np.arange(rows), date=date)
        for seed, date in enumerate(pd.date_range("2006-07-01", periods=days), 1)
    ]
    return pd.concat(frames).sample(frac=1, random_state=0)


def slope(frame):
    return np.where(frame.x < BORDER, 0.3, 0.9)


def read(path):
    return pd.read_csv(path, float_precision="round_trip")


def command_line(words, *paths):
    """SHAPLM_COMMAND names another launcher than the checkout's."""
    launcher = os.environ.get("SHAPLM_COMMAND", ROOT / "scripts" / "shaplm")
    run(launcher, *words.split(), *paths, env=users_environment())


def users_environment():
    dropped = ("PYTHONPATH", "SHAPLM_JAR", "SHAPLM_JAVA_OPTS")
    return {name: value for name, value in os.environ.items() if name not in dropped}


def run(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, timeout=900, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"Needs {what}.")
    return found
