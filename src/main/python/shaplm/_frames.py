"""Hands frames and geometries to Java, as the tables that the command line reads."""

from __future__ import annotations

import datetime
import json
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

TABLE_FILE = "X.csv"
BOUNDARY_FILE = "boundary.geojson"
#: Numbers the rows, so that none is empty and predictions find their way back.
ROW = "shaplm#row"
#: Nothing about the table's spelling is left to be guessed.
DIALECT = ["--delimiter=comma", "--decimal=point", "--encoding=UTF-8"]


class Table:
    """The user's X, with text for its columns' names and its points set apart."""

    def __init__(self, X: Any) -> None:
        self.named = isinstance(X, pd.DataFrame)
        frame = X if self.named else _of_array(X)
        self.index: pd.Index = frame.index
        self.labels = list(frame.columns)
        self.names = [str(label) for label in self.labels]
        for name in self.names:
            if self.names.count(name) > 1:
                raise ValueError(f'X has several columns named "{name}". Rename all but one.')
        if len(frame) == 0:
            raise ValueError("X has no rows.")
        self.columns: dict[str, pd.Series] = {}
        shapes = []
        for position, name in enumerate(self.names):
            column = frame.iloc[:, position].reset_index(drop=True)
            if column.dtype.name == "geometry":
                shapes.append(column.array)
            else:
                self.columns[name] = column
        self.points: Any = shapes[0] if shapes else None
        if len(shapes) > 1 and hasattr(frame, "geometry"):
            self.points = frame.geometry.array

    def renamed(self, names: list[str]) -> Table:
        """The same columns under the names that they had in the fit, matched by position."""
        if not names:
            raise ValueError("A model that was loaded finds its columns by name. Give it a frame.")
        if len(names) != len(self.names):
            raise ValueError(
                f"X has {len(self.names)} features, but ShaplmRegressor is expecting {len(names)}"
                " features as input."
            )
        columns = {
            new: self.columns[old] for old, new in zip(self.names, names) if old in self.columns
        }
        return Table(pd.DataFrame(columns).set_axis(self.index))

    def name(self, column: object) -> str:
        """The name of a column that is given by its label or its position."""
        if isinstance(column, (int, np.integer)) and column not in self.labels:
            if not -len(self.names) <= column < len(self.names):
                raise ValueError(f"X has {len(self.names)} columns, so it has no column {column}.")
            return self.names[column]
        return str(column)

    def require(self, column: object, parameter: str) -> str:
        name = self.name(column)
        if name not in self.columns:
            raise ValueError(
                f'{parameter}= names "{name}", but X has no such column. Its columns are: '
                + ", ".join(self.names)
                + ("." if self.named else ". In an array, give columns by position.")
            )
        return name

    def add(self, name: str, values: pd.Series) -> str:
        """Adds a column under a name that is free, and returns that."""
        while name in self.columns:
            name += "_"
        self.columns[name] = values
        return name

    def beside(self, values: Any, what: str) -> pd.Series:
        """One value for each row, matched by position."""
        if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
            values = values.iloc[:, 0]
        if not isinstance(values, pd.Series):
            array = values if np.ma.isMaskedArray(values) else np.asarray(values)
            array = array[:, 0] if array.shape[1:] == (1,) else array
            if array.ndim != 1:
                raise ValueError(f"{what} must be one column, but its shape is {array.shape}.")
            values = pd.Series(array)
        if len(values) != len(self.index):
            raise ValueError(f"X has {len(self.index)} rows, but {what} has {len(values)}.")
        return values.reset_index(drop=True)

    def write(self, folder: Path, keys: list[str]) -> Path:
        """The columns `keys` hold ids and groups, which must be spelt the same every time."""
        cells: dict[str, Any] = {ROW: np.arange(len(self.index))}
        for name, column in self.columns.items():
            plain = types.is_numeric_dtype(column.dtype) and name not in keys
            cells[_one_line(name)] = column if plain else texts(column)
        if self.points is not None:
            cells["geometry" if "geometry" not in cells else "the_geom"] = _hex(self.points)
            if self.points.crs is not None:
                sidecar = (folder / TABLE_FILE).with_suffix(".prj")
                sidecar.write_text(_definition(self.points.crs), encoding="utf-8")
        pd.DataFrame(cells).to_csv(folder / TABLE_FILE, index=False)
        return folder / TABLE_FILE


def label(value: object) -> str:
    """A value as a cell. It does not depend on the column's other values, as pandas' would."""
    if isinstance(value, (datetime.datetime, np.datetime64)):
        time = pd.Timestamp(value)
        return time.date().isoformat() if time.time() == datetime.time() else time.isoformat(" ")
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        # One missing value makes floats of a column of whole numbers.
        return str(int(value))
    return _one_line(value.decode() if isinstance(value, bytes) else str(value))


def texts(column: pd.Series) -> pd.Series:
    try:
        codes, values = pd.factorize(column)
    except TypeError:
        # Lists and the like cannot be hashed.
        codes, values = pd.factorize(column.astype(str))
    return pd.Series(np.array([*map(label, values), ""], dtype=object)[codes])


def system(crs: Any) -> str | None:
    """The code of a coordinate system that is given as a number, text or pyproj's CRS."""
    if hasattr(crs, "to_authority"):
        return ":".join(crs.to_authority() or [crs.name])
    return f"EPSG:{crs}" if isinstance(crs, (int, np.integer)) else crs


def boundary(outline: Any, folder: Path) -> Path | None:
    """The file of an outline that is a path, a GeoDataFrame, a GeoSeries or one geometry."""
    if outline is None:
        return None
    if isinstance(outline, (str, os.PathLike)):
        path = Path(outline).expanduser().resolve()
        if "parquet" in path.suffix.lower():
            raise ValueError(f"Read {path} with geopandas.read_parquet, and give boundary= that.")
        return path
    shapes = [shape for shape in getattr(outline, "geometry", [outline]) if shape is not None]
    if not all(hasattr(shape, "__geo_interface__") for shape in shapes):
        raise ValueError(
            "boundary= takes a path, a GeoDataFrame, a GeoSeries or a Shapely polygon, not a "
            f"{type(outline).__name__}."
        )
    collection: dict[str, object] = {"type": "FeatureCollection"}
    if getattr(outline, "crs", None) is not None:
        collection["crs"] = {"type": "name", "properties": {"name": _definition(outline.crs)}}
    collection["features"] = [
        {"type": "Feature", "properties": {}, "geometry": shape.__geo_interface__}
        for shape in shapes
    ]
    (folder / BOUNDARY_FILE).write_text(json.dumps(collection))
    return folder / BOUNDARY_FILE


def _of_array(X: Any) -> pd.DataFrame:
    array = np.asanyarray(X.toarray() if hasattr(X, "toarray") else X)
    if array.ndim != 2:
        raise ValueError(
            f"X must be a frame or an array of rows and columns, but its shape is {array.shape}."
        )
    return pd.DataFrame(array, columns=[f"x{i}" for i in range(array.shape[1])]).infer_objects()


def _hex(shapes: Any) -> list[str]:
    return ["" if shape is None or shape.is_empty else shape.wkb_hex for shape in shapes]


def _definition(crs: Any) -> str:
    code = crs.to_epsg(min_confidence=100)
    return f"EPSG:{code}" if code else str(crs.to_wkt())


def _one_line(text: str) -> str:
    """Messages tell a row by its line."""
    return text.replace("\r", " ").replace("\n", " ")
