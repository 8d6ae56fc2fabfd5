"""Spatial regression that finds the regions where a relationship changes."""

from importlib import metadata

from ._command import ShaplmWarning
from ._display import Report
from ._regressor import ShaplmRegressor

__all__ = ["Report", "ShaplmRegressor", "ShaplmWarning"]

try:
    __version__ = metadata.version("shaplm")
except metadata.PackageNotFoundError:
    __version__ = "unknown"
