"""The Python package against Java: the conformance run, and files in both directions."""

import io
import itertools
import os
import subprocess
import sys

import mrtf as package
import numpy as np
import pytest
from conftest import ROOT
from mrtf._schema import new, parse
from mrtf._tensor import levels_of
from mrtf._types import TYPES

sys.path.insert(0, str(ROOT / "python" / "tests"))
from samples import FORMATS, mutants, outcome, sample, written

# These runs are too short for the optimising compiler, or a second thread of BLAS, to repay its time.
QUICK_JVM = {"MRTF_JAVA_OPTS": "-XX:TieredStopAtLevel=1", "OPENBLAS_NUM_THREADS": "1"}


@pytest.fixture(scope="module")
def java(launcher):
    """Asks one long-lived Java process, over the pipes of the conformance protocol."""
    command, env = [launcher, "conformance", "--serve"], {**os.environ, **QUICK_JVM}
    server = subprocess.Popen(command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def ask(**task):
        request = new("conformance.Request", **task).SerializeToString()
        server.stdin.write(len(request).to_bytes(4, "little") + request)
        server.stdin.flush()
        return parse("conformance.Response", server.stdout.read(int.from_bytes(server.stdout.read(4), "little")))

    with server:
        yield ask


def values(response):
    assert response.HasField("array"), response
    return np.frombuffer(response.array.data, TYPES[response.array.type]).reshape(response.array.shape)


def assert_same(actual, expected):
    """Equal, but for the last digits of float64."""
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    if actual.dtype == np.float64:
        largest = np.abs(expected[np.isfinite(expected)]).max(initial=0)
        np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-12 * largest)
    else:
        np.testing.assert_array_equal(actual, expected)


def test_python_conforms_in_every_group(mrtf):
    command = sys.executable, "-m", "mrtf.conformance"
    report = mrtf("conformance", "--timeout", 200, "--", *command, env=QUICK_JVM).stdout
    cases = len((ROOT / "spec/src/main/resources/org/mrtf/spec/vectors/cases.tsv").read_text().splitlines()) - 1
    assert report.splitlines()[-1] == f"Conforms: {cases} passed"


@pytest.mark.parametrize("format", FORMATS)
def test_cores_travel_both_ways_in_every_encoding_and_type(format, java):
    given, _ = sample(format)  # It has an exponent, which the protocol lacks.
    tensor = package.Tensor(format, given.levels, batch=given.batch, mode_order=given.mode_order)
    stored = levels_of(tensor).parts
    levels = {"format": format, "shape": tensor.shape, "batch": tensor.batch, "levels": list(map(describe, stored))}
    for encoding, (number, dtype) in itertools.product(["f64", "f32"], TYPES.items()):
        ours = written(tensor, dtype=dtype, encoding=encoding)
        theirs = java(write={"tensor": levels, "type": number, "encoding": encoding, "metadata": {"scale": 1}}).file
        by_java = values(java(read={"file": ours.getvalue()}))
        assert by_java.dtype == dtype and by_java.any()
        assert_same(package.read(io.BytesIO(theirs)), by_java)
        np.testing.assert_equal(package.open(io.BytesIO(theirs)).tensor.levels, package.open(ours).tensor.levels)


def describe(parts):
    def array(part):
        return {"type": 12, "shape": part.shape, "data": part.entries.tobytes()}

    return {"parts": [{"name": p.name, "roles": [max(a, -1) for a in p.axes], "values": array(p)} for p in parts]}


def field(shape, dtype):
    rng = np.random.default_rng(0)
    axes = np.ogrid[tuple(slice(0, 3, n * 1j) for n in shape)]
    smooth = 100 + 80 * np.sin(axes[0] * axes[1] + sum(axes[2:])) + rng.normal(0, 3, shape)
    if np.dtype(dtype).kind == "f":
        smooth[2:5, 3:9] = np.nan
        smooth.flat[::97] = np.inf
    return smooth.astype(dtype)


@pytest.mark.parametrize(
    ("shape", "dtype", "options", "target", "holds"),
    [
        ((70, 150), "uint8", "--format lowrank --rank 3 --encoding quantized --tile 40,99", ("rank", 3), "lowrank"),
        ((12, 21, 18), "float32", "--format tt --depth 1 --max-error 2", ("max_error", 2), "corrections"),
        ((9, 10, 11), "float64", "--format cp --rank 2 --encoding quantized --tile 5,10,6", ("rank", 2), "gaps"),
        ((4, 5, 12, 36), "int16", "--format tucker --depth 0 --error 0.01", ("relative_error", 0.01), "tucker"),
        ((10, 30, 20), "float16", "--max-error 0 --tile 10,16,20", ("max_error", 0), "direct"),
    ],
)
def test_python_reads_what_the_command_compresses(shape, dtype, options, target, holds, warm, java, folder):
    original = field(shape, dtype)
    np.save(folder / "a.npy", original)
    warm("compress", "a.npy", "a.mrtf", *options.split())
    file = (folder / "a.mrtf").read_bytes()
    array = package.open(io.BytesIO(file))
    layout = array._container.layout(0)[0]
    assert array.tiles[0].format == holds or getattr(layout, holds)
    assert (len(array.tiles) > 1) == ("--tile" in options)
    assert_same(array[...], values(java(read={"file": file})))
    assert_same(array.unrounded()[...], values(java(read={"file": file, "unrounded": True})))
    assert_same(array.up_to_level(0)[...], values(java(read={"file": file, "up_to_level": 0})))
    present = np.isfinite(original)
    cells = original[present].astype(float)
    error = np.linalg.norm(array[...][present] - cells) / np.linalg.norm(cells)
    assert error == pytest.approx(array.accuracy["relative_error"])
    assert array.target == target


def test_the_command_reads_what_python_writes(warm, folder):
    metadata = package.Metadata(axis_names=["z", "y", "x"], fill_values=[-999], scale=0.25, offset=3)
    package.write(folder / "a.mrtf", sample("tt")[0], dtype="int16", encoding="f32", metadata=metadata)
    with package.open(folder / "a.mrtf") as array:
        warm("decompress", "a.mrtf", "a.npy")
        assert_same(np.load(folder / "a.npy"), array[...])
        options = "--downsample", "4,3,2", "--up-to-level", 2, "--dtype", "float64"
        warm("decompress", "a.mrtf", "means.npy", *options)
        assert_same(np.load(folder / "means.npy"), array.up_to_level(2).downsample((4, 3, 2))[...])


def test_both_make_the_same_of_files_changed_behind_their_checksums(java):
    for file in mutants(150, seed=3):
        ours, theirs = outcome(file), java(read={"file": file})
        if isinstance(ours, str):
            assert theirs.HasField("refusal"), file.hex()
        else:
            assert_same(ours, values(theirs))
