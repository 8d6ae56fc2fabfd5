"""Builds the Python package around the jar. pyproject.toml has the rest of its description."""

import os
import re
import shlex
import shutil
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

BUILD = Path("target", "python")
#: What shaplm.jar otherwise takes from Spark. EmbeddedTest runs the commands on these alone.
LIBRARIES = (
    "jackson-annotations,jackson-core,jackson-databind,"
    "commons-codec,commons-compress,commons-io,commons-lang3,commons-math3"
)


class BuildWithJars(build_py):
    """Has Maven build shaplm.jar, unless SHAPLM_JAR names it, and adds the libraries it needs."""

    def run(self) -> None:
        package = Path("src/main/python" if self.editable_mode else self.build_lib, "shaplm")
        jars = package.resolve() / "jars"
        shutil.rmtree(jars if self.editable_mode else package, ignore_errors=True)
        super().run()
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit(
                "Building SHAPLM needs a JDK 17 and Maven, and mvn is not on the PATH. Install"
                " them, or install SHAPLM's wheel, which needs neither."
            )
        built = os.environ.get("SHAPLM_JAR")
        subprocess.run(
            [
                *(maven, "-B", "-q", *shlex.split(os.environ.get("SHAPLM_MAVEN_OPTS", ""))),
                *([] if built else ["-Dmaven.test.skip=true", "package"]),
                "dependency:copy-dependencies",
                f"-DincludeArtifactIds={LIBRARIES}",
                f"-DoutputDirectory={jars}",
            ],
            check=True,
        )
        shutil.copyfile(built or "target/shaplm.jar", jars / "shaplm.jar")
        if not self.editable_mode:
            copy_licences(jars, package / "licenses")


def copy_licences(jars: Path, target: Path) -> None:
    """Puts each jar's licences and notices where they can be read without opening it."""
    for jar in jars.iterdir():
        with zipfile.ZipFile(jar) as archive:
            for name in archive.namelist():
                if re.fullmatch(r"META-INF/(licenses/.+|[^/]*(LICENSE|NOTICE)[^/]*)", name):
                    (target / jar.stem).mkdir(parents=True, exist_ok=True)
                    (target / jar.stem / Path(name).name).write_bytes(archive.read(name))


BUILD.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse("pom.xml").findtext("{*}version"),
    cmdclass={"build_py": BuildWithJars},
    options={"build": {"build_base": str(BUILD)}, "egg_info": {"egg_base": str(BUILD)}},
)
