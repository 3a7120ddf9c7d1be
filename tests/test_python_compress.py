"""`mrtf.compress`, `decompress`, `decompose` and the arithmetic, against NumPy and against the command."""

import inspect
import io
import re
import tracemalloc
from pathlib import Path

import dask.array
import fsspec
import h5py
import mrtf
import netCDF4
import numpy as np
import pytest
import zarr
from mrtf._options import Options, RestoreOptions

pytestmark = pytest.mark.usefixtures("engine")

Z, Y, X = np.mgrid[:6, :10, :12]
FIELD = (np.sin(X / 3) * np.cos(Y / 4) + Z / 5 + np.random.default_rng(0).normal(0, 0.02, X.shape)).astype("f4")


def independently(blob, **keywords):
    return mrtf.read(io.BytesIO(blob), engine=False, **keywords)


def relative_error(actual, expected):
    return np.linalg.norm(np.asarray(actual, float) - expected) / np.linalg.norm(expected)


@pytest.mark.parametrize(
    ("function", "command", "elsewhere"),
    [(mrtf.compress, "compress", {"for": "targets"}), (mrtf.decompress, "decompress", {})],
)
def test_every_option_of_the_command_is_a_documented_keyword(warm, function, command, elsewhere):
    options = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", warm(command, "--help").stdout, re.MULTILINE)
    assert len(options) > 5
    keywords = {elsewhere.get(option, option.replace("-", "_")) for option in options} - {"help", "json", None}
    parameters = set(inspect.signature(function).parameters)
    assert keywords - parameters == set()
    assert [name for name in parameters if f"\n        {name}: " not in "\n" + function.__doc__] == []


@pytest.mark.parametrize(("function", "typed"), [(mrtf.compress, Options), (mrtf.decompress, RestoreOptions)])
def test_the_overloads_have_every_keyword(function, typed):
    assert {"source", "destination", *typed.__annotations__} == set(inspect.signature(function).parameters)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"error": np.float64(0.05), "edition": 1}, "--error 0.05 --edition 1"),
        (
            {"nrmse": 0.1, "per_slice": 0, "keep_zeros": True, "effort": "fast"},
            "--nrmse 0.1 --per-slice 0 --keep-zeros --effort fast",
        ),
        (
            {"max_error": 0, "tile": (3, 10, 6), "threads": 1, "fill": [-1, 1e20]},
            "--max-error 0 --tile 3,10,6 --fill -1 --fill 1e20",
        ),
        (
            {"rank": [[2, 3], 2], "batch": np.array([1, 2, 2]), "solver": "levelwise", "sweeps": 2, "encoding": "f32"},
            "--rank 2x3,2 --batch 1,2,2 --solver levelwise --sweeps 2 --encoding f32",
        ),
        (
            {"psnr": 30, "minimize": "numbers", "format": "tucker", "depth": 1, "memory": "64M"},
            "--psnr 30 --minimize numbers --format tucker --depth 1 --memory 64M",
        ),
    ],
)
def test_keywords_give_the_bytes_and_the_summary_of_the_command(warm, tmp_path, keywords, words):
    np.save("field.npy", FIELD)
    summary = warm.json("compress", tmp_path / "field.npy", tmp_path / "command.mrtf", *words.split())
    assert mrtf.compress(FIELD, Path("python.mrtf"), **keywords) == summary
    assert Path("python.mrtf").read_bytes() == Path("command.mrtf").read_bytes() == mrtf.compress(FIELD, **keywords)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({}, ""),
        ({"error": -1}, "--error -1"),
        ({"error": 0.1, "rmse": 1}, "--error 0.1 --rmse 1"),
        ({"error": 0.1, "solver": "slow"}, "--error 0.1 --solver slow"),
        ({"error": 0.1, "tile": [2, 2]}, "--error 0.1 --tile 2,2"),
        ({"error": 0.1, "threads": 0}, "--error 0.1 --threads 0"),
        ({"rank": [2, -1]}, "--rank 2,-1"),
    ],
)
def test_a_bad_value_raises_the_line_of_the_command(warm, tmp_path, keywords, words):
    np.save("field.npy", FIELD)
    line = warm("compress", tmp_path / "field.npy", tmp_path / "out.mrtf", *words.split(), status=None).stderr
    with pytest.raises(ValueError) as raised:
        mrtf.compress(FIELD, "out.mrtf", **keywords)
    assert f"mrtf: {raised.value}\n" == line
    assert [path.name for path in tmp_path.iterdir()] == ["field.npy"]


