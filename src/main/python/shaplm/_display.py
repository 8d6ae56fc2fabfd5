"""What a notebook shows: the summary and the report."""

from __future__ import annotations

import html
import os
from pathlib import Path

# A page's links lead to its neighbours in the fit's folder, which a notebook does not have.
_NO_LINKS = (
    "<style>header > a {display: none}"
    " a {pointer-events: none; color: inherit; text-decoration: none}</style>"
)


class Text(str):
    """Text that a console or a notebook shows as it would be printed."""

    def __repr__(self) -> str:
        return str(self)


class Report:
    """One page of a fit's report. It shows inline in a notebook, and needs no network."""

    def __init__(self, page: str, height: int = 800) -> None:
        self.html = page + _NO_LINKS
        self.height = height

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page as one HTML file."""
        Path(path).expanduser().write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The frame keeps the page's script and style apart from the notebook's.
        return (
            f'<iframe title="SHAPLM report" sandbox="allow-scripts" style="width: 100%; height:'
            f' {self.height:d}px; border: 0; background: white" srcdoc="{html.escape(self.html)}">'
            "</iframe>"
        )

    def __repr__(self) -> str:
        return "<SHAPLM report: show it in a notebook, or save it as HTML>"
