"""Keeps the files that a fit wrote, and reads them as frames."""

from __future__ import annotations

import io
import json
import re
from functools import cached_property
from pathlib import Path
from typing import Any, Iterable, Mapping

import numpy as np
import pandas as pd

from . import _command, _frames
from ._wording import Wording

_TEXTS = ("group", "covariate", "file", "period", "first", "last", "note", _frames.ROW)
_WHOLE = "the whole folder of a finished fit"
_COUNTS = r"cluster(_[ab])?|clusters_.*|rows(_.*)?|sites|stations|days|triangles|splits"
_CLUSTER_NUMBERS = "cluster_.*"
# The command line keeps spreadsheets from running a text as a formula.
_GUARD = re.compile(r"^'(?=['\s]*[=+@-])")


class Results:
    """Bytes and plain values only, so that a model pickles and needs no folder to stay."""

    def __init__(self, folder: Path, wording: Wording) -> None:
        description = _command.run("describe", str(folder), wording=wording).out()
        self.model: dict[str, Any] = json.loads(str(description))
        self.files = {
            path.relative_to(folder).as_posix(): path.read_bytes()
            for path in sorted(folder.rglob("*"))
            if path.is_file()
        }
        #: The columns of the fit's X, and whether those names are the user's.
        self.names: list[str] = []
        self.named = True
        self._index: pd.Index | None = None
        self._rows: dict[str, Any] = {}
        self._keys: dict[str, pd.Series] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if not hasattr(Results, key)}

    def remember(self, table: _frames.Table, rows: Mapping[Any, Any], folder: Path) -> None:
        """Notes the input's index, ids and groups, and which of its rows each estimate is for."""
        self.names, self.named, self._index = table.names, table.named, table.index
        self._rows = {str(stem): np.array(places) for stem, places in rows.items()}
        roles = [role for role in ("id", "group") if self.model[role] in table.columns]
        self._keys = {role: table.columns[self.model[role]].copy() for role in roles}
        for name, content in self.files.items():
            if name.endswith(".html") and folder.name.encode() in content:
                self.files[name] = Wording(folder).places(content.decode()).encode()

    def write(self, folder: Path, prefix: str = "") -> None:
        for name, content in self.files.items():
            if name.startswith(prefix):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)

    def table(self, name: str, needs: str = _WHOLE) -> pd.DataFrame:
        """One of the tables that span all groups, with the input's own ids and groups."""
        frame = self._read(name, needs)
        for role, column in (("id", self.model["id"]), ("group", "group")):
            relevant = role == "group" or name == "stations"
            if relevant and role in self._keys and column in frame:
                frame[column] = _restored(frame[column], self._keys[role])
        return frame

    @cached_property
    def estimates(self) -> pd.DataFrame:
        roles = [role for role in ("id", "group") if self.model[role]]
        parts = []
        for stem in self.stems.values():
            content = self._file(f"estimates/{stem}.csv", "estimates", "estimates in CSV")
            part = _parse(content, range(len(roles)))
            parts.append(part if self._index is None else part.set_axis(self._rows[stem]))
        frame = pd.concat(parts, ignore_index=self._index is None)
        if self._index is None:
            return _typed(frame, _CLUSTER_NUMBERS)
        frame = _typed(frame.reindex(range(len(self._index))), _CLUSTER_NUMBERS)
        for column, role in zip(frame.columns, roles):
            frame[column] = self._keys[role]
        return frame.set_axis(self._index)

    @cached_property
    def clusters(self) -> pd.DataFrame:
        key = ["group", "covariate", "cluster"]
        frame = self._read("clusters")
        features = [
            feature
            for stem in self.stems.values()
            for feature in json.loads(self.files.get(f"polygons/{stem}.geojson", b"{}")).get(
                "features", []
            )
        ]
        drawn = pd.DataFrame([{**f["properties"], "geometry": f["geometry"]} for f in features])
        if features:
            # Only the polygons have the intercept's own clusters, and the kinds.
            drawn = drawn.rename(columns=lambda name: re.sub("(_lower|_upper)$", r"\1_95", name))
            listed = drawn.set_index(key).index.isin(frame.set_index(key).index)
            extra = [name for name in ("kind", "geometry") if name in drawn]
            frame = frame.merge(drawn[key + extra], on=key, how="left") if len(frame) else frame
            parts = [part for part in (frame, drawn[~listed]) if len(part)]
            columns = list(dict.fromkeys([*frame.columns, *extra]))
            frame = _typed(pd.concat(parts, ignore_index=True).reindex(columns=columns))
        if "group" in self._keys:
            frame["group"] = _restored(frame["group"], self._keys["group"])
        return _with_shapes(frame, "EPSG:4326" if self.model["geographic"] else self.model["crs"])

    @cached_property
    def stems(self) -> dict[str, str]:
        """The name that each fitted group has in file names, in the groups' order."""
        summary = self._read("summary")
        fitted = summary[summary["status"] == "ok"]
        return dict(zip(fitted["group"], fitted["file"]))

    def page(self, group: object) -> str:
        """A group's report; without a group, the only one's or else the index."""
        if "report/index.html" not in self.files:
            raise ValueError("This model has no report. Fit with reports=True, or load the folder.")
        if group is None and len(self.stems) > 1:
            return self.files["report/index.html"].decode()
        name = next(iter(self.stems)) if group is None else _frames.label(group)
        if name not in self.stems:
            raise ValueError(f'There is no fit of "{name}". summary_ lists the groups.')
        return self.files[f"report/{self.stems[name]}.html"].decode()

    def lines(self) -> list[str]:
        """What the command line prints about each group."""
        if "summary.csv" not in self.files:
            model, count = self.model, len(self.model["groups"])
            return [
                f"{model['response']} on {', '.join(model['terms']) or 'no covariate'}, in {count}"
                f" group{'s' if count > 1 else ''}. Only the folder of a finished fit says more."
            ]
        lines = []
        for row in self._read("summary").itertuples():
            if row.status != "ok":
                lines.append(f"{row.group}: failed. {row.cause}")
                continue
            record = json.loads(self.files[f"_groups/{row.file}.json"])
            first, *rest = record["printed"]
            lines.append(f"{row.group}: {first}" if self.model["group"] else first)
            lines += [f"  {line}" for line in rest]
            lines += [f"  Warning: {warning}" for warning in record["warnings"]]
        if "periods.csv" in self.files:
            lines += ["", "Periods:", self._read("periods").to_string(index=False)]
        return lines

    def _read(self, name: str, needs: str = _WHOLE) -> pd.DataFrame:
        texts = [*_TEXTS, self.model["id"]] if name == "stations" else _TEXTS
        return _typed(_parse(self._file(f"{name}.csv", name.replace("-", "_"), needs), texts))

    def _file(self, name: str, attribute: str, needs: str) -> bytes:
        if name not in self.files:
            raise AttributeError(f"This model has no {attribute}_, which needs {needs}.")
        return self.files[name]


