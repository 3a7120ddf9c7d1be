"""Puts the command's jars into the wheel. Maven builds them, unless MRTF_JARS names a folder that has them already."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildJars(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # It runs what ./mrtf has built in the checkout.
            return
        checkout = Path(self.root).resolve().parent
        if not (checkout / "cli/pom.xml").exists():
            sys.exit("mrtf-engine is built from MRTF's Java sources; run `pip wheel ./python-engine` in a checkout")
        self._scratch = tempfile.TemporaryDirectory()
        jars = Path(os.environ.get("MRTF_JARS") or _run_maven(checkout, Path(self._scratch.name))).resolve()
        if not (jars / "mrtf-cli.jar").exists():
            sys.exit(
                f"MRTF_JARS names {jars}, which has no mrtf-cli.jar; name build/app/lib in a checkout, or unset it"
            )
        build_data["force_include"].update(
            {
                **{str(jar): f"mrtf_engine/app/lib/{jar.name}" for jar in jars.glob("*.jar")},
                str(checkout / "cli/src/main/bin"): "mrtf_engine/app/bin",
                str(checkout / "cli/src/dist/THIRD-PARTY.md"): "mrtf_engine/app/THIRD-PARTY.md",
            }
        )
        # OpenBLAS ties the wheel to a platform, but nothing ties it to a version of Python.
        build_data.update(pure_python=False, tag=f"py3-none-{_platform()}")


def _run_maven(checkout: Path, jars: Path) -> Path:
    maven = shutil.which("mvn")
    if maven is None:
        sys.exit("building mrtf-engine needs Maven 3.8 and JDK 17 or later; install them, or install a built wheel")
    goal = [
        "-B",
        "-ntp",
        "-q",
        "-T",
        "2",
        "-Papp",
        "-pl",
        "cli",
        "-am",
        "-Dmaven.test.skip",
        f"-Dapp.lib={jars}",
        "package",
    ]
    if subprocess.run([maven, *goal], cwd=checkout, stdin=subprocess.DEVNULL, check=False).returncode:
        sys.exit("Maven could not build mrtf-engine; it needs JDK 17 or later and a Maven repository")
    shutil.copy(checkout / "cli/target/mrtf-cli.jar", jars)
    return jars


def _platform() -> str:
    if sys.platform == "darwin":  # Python may be built for both of a Mac's processors, but OpenBLAS is for one.
        return f"macosx_11_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
