"""The one exception for files that cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

Kind = Literal["not_mrtf", "line_ends", "truncated", "corrupt", "too_new", "over_limit", "missing_format"]

_VERDICTS: dict[Kind, str] = {
    "not_mrtf": "not an MRTF file: {}; `mrtf compress` makes one",
    "line_ends": "line ends were converted: {}; copy the file again in binary mode",
    "truncated": "truncated: {}; copy or write the file again",
    "corrupt": "corrupt: {}; get a sound copy of the file",
    "too_new": "too new: {}; upgrade the mrtf package",
    "over_limit": "over a limit: {}",
    "missing_format": "missing format: {}; read the file with the mrtf command and that format's plug-in",
}


class FileError(ValueError):
    """A file is refused. `kind` says why, and the message gives the place, the cause and the cure in one line."""

    __module__ = "mrtf"

    def __init__(self, kind: Kind, cause: str, place: str = "") -> None:
        super().__init__(kind, cause, place)
        self.kind = kind

    def __str__(self) -> str:
        _, cause, place = self.args
        return f"{place}{_VERDICTS[self.kind].format(cause)}"


def require(condition: object, cause: str) -> None:
    if not condition:
        raise FileError("corrupt", cause)


def quoted(text: str) -> str:
    """Text from a file, made safe for a one-line message."""
    return repr(text[:255]) + "..." * (len(text) > 255)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Adds the place to a refusal, and makes a refusal of a lack of memory."""
    prefix = f"{place if place.isprintable() else repr(place)}: " if place else ""
    try:
        yield
    except FileError as error:
        error.args = (*error.args[:2], prefix + error.args[2])
        raise
    except MemoryError:
        raise FileError("over_limit", "memory ran out; read a smaller slice, or use smaller tiles", prefix) from None
