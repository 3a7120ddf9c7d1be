"""Damaged files, files that claim too much, and the messages for them."""

import io
import json
import os
import pickle
import subprocess
import sys

import mrtf
import numpy as np
import pytest
from samples import CASES, VECTORS, handmade, outcome, sample, vector, written

ENCODINGS = {
    "f64": "no-batch",
    "f32": "walk",
    "quantized": "quantized-haar",
    "verbatim": "gaps-over-verbatim",
    "coded": "coded-no-taps",
    "corrections and patches": "patches",
}


@pytest.mark.parametrize("name", ENCODINGS.values(), ids=ENCODINGS)
def test_every_flipped_bit_and_every_truncation_is_refused(name):
    file = vector(name)
    assert isinstance(outcome(file), np.ndarray)
    for bit in range(8 * len(file)):
        flipped = bytearray(file)
        flipped[bit // 8] ^= 1 << bit % 8
        assert isinstance(outcome(flipped), str), bit
    assert {outcome(file[:length]) for length in range(len(file))} == {"truncated"}


@pytest.mark.parametrize(
    ("old", "new"), [(b"\r\n", b"\n"), (b"\r\n", b"\r"), (b"\n", b"\r\n"), (b"\n", b"\r"), (b"\r", b"\n")]
)
def test_converted_line_ends_are_named(old, new):
    with pytest.raises(mrtf.FileError, match=r"line ends.*binary mode") as refusal:
        mrtf.read(io.BytesIO(vector("tt").replace(old, new)))
    assert refusal.value.kind == "line_ends"


def test_every_invalid_vector_gets_its_kind_in_one_line():
    invalid = [case for case in CASES if case["task"] == "read" and not case["expected"].endswith(".npy")]
    assert len(invalid) > 90
    for case in invalid:
        assert outcome((VECTORS / case["file"]).read_bytes()) in case["expected"].split(":")[0].split("|"), case


def test_a_message_names_the_file_and_the_tile_and_survives_pickling():
    with mrtf.open(VECTORS / "damaged-tile.mrtf") as array, pytest.raises(mrtf.FileError) as refusal:
        array.verify()
    assert "damaged-tile.mrtf, tile 5: corrupt: the data frame does not match its checksum" in str(refusal.value)
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert (copy.kind, str(copy)) == ("corrupt", str(refusal.value))


def test_text_from_a_file_cannot_break_the_line():
    with pytest.raises(mrtf.FileError) as refusal:
        mrtf.open(io.BytesIO(handmade(shape=[1], required_features=["a\nb\x1b[2J" * 1000])))
    assert str(refusal.value).isprintable() and len(str(refusal.value)) < 500


def test_a_missing_format_can_still_be_described():
    with mrtf.open(VECTORS / "unknown-format.mrtf") as array:
        assert array.tiles[0].format == "org.example.unknown"


def zeros(*shape, **tile):
    core = {"name": "core", "axes": range(len(shape)), "quantized": {"axes": [{}] * len(shape)}}
    return handmade(({"tensor": {"format": "tucker", "levels": [{"parts": [core]}]}, **tile}, b""), shape=shape)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_huge_claims_are_refused_within_256_megabytes(tmp_path):
    claims = {path.stem: path.read_bytes() for path in VECTORS.glob("huge-*.mrtf")}
    claims |= {
        "part without bytes": vector("large-part-without-bytes"),
        "part within its limit": zeros(2**14, 2**13),
        "part of 4096 huge axes": zeros(*[2**62] * 4096),
        "gaps within their limit": handmade(
            ({"tensor": {"format": "tt", "levels": [{}]}, "gaps": {}}, b""), shape=[2**28 - 1]
        ),
        "direct within its limit": handmade(({"direct": {"coded": {}}}, b""), shape=[2**28 - 1]),
    }
    for name, file in claims.items():
        (tmp_path / name).write_bytes(file)
    code = """if True:
        import json, resource, sys
        resource.setrlimit(resource.RLIMIT_AS, (2**28, 2**28))
        import mrtf

        def kind(path):
            try:
                mrtf.open(path).verify()
            except mrtf.FileError as error:
                return error.kind

        assert mrtf.open(sys.argv[1])[5, 6, 7, 8, :10].shape == (10,)
        print(json.dumps({path: kind(path) for path in sys.argv[2:]}))
    """
    command = [sys.executable, "-c", code, VECTORS / "huge.mrtf", *claims]
    env = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    kinds = json.loads(subprocess.run(command, cwd=tmp_path, env=env, stdout=subprocess.PIPE, check=True).stdout)
    assert len(kinds) > 12 and set(kinds.values()) == {"over_limit", "corrupt"}, kinds


def test_a_tensor_too_large_to_expand_opens_and_says_so():
    with mrtf.open(VECTORS / "uncountable.mrtf") as array:
        assert array.size == 2**120
        with pytest.raises(mrtf.FileError, match="read less at once"):
            array[...]


@pytest.mark.parametrize(
    "name", ["modes", "tiles", "depth", "message_bytes", "tile_bytes", "part_entries", "dense_cells", "memory"]
)
def test_each_limit_can_be_lowered_and_is_named(name):
    with pytest.raises(mrtf.FileError, match=rf"mrtf\.Limits\({name}=") as refusal:
        mrtf.read(VECTORS / "tiles.mrtf", limits=mrtf.Limits(**{name: 0}))
    assert refusal.value.kind == "over_limit"


def test_a_limit_can_be_raised():
    deep, generous = mrtf.Tensor("tt", [[np.ones((1, 1, 1))]] * 66), mrtf.Limits(depth=65)
    with pytest.raises(mrtf.FileError, match="depth 65"):
        written(deep)
    file = written(deep, limits=generous)
    assert outcome(file.getvalue()) == "over_limit"
    assert mrtf.read(file, limits=generous).tolist() == [66]


def test_a_file_that_shrinks_while_it_is_open_is_truncated():
    file = written(sample("cp")[0])
    array = mrtf.open(file)
    file.truncate(200)
    with pytest.raises(mrtf.FileError, match="truncated"):
        array[0]


def test_sources_that_cannot_work_say_why():
    with pytest.raises(TypeError, match="BytesIO"):
        mrtf.open(vector("tt"))
    with pytest.raises(TypeError, match="'rb'"):
        mrtf.open(io.StringIO())
    with pytest.raises(ValueError, match="cannot seek"):
        mrtf.open(io.RawIOBase())
