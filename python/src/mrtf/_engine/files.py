"""Where files come from and go to. Commands take paths, so anything else passes through a temporary file."""

import io
import json
import os
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np

from .._array import Array
from .._dataset import Variable
from .._options import Progress
from .._reading import Reading
from .._tensor import Tensor
from .._writer import write, write_all
from .calls import call
from .worker import Message

PathName: TypeAlias = str | os.PathLike[str]
Blob: TypeAlias = bytes | bytearray | memoryview
Destination: TypeAlias = PathName | IO[bytes]
Operand: TypeAlias = PathName | Blob | IO[bytes] | Array | Variable | Tensor
Result: TypeAlias = bytes | dict[str, Any]

_COPY_BYTES = 2**22


def is_path(value: object) -> bool:
    """An open file of fsspec may give a path too, but what was written to it need not be there yet."""
    return isinstance(value, str | os.PathLike) and not hasattr(value, "seek")


def absolute(path: Any) -> str:
    """The worker's working folder is the one that this process had when it started the worker."""
    return os.path.join(os.getcwd(), os.fsdecode(path))


class Output:
    """Where a call's file goes: to a path, to a binary file, or, if the destination is None, into bytes."""

    def __init__(self, destination: Any) -> None:
        self.path = absolute(destination) if is_path(destination) else ""
        self._gives_bytes = destination is None
        self._file = io.BytesIO() if destination is None else destination
        if not self.path and (isinstance(self._file, io.TextIOBase) or not hasattr(self._file, "write")):
            found = type(destination).__name__
            raise TypeError(f"the destination must be a path or a file opened with 'wb', not {found}")

    def receive(self, message: Message) -> None:
        write_all(self._file, [message.payload.data])

    def copy_from(self, path: str) -> None:
        with open(path, "rb") as file:
            while piece := file.read(_COPY_BYTES):
                write_all(self._file, [piece])

    def result(self, printed: str) -> Result:
        """The file's bytes if it had no destination, and otherwise the summary that the command printed."""
        return self._file.getvalue() if self._gives_bytes else dict(json.loads(printed))


class Command(ExitStack):
    """One run of a command on files. Leaving it removes its temporary files."""

    def __init__(self) -> None:
        super().__init__()
        self._folder: Path | None = None

    def temporary(self, name: str) -> str:
        if self._folder is None:
            self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="mrtf-")))
        return str(self._folder / name)

    def input(self, source: Any, name: str) -> str:
        """The path of a file that holds the source. The name stands for it in messages if it is no path itself."""
        if is_path(source):
            os.stat(source)  # Python's users expect FileNotFoundError.
            return absolute(source)
        path = self.temporary(name)
        with open(path, "wb") as file:
            _copy(source, file)
        return path

    def run(self, words: Sequence[str], arguments: Sequence[str], progress: Progress = False) -> str:
        """Gives what the command prints. The words are its name and its options."""
        return call(["command", *words, "--", *arguments], progress=progress)

    def write(self, words: Sequence[str], arguments: Sequence[str], destination: Any, progress: Progress) -> Result:
        """Runs a command whose last argument is the file that it writes."""
        output = Output(destination)
        path = output.path or self.temporary("result.mrtf")
        printed = self.run([*words, "--json"], [*arguments, path], progress)
        if not output.path:
            output.copy_from(path)
        return output.result(printed)


def _copy(source: Any, file: IO[bytes]) -> None:
    if isinstance(source, Blob):
        file.write(source)
    elif isinstance(source, Tensor):
        write(file, source)
    elif isinstance(source, Variable):
        _copy(source.array, file)
    elif isinstance(source, Array):
        container = source._container
        if source._reading != Reading(container, stored=False):
            raise ValueError("a view of a file is no operand; give the whole file, or compress the view first")
        for start in range(0, container.size, _COPY_BYTES):
            file.write(container.bytes_at(start, min(_COPY_BYTES, container.size - start)))
    elif hasattr(source, "read") and not isinstance(source, io.TextIOBase):
        if getattr(source, "seekable", bool)():
            source.seek(0)
        shutil.copyfileobj(source, file, _COPY_BYTES)
    else:
        cure = (
            "compress it first" if isinstance(source, np.ndarray) else "give a path, bytes, or a file opened with 'rb'"
        )
        raise TypeError(f"a value of type {type(source).__name__} is not a compressed file; {cure}")
