"""Lists the exported Java API from compiled classes, with javap. See api_listing.py for the form of a listing."""

import os
import re
import subprocess
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

MODIFIERS = {"public", "protected", "static", "final", "abstract", "default", "synchronized", "native", "volatile"}
OWN_NAME = re.compile(r"org\.mrtf\.[\w.$]+")


@dataclass(frozen=True)
class Declaration:
    """A type or a member, as javap prints it."""

    modifiers: frozenset[str]
    text: str

    @staticmethod
    def parse(line: str) -> "Declaration":
        words = line.strip(" ;{").split()
        return Declaration(frozenset(words) & MODIFIERS, " ".join(word for word in words if word not in MODIFIERS))

    @property
    def erased(self) -> str:
        """The text without type arguments."""
        text, count = self.text, 1
        while count:
            text, count = re.subn(r"<[^<>]*>", "", text)
        return re.sub(r"(?<![\w.$])[A-Z]\b", "java.lang.Object", text)

    @property
    def signature(self) -> str:
        """The name and parameters, by which one method overrides another."""
        found = re.search(r"[\w.$]+\(.*\)", self.erased)
        return found[0] if found else self.erased.split()[-1]


@dataclass(frozen=True)
class JavaType:
    header: Declaration
    members: list[Declaration]

    @property
    def parents(self) -> list[str]:
        return [word for word in re.split(r"[ ,]+", self.header.erased)[2:] if word not in ("extends", "implements")]


def exported_packages(checkout: Path) -> set[str]:
    """Those that a module exports to everyone. Spark's jar is no module, and its one package is API."""
    modules = "".join(file.read_text() for file in checkout.glob("*/src/main/java/module-info.java"))
    return {*re.findall(r"exports ([\w.]+);", modules), "org.mrtf.spark"}


def hidden_names(checkout: Path) -> set[tuple[str, str]]:
    """The outermost class and the name of each declaration whose Javadoc says @hidden."""
    declared = re.compile(
        r"@hidden\b.*?\*/(?:\s*@\w+(?:\([^)]*\))?)*[^({=;]*?(\w+)\s*(?:[({=;]|extends|implements)", re.S
    )
    sources = checkout.glob("*/src/main/java/**/*.java")
    return {(file.stem, name) for file in sources for name in declared.findall(file.read_text())}


def class_files(class_path: list[Path]) -> Iterator[tuple[str, bytes]]:
    for entry in class_path:
        if entry.is_dir():
            yield from ((file.relative_to(entry).as_posix(), file.read_bytes()) for file in entry.rglob("*.class"))
        else:
            with zipfile.ZipFile(entry) as jar:
                yield from ((name, jar.read(name)) for name in jar.namelist() if name.endswith(".class"))


def disassemble(class_path: list[Path], names: set[str]) -> dict[str, JavaType]:
    """The named types and all their ancestors."""
    command = ["javap", "-J-XX:TieredStopAtLevel=1", "-protected", "-cp", os.pathsep.join(map(str, class_path))]
    types: dict[str, JavaType] = {}
    while names:
        printed = subprocess.run([*command, *names], capture_output=True, text=True, check=True).stdout
        for line in printed.splitlines():
            if line.endswith("{"):
                header, members = Declaration.parse(line), []
                types[header.erased.split()[1]] = JavaType(header, members)
            elif line.endswith(";"):
                members.append(Declaration.parse(line))
        names = {parent for known in types.values() for parent in known.parents} - set(types)
    return types


def ancestors(types: dict[str, JavaType], name: str) -> list[str]:
    return [found for parent in types[name].parents for found in (parent, *ancestors(types, parent))]


def java_api(class_path: list[Path], packages: set[str], hidden: set[tuple[str, str]]) -> set[str]:
    files = {name.removesuffix(".class").replace("/", "."): data for name, data in class_files(class_path)}
    candidates = {name for name in files if name.rpartition(".")[0] in packages and not re.search(r"\$\d|-info", name)}
    types = disassemble(class_path, candidates)

    def is_hidden(owner: str, name: str) -> bool:
        return (owner.rpartition(".")[2].partition("$")[0], name) in hidden

    def is_exported(name: str) -> bool:
        outer = name.rpartition("$")[0]
        visible = name in candidates and "public" in types[name].header.modifiers
        return visible and not is_hidden(name, re.split(r"[.$]", name)[-1]) and (not outer or is_exported(outer))

    def names_only_exported(text: str) -> bool:
        return all(is_exported(name.rstrip(".")) for name in OWN_NAME.findall(text))

    lines = set()
    for name in filter(is_exported, candidates):
        header, family = types[name].header, [name, *ancestors(types, name)]
        is_interface = header.text.startswith("interface")
        lines |= {name, f"{name} is {'an interface' if is_interface else 'a class'}"}
        lines |= {f"{name} extends {parent}" for parent in family[1:] if names_only_exported(parent)}

        # An inherited member counts as the type's own, so that it may move to a parent.
        members = [
            (owner, member)
            for owner in family
            for member in types[owner].members
            if owner == name or not member.signature.startswith(f"{owner}(")
        ]
        for owner, member in members:
            simple_name = member.signature.partition("(")[0]
            if simple_name in ("equals", "hashCode", "toString") or is_hidden(owner, simple_name):
                continue
            if OWN_NAME.match(owner) and names_only_exported(member.text):
                lines.add(" ".join([f"{name} has", *sorted(member.modifiers & {"protected", "static"}), member.text]))

        can_be_made = is_interface or any(member.signature.startswith(f"{name}(") for _, member in members)
        if can_be_made and "final" not in header.modifiers and b"PermittedSubclasses" not in files[name]:
            lines.add(f"{name} can be extended")
            abstract = {member.signature for _, member in members if "abstract" in member.modifiers}
            inherited = {member.signature for _, member in members if "abstract" not in member.modifiers}
            lines |= {f"{name} requires {signature}" for signature in abstract - inherited}
    return {line.replace("java.lang.", "") for line in lines}
