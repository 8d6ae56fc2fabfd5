"""The wheel and a git URL, each installed in a fresh environment away from the checkout."""

import io
import os
import sys
import zipfile

import pandas as pd
import pytest
from samples import QUICK_JIT, ROOT, command_line, read, require, run, users_environment

FIT = """
import sys
import pandas as pd
import shaplm

assert shaplm.__file__.startswith(sys.prefix), shaplm.__file__
day = pd.read_csv(sys.argv[1], float_precision="round_trip")
model = shaplm.ShaplmRegressor(lonlat=("lon", "lat"), id="station")
model.fit(day[["station", "lon", "lat", "elev_m"]], day.tmax_c)
model.estimates_.to_csv("estimates.csv", index=False)
model.plot(width=400)
"""


def wheel():
    wheels = sorted((ROOT / "target" / "dist").glob("shaplm-*.whl"))
    return require(wheels, "the wheel of scripts/package")[-1]


def git_url():
    return f"git+{ROOT.as_uri()}@{run('git', '-C', ROOT, 'rev-parse', 'HEAD').strip()}"


@pytest.fixture(scope="module")
def us_day(tmp_path_factory):
    data = ROOT.parent / "shared" / "data" / "us-tmax-2017-10" / "tmax.csv.gz"
    require(data.exists(), str(data))
    folder = tmp_path_factory.mktemp("us")
    read(data).query("date == '2017-10-20'").to_csv(folder / "day.csv", index=False)
    command_line(
        "fit --response tmax_c --covariates elev_m --lonlat lon,lat --id station --no-report",
        *("--input", folder / "day.csv", "--output", folder),
    )
    return folder


@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_us_day_has_the_command_lines_numbers(source, us_day, tmp_path):
    maven = f"{os.environ.get('MAVEN_OPTS', '')} {QUICK_JIT}"
    away = {"cwd": tmp_path, "env": {**users_environment(), "MAVEN_OPTS": maven}}
    # The dependencies and pip are the system's, so no package index is needed.
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env", **away)
    python = tmp_path / "env" / "bin" / "python"
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", source(), **away)
    run(python, "-c", FIT, us_day / "day.csv", **away)

    theirs = read(us_day / "estimates" / "all.csv").set_index("station")
    ours = read(tmp_path / "estimates.csv").set_index("station")
    in_order = theirs.loc[read(us_day / "day.csv").station]
    pd.testing.assert_frame_equal(ours, in_order, check_dtype=False, check_exact=True)


def test_the_wheel_has_types_and_licences_and_no_hadoop():
    with zipfile.ZipFile(wheel()) as archive:
        names = archive.namelist()
        jars = [name for name in names if name.endswith(".jar")]
        assert "shaplm/jars/shaplm.jar" in jars and "shaplm/py.typed" in names
        for notice in os.listdir(ROOT / "src/main/resources/META-INF/licenses"):
            assert f"shaplm/licenses/shaplm/{notice}" in names
        for jar in jars:
            inside = zipfile.ZipFile(io.BytesIO(archive.read(jar))).namelist()
            assert not any(name.startswith("org/apache/hadoop") for name in inside)
            folder = jar.replace("jars", "licenses").removesuffix(".jar")
            for notice in () if jar.endswith("shaplm.jar") else ("LICENSE", "NOTICE"):
                assert any(name.startswith(f"{folder}/{notice}") for name in names), jar
