"""Finds the JDKs that are installed."""

import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

USUAL_PLACES = {
    Path("/usr/lib/jvm"): "*",
    Path("/opt"): "*",
    Path("/Library/Java/JavaVirtualMachines"): "*/Contents/Home",
    Path.home() / ".sdkman/candidates/java": "*",
}


class Jdk(NamedTuple):
    release: int
    home: Path


def jdk_at(home: Path) -> Jdk | None:
    description = home / "release"
    if not os.access(description, os.R_OK) or not os.access(home / "bin/java", os.X_OK):
        return None
    version = re.search(r'^JAVA_VERSION="(\d+)', description.read_text(), re.MULTILINE)
    return Jdk(int(version[1]), home) if version else None


def default_and_newest() -> list[Jdk]:
    """The JDK that the launcher takes unasked, and the newest one in the usual places if that is newer."""
    home = Path(os.environ.get("JAVA_HOME") or Path(shutil.which("java") or "java").resolve().parent.parent)
    default = jdk_at(home) or Jdk(17, home)
    others = (jdk_at(home) for folder, pattern in USUAL_PLACES.items() for home in folder.glob(pattern))
    newest = max(filter(None, others), default=default)
    return [default, newest] if newest.release > default.release else [default]
