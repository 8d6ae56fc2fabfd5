"""Finds Java, and starts it in this process when it is first needed."""

from __future__ import annotations

import contextlib
import os
import re
import shlex
import shutil
import sys
import threading
from pathlib import Path
from typing import Any, Iterator

import jpype
import jpype.config

_JARS = Path(__file__).parent / "jars"
_OLDEST = 17
_LIBRARIES = ("lib/libjli.dylib", "lib/server/libjvm.so", "bin/server/jvm.dll")
_HOW_TO_GET = (
    "Install it with `conda install -c conda-forge openjdk`, `sudo apt install default-jre`,"
    " `brew install --cask temurin` or the installer at https://adoptium.net. If it is installed"
    " already, set JAVA_HOME to its folder."
)
# Debian keeps JPype's own jar apart from its Python.
_DEBIAN_JAR = Path("/usr/share/java/org.jpype.jar")
# -Xrs leaves Ctrl-C and the other signals to Python.
_FLAGS = ("-XX:MaxRAMPercentage=70", "-Djava.awt.headless=true", "-Xrs")

_lock = threading.Lock()
_bridge: Any = None
_owner = 0


def bridge() -> Any:
    """The Java class that runs SHAPLM's commands."""
    global _bridge, _owner
    with _lock:
        if _bridge is None:
            if not jpype.isJVMStarted():
                _start()
            _bridge, _owner = _load(), os.getpid()
    if _owner != os.getpid():
        raise RuntimeError(
            "Java does not survive a fork, and this process was forked after SHAPLM had started"
            ' it. Use multiprocessing.get_context("spawn"), or joblib.'
        )
    return _bridge


def library() -> Path:
    """The virtual machine of the first Java that is recent enough."""
    found: list[str] = []
    for home in _homes():
        version = _version(home)
        if version is not None and version < _OLDEST:
            found = [f"{home} holds Java {version}."]
            continue
        for name in _LIBRARIES:
            if (home / name).is_file():
                return home / name
    if os.environ.get("JAVA_HOME"):
        found.insert(0, f"JAVA_HOME is {os.environ['JAVA_HOME']}.")
    raise RuntimeError(
        " ".join([f"SHAPLM needs Java {_OLDEST} or later, and found none.", *found, _HOW_TO_GET])
    )


def _homes() -> Iterator[Path]:
    if os.environ.get("JAVA_HOME"):
        yield Path(os.environ["JAVA_HOME"])
        return
    # A notebook's kernel often runs in a conda environment that was never activated.
    yield Path(sys.prefix, "lib", "jvm")
    yield Path(sys.prefix, "Library", "lib", "jvm")
    program = shutil.which("java")
    if program:
        yield Path(program).resolve().parents[1]
    with contextlib.suppress(ValueError, OSError):
        for folder in Path(jpype.getDefaultJVMPath()).parents[:4]:
            yield from (folder, folder / "Home")


def _version(home: Path) -> int | None:
    try:
        release = (home / "release").read_text(errors="replace")
    except OSError:
        return None
    match = re.search(r'JAVA_VERSION="(?:1\.)?(\d+)', release)
    return int(match[1]) if match else None


def _start() -> None:
    given = shlex.split(os.environ.get("SHAPLM_JAVA_OPTS", ""))
    class_path = [entry for entry in jpype.getClassPath().split(os.pathsep) if entry]
    if Path(jpype.__file__).is_relative_to("/usr/lib") and _DEBIAN_JAR.is_file():
        class_path.append(str(_DEBIAN_JAR))
    jpype.startJVM(str(library()), *_FLAGS, *given, classpath=class_path, interrupt=False)
    # Otherwise Python's exit would wait for a fit that was interrupted.
    jpype.config.destroy_jvm = False


def _load() -> Any:
    """Uses a class loader of its own, since another package may have started Java first."""
    if not _JARS.is_dir():
        raise RuntimeError(f"{_JARS} is missing. Install SHAPLM with pip, which builds it.")
    java = jpype.JClass
    urls = [java("java.io.File")(str(jar)).toURI().toURL() for jar in sorted(_JARS.iterdir())]
    loader = java("java.net.URLClassLoader")(
        java("java.net.URL")[:](urls), java("java.lang.ClassLoader").getPlatformClassLoader()
    )
    try:
        return java(loader.loadClass("org.shaplm.cli.Embedded"))
    except java("java.lang.UnsupportedClassVersionError") as old:
        raise RuntimeError(
            f"SHAPLM needs Java {_OLDEST} or later, but this process already runs an older one."
            f" {_HOW_TO_GET} Then restart Python."
        ) from old
