"""Settles which part each column of X plays, and makes the arguments of fit and predict."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, Mapping

import pandas as pd

from . import _frames, _options
from ._command import warn
from ._frames import Table
from ._options import listed, option

_CALL = re.compile(r"\s*(?:log|log1p|sqrt)\s*\(\s*(.*?)\s*\)\s*", re.IGNORECASE)


def fit_arguments(
    table: Table, y: Any, sample_weight: Any, given: Mapping[str, Any], folder: Path
) -> list[str]:
    """`given` has the parameters that differ from their defaults."""
    settings: dict[str, Any] = {name: given.get(name) for name in _options.PLAIN}
    own = list(table.columns)
    places = _places(table, given)
    for role in ("id", "group", "weights"):
        settings[role] = table.require(given[role], role) if role in given else None
    if sample_weight is not None:
        if "weights" in given:
            raise ValueError("Give weights= or sample_weight, not both.")
        settings["weights"] = table.add("weight", table.beside(sample_weight, "sample_weight"))
    settings["response"] = _response(table, y, given.get("response"), places)
    for name in _options.COLUMN_LISTS:
        settings[name] = [table.name(column) for column in listed(given.get(name))]
    keys = [settings[role] for role in ("id", "group", "pool_by")]
    if "covariates" not in given:
        taken = {*keys, settings["weights"], _column(table, settings["response"])}
        taken.update(*places.values())
        settings["covariates"] = [name for name in own if name not in taken]
    for name in ("reference", "units", "missing"):
        settings[name] = _by_name(table, given.get(name))
    _add_categories(table, settings)
    settings["crs"] = _frames.system(given.get("crs"))
    if "coords" in places and "crs" not in given:
        settings["crs"] = _system_of_columns(table, *places["coords"])
    settings["boundary"] = _frames.boundary(given.get("boundary"), folder)
    settings.update(_options.further(given.get("options")))
    settings.update(input=table.write(folder, keys), output=folder / "fit")
    pairs = [f"--{name}={','.join(pair)}" for name, pair in places.items()]
    return [*_words(settings), *pairs, *_frames.DIALECT]


def predict_arguments(
    table: Table,
    model: Mapping[str, Any],
    given: Mapping[str, Any],
    asked: Mapping[str, Any],
    folder: Path,
) -> list[str]:
    """`model` is the bridge's description, and `asked` has the options of this one call."""
    keys = [model["id"], model["group"]]
    missing = _by_name(table, given.get("missing"))
    needed = [*model["inputs"], *([model["x"], model["y"]] if table.points is None else [])]
    # If a column is absent, the message should list all that there are.
    if all(name in table.columns or name in (asked["set"] or {}) for name in needed):
        used = {*needed, *keys, model["x"], model["y"]}
        table.columns = {name: cells for name, cells in table.columns.items() if name in used}
    if isinstance(missing, dict):
        missing = {name: codes for name, codes in missing.items() if name in table.columns}
    further = _options.further(given.get("options"))
    settings = {flag: value for flag, value in further.items() if flag in _options.READING}
    settings.update(asked, missing=missing, predictor=given.get("predictor"))
    settings.update(input=table.write(folder, keys), model=folder / "fit", output=folder / "new")
    return [*_words(settings), *_frames.DIALECT]


def _words(settings: Mapping[str, object]) -> list[str]:
    return [word for name, value in settings.items() for word in option(name, value)]


def _places(table: Table, given: Mapping[str, Any]) -> dict[str, list[str]]:
    places = {}
    for name in sorted(given.keys() & {"coords", "lonlat"}):
        pair = listed(given[name])
        if len(pair) != 2:
            example = '("x", "y")' if name == "coords" else '("lon", "lat")'
            raise ValueError(f"{name}= takes two columns, as in {example}, not {given[name]!r}.")
        # Names that a GeoDataFrame lacks are given to its points.
        own = table.points is None or any(table.name(column) in table.columns for column in pair)
        places[name] = [table.require(column, name) if own else str(column) for column in pair]
    return places


def _system_of_columns(table: Table, x: str, y: str) -> str | None:
    """A GeoDataFrame's system is that of its columns too, if they repeat its points."""
    points = table.points
    if points is None or points.crs is None or not points.crs.is_projected:
        return None
    if x not in table.columns or set(points.geom_type) != {"Point"}:
        return None
    same = (table.columns[x] == points.x).all() and (table.columns[y] == points.y).all()
    return _frames.system(points.crs.to_epsg(min_confidence=100)) if same else None


def _response(table: Table, y: Any, term: Any, places: Mapping[str, list[str]]) -> str:
    """Puts y in the table, and returns the term that names it."""
    term = None if term is None else table.name(term)
    if y is None:
        if term is None:
            raise ValueError("fit requires y to be passed, or response= to name a column of X.")
        return str(term)
    values = table.beside(y, "y")
    index = y.index if isinstance(y, (pd.Series, pd.DataFrame)) else table.index
    alike = table.named and index.nlevels == table.index.nlevels
    if alike and not index.equals(table.index) and index.isin(table.index).all():
        warn(
            "y has the index of X in another order, and rows are matched by position. To match"
            " them by index, give y.loc[X.index]."
        )
    if term is not None:
        if any(_column(table, term) in pair for pair in places.values()):
            raise ValueError(f'response="{term}" names a coordinate. Give y another name.')
        table.columns[_column(table, term)] = values
        return str(term)
    name = values.name if isinstance(values.name, str) and values.name.strip() else "response"
    if name in table.columns:
        return name if table.columns[name].equals(values) else table.add("response", values)
    return table.add(name, values)


def _column(table: Table, term: str) -> str:
    """The column behind a name such as log(x)."""
    call = _CALL.fullmatch(term)
    return call[1] if call and term not in table.columns else term


def _by_name(table: Table, values: Any) -> Any:
    if isinstance(values, Mapping):
        return {table.name(column): value for column, value in values.items()}
    return values


def _holds_codes(column: pd.Series) -> bool:
    """Text such as "11" and "42", which in a table would pass for numbers."""
    if pd.api.types.infer_dtype(column, skipna=True) != "string":
        return False
    numbers = pd.to_numeric(column.astype(object), errors="coerce").dropna()
    return len(numbers) > 0 and bool((numbers % 1 == 0).all())


def _add_categories(table: Table, settings: dict[str, Any]) -> None:
    """pandas' categories are classes even if they are numbers, and the first is the reference."""
    terms = [term for name in _options.COLUMN_LISTS for term in settings[name]]
    used = {*terms, *(factor.strip() for term in terms for factor in term.split(":"))}
    references = dict(settings["reference"] or {})
    for name, column in table.columns.items():
        if name in used and isinstance(column.dtype, pd.CategoricalDtype):
            settings["categorical"].append(name)
            present = column.cat.remove_unused_categories().cat.categories
            if not present.is_monotonic_increasing:
                references.setdefault(name, present[0])
        elif name in used and _holds_codes(column):
            settings["categorical"].append(name)
    settings["reference"] = {name: _frames.label(value) for name, value in references.items()}