@pytest.mark.parametrize(
    ("source", "keywords", "line"),
    [
        (FIELD, {"error": "0.1"}, "error='0.1' has the wrong type; give a number"),
        (FIELD, {"error": True}, "give a number"),
        (FIELD, {"rank": 2.5}, "give a whole number"),
        (FIELD, {"error": 0.1, "force": "yes"}, "give True or False"),
        (FIELD, {"error": 0.1, "progress": "yes"}, "progress must be"),
        (FIELD, {"error": 0.1, "delimiter": ";"}, "the source is an array"),
        (FIELD, {"error": 0.1, "destination": 0.1}, "must be a path or a file"),
        (np.array(["a"]), {"error": 0.1}, "values of type <U1"),
        (np.zeros(2, "M8[s]"), {"error": 0.1}, "values of type datetime64"),
        ({"a": 1}, {"error": 0.1}, "a value of type dict"),
    ],
)
def test_a_wrong_type_is_a_type_error(source, keywords, line):
    with pytest.raises(TypeError, match=line):
        mrtf.compress(source, **keywords)


@pytest.mark.parametrize(
    "array",
    [
        np.asfortranarray(FIELD),
        FIELD[::-2, 1:, ::3].transpose(1, 2, 0),
        FIELD.astype(">f8"),
        np.broadcast_to(np.arange(5, dtype=">u2"), (4, 5)),
        np.array([2**64 - 1, 3], "u8"),
        np.rec.fromarrays([np.arange(5, dtype="i1"), np.arange(5.0)]).f1,
        FIELD.astype("f2"),
        FIELD > 0,
        np.float32(2.5),
        [[1, 2], [3, 4]],
    ],
    ids=lambda array: f"{np.asarray(array).dtype}{np.shape(array)}",
)
def test_any_layout_comes_back(array):
    back = mrtf.decompress(mrtf.compress(array, max_error=0))
    np.testing.assert_array_equal(back, np.asarray(array, np.asarray(array).dtype.newbyteorder("=")), strict=True)
    assert back.flags.writeable


@pytest.mark.parametrize("dtype", ["f4", "i2"])
@pytest.mark.parametrize("hold", [lambda array: array, lambda array: dask.array.from_array(array, 5, asarray=False)])
def test_masked_cells_are_gaps_and_count_in_no_error(dtype, hold):
    array = np.ma.masked_array(np.where(X > 8, 30000, 100 * FIELD).astype(dtype), X > 8)
    blob = mrtf.compress(hold(array), error=0.05)
    for back in mrtf.decompress(blob), independently(blob):
        np.testing.assert_array_equal(np.isnan(back), array.mask)
        assert relative_error(back[~array.mask], array.compressed().astype(float)) <= 0.05


def test_a_netcdf4_variable_gives_its_unpacked_and_masked_values():
    with netCDF4.Dataset("packed.nc", "w") as file:
        variable = file.createVariable("t", "i2", [file.createDimension("x", 4)], fill_value=-1)
        variable.scale_factor = 0.5
        variable[:] = np.ma.masked_array([1.5, 2, 0, 4], [0, 0, 1, 0])
        np.testing.assert_array_equal(mrtf.decompress(mrtf.compress(variable, max_error=0)), [1.5, 2, np.nan, 4])


