"""Turns an estimator's parameters into the command line's options."""

from __future__ import annotations

from typing import Any, Iterable, Mapping

import numpy as np

KINDS = ("global_covariates", "smooth_covariates", "clustered_covariates")
#: Parameters that list columns or terms.
COLUMN_LISTS = ("covariates", "categorical", "varying", "fill", *KINDS)
#: Parameters that go to the flag of their name as they are.
PLAIN = (
    "method", "preset", "trees", "seed", "center", "barrier", "criterion", "trial_criterion",
    "lam", "rho", "degree", "smoothness", "triangles", "mesh_edge", "kernel", "bandwidth",
    "pool", "pool_by", "test", "splits", "cv", "cv_by", "reports",
)
_OTHERS = (
    "coords", "lonlat", "response", "id", "group", "weights", "boundary", "crs", "reference",
    "missing", "units", "predictor",
)
_FLAGS = {"lam": "lambda", "reports": "report"}
_NEGATED = {"barrier", "reports"}
#: Flags that say how a table is read, which a prediction needs as its fit did.
READING = {"date-order", "time-zone"}
_MANAGED = {"input", "output", "format", "master", "overwrite", "resume"}
# The bridge's stand-in for a comma at which a list must not be split.
_COMMA = "\ufdd0"


def parameter(flag: str) -> str | None:
    """The parameter that a flag of fit or predict stands for, if there is one."""
    name = {own: name for name, own in _FLAGS.items()}.get(flag, flag.replace("-", "_"))
    if f"{name}_covariates" in KINDS:
        return f"{name}_covariates"
    return name if name in (*COLUMN_LISTS, *PLAIN, *_OTHERS) else None


def option(name: str, value: object) -> list[str]:
    """The words for one setting. A list repeats its flag, and a mapping gives KEY=VALUE."""
    flag = _FLAGS.get(name, name.replace("_", "-"))
    if value is None:
        return []
    if isinstance(value, (bool, np.bool_)):
        return [f"--{flag}"] if value else [f"--no-{flag}"] if name in _NEGATED else []
    if isinstance(value, Mapping):
        value = [f"{key}={each}" for key, values in value.items() for each in listed(values)]
    return [f"--{flag}={str(each).replace(',', _COMMA)}" for each in listed(value)]


def further(options: Mapping[str, object] | None) -> dict[str, object]:
    """The parameter `options`, by the flags' own spelling."""
    flags = {key.lstrip("-").replace("_", "-"): value for key, value in (options or {}).items()}
    for flag in flags:
        if flag in _MANAGED:
            raise ValueError(f'options cannot hold "{flag}". To write the results, use save.')
        if parameter(flag):
            raise ValueError(f'"{flag}" is a parameter of its own, {parameter(flag)}=.')
    return flags


def listed(value: Any) -> list[Any]:
    """Lets one name stand for a list of one."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
