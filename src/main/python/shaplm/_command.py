"""Runs one of SHAPLM's commands in Java, and turns what it says into Python's forms."""

from __future__ import annotations

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any, Iterator

from . import _java
from ._wording import Wording

_WARNING = "Warning: "
# Python sees Ctrl-C only between two waits.
_WAIT_MILLISECONDS = 100


class ShaplmWarning(UserWarning):
    """Something in the data or the fit deserves a look."""


@contextlib.contextmanager
def workspace() -> Iterator[Path]:
    """A folder for one command's files, which is then removed."""
    with tempfile.TemporaryDirectory(prefix="shaplm-", ignore_cleanup_errors=True) as folder:
        yield Path(folder).resolve()


def run(name: str, *arguments: object, wording: Wording, verbose: bool = False) -> Any:
    """Calls a method of the bridge, waits for its command and returns that."""
    command = getattr(_java.bridge(), name)(*arguments)
    progress = _Progress(command, wording)
    try:
        done = False
        while not done:
            done = command.await_(_WAIT_MILLISECONDS)
            if verbose:
                progress.show()
    finally:
        command.cancel()
    for line in str(command.err()).splitlines():
        if line.startswith(_WARNING):
            warn(wording(line.removeprefix(_WARNING)))
    if command.failure() is not None:
        raise _error(command, wording)
    return command


def warn(message: str) -> None:
    """Warns in the name of the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, ShaplmWarning, stacklevel=level)


def _error(command: Any, wording: Wording) -> Exception:
    """Holds text alone, since Java's exceptions cannot be pickled for another process."""
    if command.mistake() is not None:
        return ValueError(wording(str(command.mistake())))
    trace = str(command.failure().stacktrace())
    if "java.lang.OutOfMemoryError" in trace:
        return MemoryError(
            "Java ran out of memory. Give it more with SHAPLM_JAVA_OPTS=-Xmx<size> in the"
            " environment, and restart Python."
        )
    return RuntimeError(f"An internal error stopped SHAPLM. Please report it with this:\n{trace}")


class _Progress:
    """Prints the lines of a running command, each once."""

    def __init__(self, command: Any, wording: Wording) -> None:
        self._command = command
        self._wording = wording
        self._shown = [0, 0]

    def show(self) -> None:
        for stream, text in enumerate((self._command.err(), self._command.out())):
            lines = str(text).split("\n")[:-1]
            for line in lines[self._shown[stream]:]:
                if not line.startswith((_WARNING, "Report: ")):
                    print(self._wording(line.split(" Results are in ")[0].rstrip()), flush=True)
            self._shown[stream] = len(lines)
