"""Puts the command line's messages into Python's words: parameters for flags, rows for lines."""

from __future__ import annotations

import json
import re
import shlex
from pathlib import Path
from typing import Iterable

import pandas as pd

from . import _options
from ._frames import BOUNDARY_FILE, ROW, TABLE_FILE

_PHRASES = {
    "--coords X,Y or --lonlat LON,LAT": 'coords=("x", "y") or lonlat=("lon", "lat")',
    "Name one with --group": "Add it",
    "or one model with --use GROUP": "or choose one model with predict_frame(X, group=...)",
    "add --use GROUP": "call predict_frame(X, group=...)",
    "--model takes the output folder": "load takes the folder that save wrote, or the output",
    "Give it more with SHAPLM_JAVA_OPTS": "Restart Python with SHAPLM_JAVA_OPTS",
    ", or with spark-submit's --driver-memory and --executor-memory": " in its environment",
    " Codes that come from a raster need prepare --categorical.": "",
    " If prepare dropped the stations under cloud, run it with --keep-missing, so that they inform"
    " the fit.": " Keep the rows that lack it, so that they inform the fit.",
    "Give it to fit or prepare with": "Give it to the fit with",
    "Reproject the file": "Reproject it",
    "ogr2ogr -t_srs EPSG:4326": "to_crs(4326)",
    "ogr2ogr -t_srs": "to_crs",
    "ogr2ogr -a_srs EPSG:4326": "set_crs(4326, allow_override=True)",
    "ogr2ogr -a_srs EPSG:32633": "set_crs(32633)",
    "ogr2ogr -simplify": "simplify",
    " --resume to finish them,": "",
    "another --output": "another path",
    "--output needs": "save needs",
    "--output must": "path must",
}
_TABLE = re.compile(
    r"(?<![/\\-])\b(summary|(period-)?(clusters|contrasts)|periods|stations|slopes)\.csv\b"
)
_FLAG = re.compile(r"(?<![^\s(])--([a-z][a-z-]*)(?:(=| (?!--))('.*?'(?![\\'])|\S*[^\s.,;:)]))?")
_LISTS = {"covariates", "categorical", "varying", "fill", "layers", *_options.KINDS}
_SWITCHES = {"barrier", "center", "overwrite", "pool", "reports", "test"}
_OF_METHODS = {"set": "hold", "range": "ranges"} | {
    name: name for name in ("overwrite", "layers", "width", "columns")
}
# Words that follow a flag as its value, and not as the rest of the sentence.
_VALUES = {"auto", "refined", "paper", "shaplm", "psccm", "gwr", "date", "station", "dmy", "mdy"}


class Wording:
    """Rewrites the messages of a command that worked in `folder`, on a frame with this index."""

    def __init__(
        self, folder: Path | None = None, index: pd.Index | None = None, columns: Iterable[str] = ()
    ) -> None:
        self._folder = folder
        self._index = index
        self._values = _VALUES | set(columns)

    def __call__(self, message: str) -> str:
        for phrase, instead in _PHRASES.items():
            message = message.replace(phrase, instead)
        # The parser of options puts them in quotation marks.
        message = re.sub(r"'(--[a-z-]+(=[^']*)?)'", r"\1", message).replace("for option ", "for ")
        message = _FLAG.sub(self._parameter, self.places(message))
        return _TABLE.sub(lambda table: table[1].replace("-", "_") + "_", message)

    def places(self, text: str) -> str:
        """Calls the command's files, and their lines, by what they stand for."""
        if self._folder is None:
            return text
        folder = "(?:{}|{})[/\\\\]".format(
            re.escape(str(self._folder)), re.escape(self._folder.as_posix())
        )
        text = re.sub(rf"{folder}{TABLE_FILE}(?:, line (\d+))?", self._row, text)
        text = re.sub(rf"{folder}{BOUNDARY_FILE}", "boundary", text)
        return re.sub(rf"{folder}fit\b", "This model", text).replace(f"{ROW}, ", "")

    def _row(self, match: re.Match[str]) -> str:
        position = int(match[1] or 0) - 2
        if position < 0:
            return "X"
        if self._index is None or not self._index.is_unique or position >= len(self._index):
            return f"X.iloc[{position}]"
        return f"X.loc[{self._index[[position]].tolist()[0]!r}]"

    def _parameter(self, match: re.Match[str]) -> str:
        flag, joint, word = match[1], match[2] or "", match[3] or ""
        name = _options.parameter(flag.removeprefix("no-")) or _OF_METHODS.get(flag)
        if name in _SWITCHES:
            return f"{name}={not flag.startswith('no-')}{joint}{word}"
        if joint != "=" and word not in self._values and not re.search(r"[\dA-Z,=]", word):
            return (f"{name}=" if name else f'options["{flag}"]') + joint + word
        value = _literal(name or "", shlex.split(word)[0] if word.endswith("'") else word)
        return f"{name}={value}" if name else f'options={{"{flag}": {value}}}'


def _literal(name: str, text: str) -> str:
    """A flag's value as its parameter takes it."""
    if name in ("coords", "lonlat"):
        return "(" + ", ".join(map(_scalar, text.split(","))) + ")"
    if name in ("missing", "reference", "units", "hold", "ranges") and "=" in text:
        key, _, value = text.rpartition("=")
        return f"{{{_scalar(key)}: {_scalar(value)}}}"
    if name in _LISTS or name == "missing":
        return f"[{_scalar(text)}]"
    return _scalar(text)


def _scalar(text: str) -> str:
    number = re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?([eE]-?\d+)?", text)
    return text if number else json.dumps(text, ensure_ascii=False)
