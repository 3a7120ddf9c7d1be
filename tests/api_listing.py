"""Lists what programs may rely on, and records a release so that later builds are held to it.

A listing has one fact on each line. A build breaks a release if a fact is gone, or if it adds a line
"X requires Y" about an X that the release had: a new abstract method, or a new parameter without a default.

At the commit of a release, after ./check has built everything, run this and commit the new folder:

    .venv/bin/python tests/api_listing.py VERSION
"""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import mrtf
import numpy as np
from java_api import exported_packages, hidden_names, java_api
from release_files import freeze

ROOT = Path(__file__).resolve().parent.parent
RELEASES = ROOT / "tests" / "releases"

# One run for each kind of object that --json prints. Each command on compressed files prints what `scale` does.
JSON_RUNS = {
    "compress": "compress in.npy a.mrtf --rank 2 --depth 1",
    "info": "info a.mrtf",
    "info-of-array": "info cores.npz",
    "info-of-lone-array": "info in.npy",
    "verify": "verify a.mrtf --against in.npy",
    "import": "import cores.npz b.mrtf",
    "scale": "scale a.mrtf 2 c.mrtf",
}


def breaks(released: set[str], present: set[str]) -> list[str]:
    gone = [f"gone: {line}" for line in released - present if " requires " not in line]
    duties = [line for line in present - released if " requires " in line]
    return sorted(gone + [f"new: {line}" for line in duties if line.partition(" requires ")[0] in released])


def library_api(checkout: Path) -> set[str]:
    """Every module but Spark's. The test kit is the only one of them that the command does not hold."""
    jars = sorted((checkout / "build/app/lib").glob("mrtf-*.jar"))
    kit = checkout / "conformance-tests/target/classes"
    return java_api([*jars, kit] if kit.is_dir() else jars, exported_packages(checkout), hidden_names(checkout))


def spark_api(checkout: Path) -> set[str]:
    """The library is read too, since a signature counts only if the types in it are exported."""
    class_path = [checkout / "spark/target/classes", *sorted((checkout / "build/app/lib").glob("mrtf-*.jar"))]
    lines = java_api(class_path, exported_packages(checkout), hidden_names(checkout))
    return {line for line in lines if line.startswith("org.mrtf.spark.")}


def command_api(launcher: Path) -> set[str]:
    """Commands, options and their named values, from the script for shell completion, which knows them all."""
    script = subprocess.run([launcher, "completion"], capture_output=True, text=True, check=True).stdout
    lines = set()
    for name, body in re.findall(r"^function _picocli_(mrtf\w*)\(\) \{(.*?)^\}", script, re.M | re.S):
        command = name.replace("_", " ")
        lines.add(command)
        for kind, options in re.findall(r'local (flag|arg)_opts="(.*)"', body):
            value = " VALUE" if kind == "arg" else ""
            lines |= {f"{command} {option}{value}" for option in options.replace("'", "").split()}
        for values, option in re.findall(r"_option_args=\((.*)\) # (\S+) values", body):
            lines |= {f"{command} {option} {value}" for value in values.replace('"', "").lower().split()}
    return lines


def json_fields(value: object, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield f"{path}.{name}"
            yield from json_fields(inner, f"{path}.{name}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_fields(inner, f"{path}[]")


def json_api(launcher: Path) -> set[str]:
    lines = set()
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "in.npy"), np.sin(np.arange(192.0)).reshape(8, 6, 4))
        np.savez(Path(folder, "cores.npz"), core_0=np.ones((1, 4, 2)), core_1=np.ones((2, 3, 1)))
        for name, run in JSON_RUNS.items():
            printed = subprocess.run([launcher, *run.split(), "--json"], cwd=folder, stdout=subprocess.PIPE, check=True)
            lines |= set(json_fields(json.loads(printed.stdout), name))
    return lines


def parameter_facts(name: str, function: object) -> Iterator[str]:
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name} takes further {parameter.kind.description} arguments"
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{name} takes {parameter.name} at position {position}"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            yield f"{name} takes {parameter.name} by name"
        if parameter.default is parameter.empty:
            yield f"{name} requires {parameter.name}"


def constructor_facts(name: str, cls: type) -> Iterator[str]:
    # A constructor that takes private types, as that of Array does, is for the package alone.
    annotations = [parameter.annotation for parameter in inspect.signature(cls).parameters.values()]
    if not any(inspect.isclass(kind) and kind.__module__.startswith("mrtf._") for kind in annotations):
        yield from parameter_facts(name, cls)
    if dataclasses.is_dataclass(cls):
        fields = [field.name for field in dataclasses.fields(cls)]
    else:
        fields = re.findall(r"self\.(\w+) = ", inspect.getsource(cls.__init__))
    yield from (f"{name}.{field}" for field in fields if not field.startswith("_"))


def class_facts(name: str, cls: type) -> Iterator[str]:
    yield from (f"{name} extends {base.__name__}" for base in cls.__mro__[1:] if base.__module__ == "builtins")
    if inspect.isfunction(cls.__init__):
        yield from constructor_facts(name, cls)
    for member, value in inspect.getmembers(cls):
        is_protocol = re.fullmatch(r"__(getitem|array|len|iter|enter|exit)__", member)
        if is_protocol or not (member.startswith("_") or hasattr(Exception, member)):
            yield f"{name}.{member}"
            if isinstance(value, property):
                yield f"{name}.{member} is a property"
            elif inspect.isfunction(value) and not is_protocol:
                yield from parameter_facts(f"{name}.{member}", value)


def python_api(package: ModuleType) -> set[str]:
    lines = set()
    for member in package.__all__:
        name, value = f"{package.__name__}.{member}", getattr(package, member)
        lines.add(name)
        if callable(value):
            lines |= set(class_facts(name, value) if inspect.isclass(value) else parameter_facts(name, value))
    return lines


def record(folder: Path) -> None:
    launcher = ROOT / "mrtf"
    freeze(launcher, folder / "files")
    listings = {
        "java": library_api(ROOT),
        "spark": spark_api(ROOT),
        "commands": command_api(launcher),
        "json": json_api(launcher),
        "python": python_api(mrtf),
    }
    for name, lines in listings.items():
        (folder / f"{name}.txt").write_text("".join(f"{line}\n" for line in sorted(lines)))


if __name__ == "__main__":
    if len(sys.argv) != 2 or not re.fullmatch(r"\d[\w.-]*", sys.argv[1]):
        sys.exit(__doc__)
    record(RELEASES / sys.argv[1])
