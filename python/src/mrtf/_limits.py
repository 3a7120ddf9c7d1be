"""How large a file's claims may be (LIMIT-1)."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from ._errors import FileError


@cache
def _machine_memory() -> int:
    sizes = [1 << 47]
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf, but fails an allocation cleanly.
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for container_limit in "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes":
        with suppress(ValueError, OSError):
            sizes.append(int(Path(container_limit).read_text()))
    return min(size for size in sizes if size > 0)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most that a reader accepts. Each is checked before memory is taken."""

    __module__ = "mrtf"

    modes: int = 4096
    """Modes of the array, and axes of a part."""
    tiles: int = 2**22
    depth: int = 64
    items: int = 2**20
    """Groups, dimensions, links and variables of a dataset."""
    message_bytes: int = 2**26
    tile_bytes: int = 2**31 - 65
    part_entries: int = 2**28 - 1
    dense_cells: int = 2**28 - 1
    """Cells of a tile that is direct, or has gaps, replacements or corrections."""
    memory: int = field(default_factory=_machine_memory)
    """Bytes for one decoded tile, and for the result of one read. The default is the machine's, or its container's."""


def check_limit(limits: Limits, name: str, size: int, what: str) -> None:
    """Refuses a size above the named limit. `what` is a phrase with {} for the size."""
    limit = getattr(limits, name)
    if size > limit:
        claim = what.format(size if size < 2**64 else "2^64 or more")
        cure = "read less at once, or " * (name == "memory") + f"pass limits=mrtf.Limits({name}=...) to allow more"
        raise FileError("over_limit", f"{claim}, and the limit is {limit}; {cure}")
