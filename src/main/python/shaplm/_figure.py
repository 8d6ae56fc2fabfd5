"""Puts a picture that Java drew in a Matplotlib figure."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from matplotlib import pyplot
from matplotlib.figure import Figure

_INCHES_WIDE = 12


class _Inline(Figure):
    """Closes once it is shown, or a notebook would draw the result of a cell a second time."""

    def _ipython_display_(self) -> None:
        from IPython.display import display_png

        png = io.BytesIO()
        self.savefig(png, format="png")
        pyplot.close(self)
        display_png(png.getvalue(), raw=True)


def show(picture: Path, ax: Any) -> Figure:
    """Without axes, a new figure has exactly the picture's pixels."""
    pixels = pyplot.imread(str(picture))
    height, width = pixels.shape[:2]
    if ax is None:
        dpi = width / _INCHES_WIDE
        kind = _Inline if "inline" in pyplot.get_backend() else Figure
        figure = pyplot.figure(figsize=(width / dpi, height / dpi), dpi=dpi, FigureClass=kind)
        ax = figure.add_axes((0, 0, 1, 1))
    ax.imshow(pixels)
    ax.set_axis_off()
    return ax.figure