@pytest.mark.parametrize("kind", ["memmap", "h5py", "zarr", "dask"])
def test_an_array_on_disk_is_read_tile_by_tile(kind):
    values = np.broadcast_to(np.arange(64.0)[:, None, None] // 4, (64, 128, 128))
    np.save("values.npy", values)
    with h5py.File("values.h5", "w") as file:
        array = {
            "memmap": lambda: np.load("values.npy", mmap_mode="r"),
            "h5py": lambda: file.create_dataset("v", data=values, chunks=(4, 64, 64)),
            "zarr": lambda: zarr.create_array("v.zarr", data=values, chunks=(4, 128, 128)),
            "dask": lambda: dask.array.from_array(values, (4, 128, 128)),
        }[kind]()
        mrtf.compress(array[:1, :1, :1], max_error=0)
        tracemalloc.start()
        blob = mrtf.compress(array, max_error=0, tile=(4, 128, 128))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < values.size * 8 / 2
    np.testing.assert_array_equal(mrtf.decompress(blob), values)


def test_what_an_array_raises_reaches_the_caller_and_leaves_no_file(tmp_path):
    class Failing:
        shape, dtype = FIELD.shape, FIELD.dtype

        def __getitem__(self, index):
            if index[0].start:
                raise ConnectionError("the disk is gone")
            return FIELD[index]

    with pytest.raises(ConnectionError, match="the disk is gone"):
        mrtf.compress(Failing(), "out.mrtf", max_error=0, tile=(2, 10, 12))
    assert list(tmp_path.iterdir()) == []


def test_files_go_in_and_out_as_paths_and_as_file_objects():
    FIELD.astype(">f4").tofile("größe.raw")
    raw = {"shape": FIELD.shape, "type": np.float32, "big_endian": True, "max_error": 0}
    mrtf.compress(Path("größe.raw"), "-größe.mrtf", **raw)
    with pytest.raises(ValueError, match="already exists"):
        mrtf.compress(FIELD[0], "-größe.mrtf", max_error=0)
    np.testing.assert_array_equal(mrtf.decompress("-größe.mrtf"), FIELD)
    assert mrtf.compress(FIELD[0], "-größe.mrtf", max_error=0, force=True)["shape"] == [10, 12]
    with open("größe.raw", "rb") as source, fsspec.open("memory://field.mrtf", "wb") as destination:
        mrtf.compress(source, destination, **raw)
    with fsspec.open("memory://field.mrtf") as file:
        np.testing.assert_array_equal(mrtf.open(file)[2, ::-3], FIELD[2, ::-3])
        assert mrtf.norm(file) == pytest.approx(np.linalg.norm(FIELD))
    with pytest.raises(FileNotFoundError):
        mrtf.compress("absent.npy", error=0.1)
    with pytest.raises(OSError, match="its folder does not exist"):
        mrtf.compress(FIELD, "absent/out.mrtf", error=0.1)


def test_remarks_are_warnings_at_the_line_of_the_caller():
    with pytest.warns(mrtf.MrtfWarning, match="--fill") as caught:
        mrtf.compress(np.where(X + Y + Z == 0, 1e20, FIELD), error=0.01)
    assert caught[0].filename == __file__


def test_progress_rises_to_one_and_can_be_a_bar(capsys):
    heard = []
    mrtf.compress(FIELD, max_error=0, progress=heard.append)
    assert heard == sorted(heard) and heard[-1] == 1
    mrtf.compress(FIELD, max_error=0, progress=True)
    assert "100%" in capsys.readouterr().err


def test_decompress_takes_the_options_of_the_command():
    blob = mrtf.compress(FIELD, max_error=0)
    np.testing.assert_array_equal(mrtf.decompress(blob, region=np.s_[-1, ..., ::-2]), FIELD[-1, :, ::-2], strict=True)
    means = mrtf.decompress(blob, region="1:5", downsample=(2, 5, 1), dtype=np.float64)
    np.testing.assert_allclose(means, FIELD[1:5].astype(float).reshape(2, 2, 2, 5, 12).mean((1, 3)), atol=1e-12)
    mrtf.decompress(blob, "plane.npy", region=2)
    np.testing.assert_array_equal(np.load("plane.npy"), FIELD[2], strict=True)
    assert mrtf.decompress(blob, preview=2).shape == (3, 5, 6)
    with pytest.raises(ValueError, match="selects nothing from mode 0"):
        mrtf.decompress(blob, region=6)
    with pytest.raises(mrtf.FileError) as raised:
        mrtf.decompress(blob[:-40] + bytes(4) + blob[-36:])
    assert raised.value.kind == "corrupt"


def test_decompose_gives_levels_of_the_ranks_or_within_the_error():
    tensor = mrtf.decompose(FIELD, rank=[3, 2, 1], ext="cosine")
    assert [max(core.shape[2] for core in level) for level in tensor.levels] == [3, 2, 1]
    assert relative_error(tensor, FIELD) < 0.2
    whole_numbers = np.rint(3 * FIELD).astype("i1")
    for error in 0.2, 0.001:
        assert relative_error(mrtf.decompose(whole_numbers, error=error), whole_numbers.astype(float)) <= error


def test_arithmetic_agrees_with_numpy_on_every_kind_of_operand():
    blob, tensor = mrtf.compress(FIELD, error=0.05), mrtf.decompose(FIELD + 1, rank=2, depth=1)
    Path("a.mrtf").write_bytes(blob)
    opened = mrtf.open("a.mrtf")
    a, b = opened.unrounded()[...], np.asarray(tensor)
    weights = np.arange(10.0)
    for result, expected in [
        (mrtf.add(blob, tensor), a + b),
        (mrtf.subtract("a.mrtf", tensor), a - b),
        (mrtf.multiply(opened, tensor), a * b),
        (mrtf.scale(io.BytesIO(blob), -2.5), -2.5 * a),
        (mrtf.mean(blob, mode=(0, 2)), a.mean((0, 2))),
        (mrtf.contract(Path("a.mrtf"), mode=1, vector=weights), np.einsum("zyx,y->zx", a, weights)),
    ]:
        np.testing.assert_allclose(independently(result), expected, atol=1e-9)
    assert mrtf.round(tensor, "small.mrtf", error=0.1)["bytes"] == Path("small.mrtf").stat().st_size
    assert 0 < relative_error(mrtf.read("small.mrtf"), b) <= 0.1
    assert mrtf.norm(blob) == pytest.approx(np.linalg.norm(a))
    assert mrtf.dot("a.mrtf", tensor) == pytest.approx(np.vdot(a, b))
    with pytest.raises(ValueError, match="a view of a file is no operand"):
        mrtf.norm(opened.downsample(2))
    with pytest.raises(TypeError, match="compress it first"):
        mrtf.add(blob, FIELD)
    with pytest.raises(TypeError, match="did you mean 'error'"):
        mrtf.add(blob, blob, eror=0.1)
    with pytest.raises(mrtf.FileError, match="truncated"):
        mrtf.norm(blob[:50])
    opened.close()
