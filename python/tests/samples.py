"""Files and tensors for the tests, and dense answers that owe nothing to the package."""

import csv
import io
import os
import zlib
from pathlib import Path

import mrtf
import numpy as np
from mrtf._schema import new

# These tests are of the independent reader, even where the engine is installed.
os.environ["MRTF_READER"] = "python"

ROOT = Path(__file__).resolve().parents[2]
VECTORS = ROOT / "spec/src/main/resources/org/mrtf/spec/vectors"
CASES = list(csv.DictReader((VECTORS / "cases.tsv").read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))
FORMATS = ["lowrank", "tt", "cp", "tucker"]


def vector(name):
    return (VECTORS / f"{name}.mrtf").read_bytes()


def frame(body):
    length = bytes([128 | len(body) & 127, 128 | len(body) >> 7 & 127, 128 | len(body) >> 14 & 127, len(body) >> 21])
    return length + body + zlib.crc32(length + body).to_bytes(4, "little")


def handmade(*tiles, **header):
    """A file with sound checksums, float64 by default. Each tile is the fields of its message, and its data."""
    file = b"\x89MRT\r\n\x1a\n" + frame(new("Header", **{"version": 1, "type": 12, **header}).SerializeToString())
    offsets = []
    for fields, data in tiles:
        offsets.append(len(file))
        file += frame(new("Tile", **fields).SerializeToString()) + frame(data)
    return file + frame(new("Index", offsets=offsets).SerializeToString()) + len(file).to_bytes(8, "little") + b"MRTF"


def written(tensor, **options):
    file = io.BytesIO()
    mrtf.write(file, tensor, **options)
    return file


def random_cores(format, shape, rng, order=None):
    if format == "lowrank":
        return [rng.normal(size=(n, 2)) for n in shape]
    if format == "cp":
        return [rng.normal(size=3), *(rng.normal(size=(n, 3)) for n in shape)]
    if format == "tucker":
        factors = [None if mode == 1 else rng.normal(size=(n, 2)) for mode, n in enumerate(shape)]
        return [rng.normal(size=[n if mode == 1 else 2 for mode, n in enumerate(shape)]), *factors]
    ranks = [1, *rng.integers(2, 4, len(shape) - 1), 1]
    return [rng.normal(size=(ranks[k], shape[j], ranks[k + 1])) for k, j in enumerate(order or range(len(shape)))]


def expand(format, cores, order=None):
    """The formulas of the specification, as Einstein sums."""
    if format == "lowrank":
        return np.einsum("ia,ja->ij", *cores)
    if format == "cp":
        return np.einsum("a,ia,ja,ka->ijk", *cores)
    if format == "tucker":
        return np.einsum("ajc,ia,kc->ijk", cores[0], cores[1], cores[3])
    return np.einsum("x{}a,a{}b,b{}y->ijk".format(*("ijk"[mode] for mode in order or range(3))), *cores)


def sample(format, seed=0):
    """A tensor of depth 3 on a ragged grid, with an empty level; and each of its levels, dense on the finest grid."""
    rng = np.random.default_rng(seed)
    shape, batch = ((29, 14), (3, 2)) if format == "lowrank" else ((29, 14, 5), (3, 2, 1))
    order = (2, 0, 1) if format == "tt" else None
    levels, dense = [], []
    for steps in 3, 2, 1, 0:
        cells = [np.arange(n) // b**steps for n, b in zip(shape, batch, strict=True)]
        levels.append(random_cores(format, [own[-1] + 1 for own in cells], rng, order) if steps != 2 else [])
        dense.append(8 * expand(format, levels[-1], order)[np.ix_(*cells)] if levels[-1] else np.zeros(shape))
    return mrtf.Tensor(format, levels, batch=batch, mode_order=order, exponent=3), dense


def mutants(count, seed):
    """Valid vectors with a few bytes changed behind the checksums, in their data and now and then in a message."""
    rng = np.random.default_rng(seed)
    coded = ("coded", "quantized", "gaps", "patches", "corrected", "block-scales", "block-quick-int")
    files = {c["file"] for c in CASES if c["task"] == "read" and c["expected"].endswith(".npy")}
    sound = [(VECTORS / name).read_bytes() for name in sorted(files) if name.startswith(coded)]
    for i in range(count):
        file = bytearray(sound[i % len(sound)])
        start, body, end = _frames(file)[1 if rng.random() < 0.3 else -2]
        for position in rng.integers(body, end, rng.integers(1, 3)) if end > body else []:
            file[position] ^= 1 << rng.integers(8)
        file[end : end + 4] = zlib.crc32(file[start:end]).to_bytes(4, "little")
        yield bytes(file)


def _frames(file):
    frames, start = [], 8
    while start < len(file) - 12:
        body = next(i for i in range(start, len(file)) if file[i] < 128) + 1
        end = body + sum((byte & 127) << 7 * i for i, byte in enumerate(file[start:body]))
        frames.append((start, body, end))
        start = end + 4
    return frames


def outcome(file):
    """The stored values, or the kind of refusal."""
    try:
        return mrtf.read(io.BytesIO(file), stored=True)
    except mrtf.FileError as error:
        assert len(str(error).splitlines()) == 1
        return error.kind