def check_summary(folder: Path, wording: Wording) -> None:
    """Refuses a fit in which every group failed, and warns of groups and rows that were lost."""
    summary = _typed(_parse((folder / "summary.csv").read_bytes(), _TEXTS))
    failed = summary[summary["status"] != "ok"]
    if len(failed):
        first = wording(f"The first is {failed['group'].iloc[0]}: {failed['cause'].iloc[0]}")
        if len(failed) == len(summary):
            raise ValueError(f"None of the {len(summary)} groups could be fitted. {first}")
        _command.warn(f"{len(failed)} of {len(summary)} groups could not be fitted. {first}")
    lossy = summary[summary["rows_dropped"] > 0]
    if len(lossy):
        count = lossy["rows_dropped"].sum()
        why = lossy["why_dropped"].iloc[0] if len(lossy) == 1 else "summary_ says why"
        _command.warn(f"Left out {count} row{'s' if count > 1 else ''} of X: {why}.")


def predictions(folder: Path, table: _frames.Table) -> pd.DataFrame:
    """The columns that predict added, in the input's order."""
    parts = [_parse(path.read_bytes(), _TEXTS) for path in sorted(folder.glob("*.csv"))]
    frame = pd.concat(parts, ignore_index=True)
    order = np.argsort(frame[_frames.ROW].astype(int).to_numpy())
    frame = _typed(frame.iloc[order, frame.columns.get_loc("prediction"):], _CLUSTER_NUMBERS)
    notes = frame["note"].astype(object).where(frame["note"].notna(), "")
    return frame.assign(note=notes).set_axis(table.index)


def _parse(content: bytes, texts: Iterable[str | int]) -> pd.DataFrame:
    frame = pd.read_csv(
        io.BytesIO(content),
        dtype=dict.fromkeys(texts, object),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
        low_memory=False,
    )
    return frame.rename(columns=lambda name: _GUARD.sub("", name))


def _typed(frame: pd.DataFrame, counts: str = _COUNTS) -> pd.DataFrame:
    """Gives counts, flags and texts their types, whether or not some are missing."""
    frame = frame.copy()
    for name in frame.columns:
        column = frame[name]
        kind = pd.api.types.infer_dtype(column, skipna=True)
        whole = column.notna().all()
        if kind == "boolean":
            frame[name] = column.astype(bool if whole else "boolean")
        elif kind == "string":
            frame[name] = column.str.replace(_GUARD, "", regex=True)
        elif column.isna().all() and name not in (*_TEXTS, "geometry"):
            frame[name] = np.nan
        elif kind in ("integer", "floating"):
            count = re.fullmatch(counts, name) and (column.dropna() % 1 == 0).all()
            frame[name] = column.astype(("int64" if whole else "Int64") if count else float)
    return frame


def _restored(names: pd.Series, given: pd.Series) -> pd.Series:
    """The input's values for their texts, such as dates and numbers, if all can be found."""
    values = given.dropna().drop_duplicates()
    places = {_frames.label(value).strip(): place for place, value in enumerate(values)}
    if not names.isin(list(places)).all():
        return names
    return values.iloc[[places[name] for name in names]].set_axis(names.index)


def _with_shapes(frame: pd.DataFrame, crs: str) -> pd.DataFrame:
    """Without GeoPandas, the polygons stay as GeoJSON's dictionaries."""
    outlines = frame["geometry"] if "geometry" in frame else [None] * len(frame)
    try:
        import geopandas
        from shapely.geometry import shape
    except ImportError:
        return frame.assign(geometry=outlines)
    shapes = [shape(outline) if isinstance(outline, dict) else None for outline in outlines]
    return geopandas.GeoDataFrame(
        frame.drop(columns="geometry", errors="ignore"),
        geometry=geopandas.GeoSeries(shapes, index=frame.index, crs=crs or None),
    )
