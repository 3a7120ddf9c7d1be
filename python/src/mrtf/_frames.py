"""The signature, the frames and the trailer (section 2 of the specification)."""

import copy
import io
import os
import threading
import zlib
from typing import IO

from ._errors import FileError, require
from ._limits import Limits, check_limit
from ._schema import Message, parse

SIGNATURE = b"\x89MRT\r\n\x1a\n"
TRAILER_BYTES = 12
_END = b"MRTF"
_CONVERTED = (b"\n\x1a", b"\r\x1a", b"\r\r", b"\n\n", b"\r\n\x1a\r")


def frame(*pieces: bytes | memoryview) -> list[bytes | memoryview]:
    """The frame whose body is these pieces, which are not copied."""
    length, prefix = sum(map(len, pieces)), bytearray()
    while length >= 128:
        prefix.append(128 | length & 127)
        length >>= 7
    prefix.append(length)
    checksum = zlib.crc32(prefix)
    for piece in pieces:
        checksum = zlib.crc32(piece, checksum)
    return [bytes(prefix), *pieces, checksum.to_bytes(4, "little")]


def trailer(index_offset: int) -> bytes:
    return index_offset.to_bytes(8, "little") + _END


class Frames:
    """Reads the frames of a seekable file, from any thread."""

    def __init__(self, file: IO[bytes], limits: Limits) -> None:
        self._file = file
        self._limits = limits
        self._lock = threading.Lock()
        file.seek(0, os.SEEK_END)
        self.size = file.tell()
        self._start = 0

    def within(self, extent: range) -> "Frames":
        """The frames of a member: a whole file that lies at these offsets."""
        member = copy.copy(self)
        member._start, member.size = self._start + extent.start, len(extent)
        return member

    def index_offset(self) -> int:
        """Checks both ends of the file, and gives the offset in its trailer."""
        start = self.read(0, min(self.size, len(SIGNATURE)))
        if start != SIGNATURE:
            if SIGNATURE.startswith(start):
                raise FileError("truncated", f"it has only {self.size} bytes")
            if not start.startswith(SIGNATURE[:4]):
                raise FileError("not_mrtf", "it does not start with the signature")
            if start[4:].startswith(_CONVERTED):
                raise FileError("line_ends", "a transfer in text mode changed the signature")
            raise FileError("corrupt", "the signature is damaged")
        end = self.size - TRAILER_BYTES
        last = self.read(end, TRAILER_BYTES) if end >= len(SIGNATURE) else b""
        if not last.endswith(_END):
            raise FileError("truncated", "the trailer is missing")
        offset = int.from_bytes(last[:8], "little")
        require(len(SIGNATURE) <= offset < end, "the trailer points outside the file")
        return offset

    def message(self, name: str, start: int, room_end: int) -> tuple[Message, int]:
        """The message in the frame that starts here, and where the frame ends."""
        prefix, length = self._length(name, start, room_end)
        check_limit(self._limits, "message_bytes", length, f"the {name} message has {{}} bytes")
        return parse(name, self._body(name, start, prefix, length)), start + len(prefix) + length + 4

    def data(self, start: int, end: int) -> memoryview:
        """The body of the frame that fills this room, if there is any room."""
        if start == end:
            return memoryview(b"")
        return self._body("data", start, *self._data_length(start, end))

    def data_extent(self, start: int, end: int) -> range:
        """Where the body of the frame that fills this room lies. It is neither read nor checked."""
        _, length = self._data_length(start, end)
        return range(end - 4 - length, end - 4)

    def _data_length(self, start: int, end: int) -> tuple[bytes, int]:
        prefix, length = self._length("data", start, end)
        require(start + len(prefix) + length + 4 == end, "there are bytes after the data frame")
        return prefix, length

    def _length(self, name: str, start: int, room_end: int) -> tuple[bytes, int]:
        first, length = self.read(start, min(9, room_end - start)), 0
        for i, byte in enumerate(first):
            length |= (byte & 127) << 7 * i
            if byte < 128:
                require(start + i + 1 + length + 4 <= room_end, f"the {name} frame claims more bytes than there are")
                return first[: i + 1], length
        raise FileError("corrupt", f"the length of the {name} frame has no end")

    def _body(self, name: str, start: int, prefix: bytes, length: int) -> memoryview:
        rest = memoryview(self.read(start + len(prefix), length + 4))
        checksum = zlib.crc32(rest[:length], zlib.crc32(prefix))
        require(checksum == int.from_bytes(rest[length:], "little"), f"the {name} frame does not match its checksum")
        return rest[:length]

    def read(self, start: int, length: int) -> bytes:
        pieces = []
        while length > 0:  # An unbuffered file may give fewer bytes than it is asked for.
            pieces.append(self._read_some(self._start + start, length))
            if not pieces[-1]:
                raise FileError("truncated", "it became shorter while it was open")
            start, length = start + len(pieces[-1]), length - len(pieces[-1])
        return b"".join(pieces)

    def _read_some(self, start: int, length: int) -> bytes:
        # Forked processes share a file's position, so after a seek one could be handed another's tile.
        if type(self._file) is io.FileIO and hasattr(os, "pread"):
            return os.pread(self._file.fileno(), length, start)
        with self._lock:
            self._file.seek(start)
            return self._file.read(length)
