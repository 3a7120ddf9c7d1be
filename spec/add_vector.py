"""Builds MRTF files from messages in protobuf's text format, valid or not, and adds them to the test vectors."""

import hashlib
import io
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from google.protobuf import text_format
from mrtf._schema import new

VECTORS = Path(__file__).resolve().parent / "src/main/resources/org/mrtf/spec/vectors"
SIGNATURE = b"\x89MRT\r\n\x1a\n"


def message(kind: str, text: str | bytes) -> bytes:
    """The bytes of a message of mrtf.proto, such as a "Header". Bytes are passed on, for what text cannot say."""
    return text if isinstance(text, bytes) else bytes(text_format.Parse(text, new(kind)).SerializeToString())


def frame(body: bytes) -> bytes:
    length, rest = bytearray(), len(body)
    while rest > 0x7F:
        length.append(rest & 0x7F | 0x80)
        rest >>= 7
    covered = bytes([*length, rest]) + body
    return covered + struct.pack("<I", zlib.crc32(covered))


def tile(text: str | bytes, data: bytes = b"") -> bytes:
    return frame(message("Tile", text)) + (frame(data) if data else b"")


def file(header: str | bytes, *tiles: bytes, index: str | None = None) -> bytes:
    """A file with right checksums, and with the right index unless another is given."""
    start, offsets = SIGNATURE + frame(message("Header", header)), []
    for frames in tiles:
        offsets.append(len(start))
        start += frames
    listed = message("Index", f"offsets: {offsets}" if index is None else index)
    return start + frame(listed) + struct.pack("<Q", len(start)) + b"MRTF"


def dataset(catalogue: str | bytes, *members: bytes, header: str = 'version: 1 required_features: "dataset"') -> bytes:
    """A dataset with right checksums. Each `length: ?` in the catalogue gets the length of the next member."""
    start = SIGNATURE + frame(message("Header", header)) + b"".join(members)
    for member in members:
        if isinstance(catalogue, str):
            catalogue = catalogue.replace("length: ?", f"length: {len(member)}", 1)
    return start + frame(message("Catalogue", catalogue)) + struct.pack("<Q", len(start)) + b"MRTF"


def add(
    name: str,
    content: bytes,
    expected: str | np.ndarray[Any, Any],
    requirements: str,
    about: str,
    *,
    task: str = "read",
    tolerance: float | None = None,
    folder: Path = VECTORS,
) -> None:
    """Adds a case, whose columns section 16 of SPEC.md explains. It never changes one that is there."""
    files = {f"{name}.mrtf": content}
    if not isinstance(expected, str):
        npy = io.BytesIO()
        np.save(npy, expected.astype(expected.dtype.newbyteorder("<"), order="C"))
        expected = f"{name}.npy"
        files[expected] = npy.getvalue()
    cases = folder / "cases.tsv"
    if f"\n{name}\t" in cases.read_text() or any((folder / path).exists() for path in files):
        raise FileExistsError(f"the vector {name} exists, and is frozen; choose another name")
    with (folder / "SHA256SUMS").open("a", newline="\n") as sums:
        for path, data in files.items():
            (folder / path).write_bytes(data)
            print(f"{hashlib.sha256(data).hexdigest()}  {path}", file=sums)
    with cases.open("a", newline="\n") as table:
        print(name, f"{name}.mrtf", task, expected, tolerance or "exact", requirements, about, sep="\t", file=table)
