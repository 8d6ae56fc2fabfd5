"""Samples a year of daily MODIS tiles at stations with GDAL, and makes the files to sample.

Usage: tiles.py make FOLDER STATIONS [TILE]   granules and a table of 7,000 stations for each day
       tiles.py sample FOLDER                 writes FOLDER/gdal.csv
       tiles.py compare FOLDER TABLE          fails unless TABLE has the same rows and values

With a TILE such as h11v05 the stations are moved into that one.
"""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from osgeo import gdal, osr

RADIUS = 6371007.181
SIDE = 1200
TILE_METRES = np.radians(10) * RADIUS
DAYS = pd.date_range("2021-01-01", "2021-12-31")
GRID = "MODIS_Grid_Daily_1km_LST"


def pixels(places: pd.DataFrame) -> tuple[Any, Any]:
    """The row and the column of each place on the whole MODIS grid."""
    degrees, modis = osr.SpatialReference(), osr.SpatialReference()
    degrees.ImportFromProj4(f"+proj=longlat +R={RADIUS}")
    modis.ImportFromProj4(f"+proj=sinu +R={RADIUS}")
    project = osr.CoordinateTransformation(degrees, modis)
    x, y, _ = np.array(project.TransformPoints(places[["lon", "lat"]].to_numpy())).T
    return ((9 - y / TILE_METRES) * SIDE).astype(int), ((18 + x / TILE_METRES) * SIDE).astype(int)


def name(day: pd.Timestamp, v: int, h: int) -> str:
    return f"MOD11A1.A{day:%Y%j}.h{h:02}v{v:02}.061.hdf"


def write_granule(path: Path, v: int, h: int) -> None:
    """Through NASA's library, deflated whole as theirs are: noisy land under 40% cloud."""
    random = np.random.default_rng(100 * v + h)
    clear = np.kron(random.random((60, 60)) > 0.4, np.ones((20, 20), bool))
    land = 14500 + np.kron(random.normal(0, 200, (30, 30)), np.ones((40, 40)))
    kelvin = np.where(clear, land + random.normal(0, 30, clear.shape), 0).astype("u2")
    grade = np.kron(random.choice([0, 0, 0, 65], (300, 300)), np.ones((4, 4)))
    quality = np.where(clear, grade, 2).astype("u1")

    def pointer(values: Any, kind: Any = None) -> Any:
        return np.ascontiguousarray(values, kind).ctypes.data_as(ctypes.c_void_p)

    eos = ctypes.CDLL("libhdfeos.so.0")
    corner = np.array([h - 18, 9 - v]) * TILE_METRES
    file = eos.GDopen(str(path).encode(), 4)
    grid = eos.GDcreate(file, GRID.encode(), SIDE, SIDE, pointer(corner),
                        pointer(corner + [TILE_METRES, -TILE_METRES]))
    eos.GDdefproj(grid, 16, 0, -1, pointer([RADIUS] + 12 * [0]))
    eos.GDdefcomp(grid, 4, pointer([1, 0, 0, 0, 0], "i4"))
    for layer, kind, values in ((b"LST_Day_1km", 23, kelvin), (b"QC_Day", 21, quality)):
        eos.GDdeffield(grid, layer, b"YDim,XDim", kind, 0)
        eos.GDwritefield(grid, layer, None, None, None, pointer(values))
    eos.GDdetach(grid)
    eos.GDclose(file)


def make(folder: Path, source: str, tile: str = "") -> None:
    stations = pd.read_csv(source).drop_duplicates("station").head(7000)
    stations = stations[["station", "date", "lon", "lat", "elev_m", "tmax_c"]]
    if tile:
        east, north = np.random.default_rng(1).uniform(0.001, 0.999, (2, len(stations)))
        lat = 10 * (8 - int(tile[4:]) + north)
        lon = 10 * (int(tile[1:3]) - 18 + east) / np.cos(np.radians(lat))
        stations = stations.assign(lon=lon.round(4), lat=lat.round(4))
    # On the very edge between two rows of pixels, either is right.
    on_edge = (120 * stations["lat"]).round(6) % 1 == 0
    stations = stations.assign(lat=(stations["lat"] + 1e-4 * on_edge).round(4))
    (folder / "modis").mkdir(parents=True)
    text = stations.assign(date="DATE").to_csv(index=False, header=False)
    with open(folder / "stations.csv", "w") as table:
        table.write(",".join(stations.columns) + "\n")
        table.writelines(text.replace("DATE", f"{day:%Y-%m-%d}") for day in DAYS)
    rows, columns = pixels(stations)
    tiles = sorted(set(zip(rows // SIDE, columns // SIDE)))
    for v, h in tiles:
        # The days of a tile are links to one file, so that the year fits on any disk.
        first = folder / "modis" / name(DAYS[0], v, h)
        write_granule(first, v, h)
        for day in DAYS[1:]:
            os.link(first, folder / "modis" / name(day, v, h))
    print(len(tiles) * len(DAYS))


def sample(folder: Path) -> None:
    """Projects each station once, and reads of each layer only the window that holds stations."""
    gdal.UseExceptions()
    gdal.SetConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR")
    table = pd.read_csv(folder / "stations.csv")
    station, _ = pd.factorize(table["station"])
    rows, columns = (index[station] for index in pixels(table.drop_duplicates("station")))
    celsius = np.full(len(table), np.nan)
    for (date, v, h), at in table.groupby(["date", rows // SIDE, columns // SIDE]).indices.items():
        granule = folder / "modis" / name(pd.Timestamp(date), v, h)
        row, column = rows[at] % SIDE, columns[at] % SIDE
        top, left = int(row.min()), int(column.min())
        window = left, top, int(column.max()) - left + 1, int(row.max()) - top + 1
        stored, quality = (
            gdal.Open(f'HDF4_EOS:EOS_GRID:"{granule}":{GRID}:{layer}').ReadAsArray(*window)
            [row - top, column - left] for layer in ("LST_Day_1km", "QC_Day"))
        celsius[at] = np.where((stored > 0) & (quality & 3 == 0), 0.02 * stored - 273.15, np.nan)
    table.assign(lst=celsius.round(2)).dropna(subset="lst").to_csv(folder / "gdal.csv", index=False)


def compare(folder: Path, ours: str) -> None:
    pd.testing.assert_frame_equal(pd.read_csv(ours), pd.read_csv(folder / "gdal.csv"), atol=1e-9)


if __name__ == "__main__":
    if sys.argv[1] == "make":
        make(Path(sys.argv[2]), *sys.argv[3:])
    elif sys.argv[1] == "sample":
        sample(Path(sys.argv[2]))
    else:
        compare(Path(sys.argv[2]), sys.argv[3])
