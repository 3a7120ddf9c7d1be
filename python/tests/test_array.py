"""The lazy array against NumPy on the dense one."""

import io
import os
import warnings
from concurrent.futures import ThreadPoolExecutor

import mrtf
import numpy as np
import pytest
from samples import FORMATS, VECTORS, expand, handmade, random_cores, sample, vector, written

STORED = ["tiles", "patches", "corrected", "coded-unit", "gaps-runs", "contracted", "quantized-factor", "deep"]


def close(actual, expected):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=1e-12, atol=1e-11)


def random_index(shape, rng):
    def item(n):
        start, stop = (None if rng.random() < 0.5 else int(rng.integers(-n - 1, n + 2)) for _ in range(2))
        return rng.integers(-n, n) if rng.random() < 0.3 else slice(start, stop, rng.choice([1, 1, 2, 3, 10, -1, -4]))

    index = [item(n) for n in shape]
    if rng.random() < 0.3:
        index[rng.integers(len(index))] = ...
    if rng.random() < 0.2:
        index.insert(rng.integers(len(index)), None)
    return tuple(index)


def check_slices(array, dense, count=20):
    rng = np.random.default_rng(0)
    for index in [..., *(random_index(dense.shape, rng) for _ in range(count))]:
        assert type(array[index]) is type(dense[index]) and array[index].dtype == dense.dtype == array.dtype
        close(array[index], dense[index])


def block_means(dense, factors):
    means = np.empty([-(-n // f) for n, f in zip(dense.shape, factors, strict=True)])
    for index in np.ndindex(means.shape):
        block = dense[tuple(slice(i * f, i * f + f) for i, f in zip(index, factors, strict=True))]
        means[index] = block[np.isfinite(block)].mean() if np.isfinite(block).any() else np.nan
    return means


@pytest.fixture(params=[False, True], ids=["whole", "in chunks"])
def chunking(request, monkeypatch):
    """Small arrays also take the way of large ones, in chunks and on threads."""
    if request.param:
        monkeypatch.setattr("mrtf._selection._CHUNK_CELLS", 300)
        monkeypatch.setattr("mrtf._threads._CELLS_WORTH_A_THREAD", 100)
        monkeypatch.setattr("mrtf._encodings.transforms._CELLS_IN_CACHE", 50)


@pytest.mark.parametrize("format", FORMATS)
def test_slices_levels_and_means_of_each_format(format, chunking):
    tensor, levels = sample(format)
    array = mrtf.open(written(tensor))
    check_slices(array, sum(levels))
    for level in range(5):
        close(array.up_to_level(level)[...], sum(levels[: level + 1]))
    for factors in (4, 3, 2), (9, 4, 1), (1, 100, 5):
        check_slices(array.downsample(factors[: array.ndim]), block_means(sum(levels), factors[: array.ndim]), 5)
    close(array.up_to_level(2).downsample(2)[...], block_means(sum(levels[:3]), [2] * array.ndim))


@pytest.mark.parametrize("name", STORED)
def test_slices_and_means_of_each_kind_of_tile(name, chunking):
    file = io.BytesIO(vector(name))
    check_slices(mrtf.open(file, stored=True), np.load(VECTORS / f"{name}.npy"), 12)
    array = mrtf.open(file)
    for view in array, array.up_to_level(0):
        check_slices(view.downsample(3), block_means(view.unrounded()[...], [3] * array.ndim), 5)


@pytest.mark.parametrize("name", ["quantized-mixed", "quantized-dct", "quantized-slabs", "coded-odd-blocks"])
def test_decoding_in_pieces_gives_the_same_values(name, chunking):
    close(mrtf.read(VECTORS / f"{name}.mrtf", stored=True), np.load(VECTORS / f"{name}.npy"))


class Watched(io.BytesIO):
    """Notes the bytes that are read, and gives few at a time, as a socket may."""

    def __init__(self, file):
        super().__init__(file)
        self.seen = []

    def read(self, size):
        start, piece = self.tell(), super().read(min(size, 16))
        self.seen += range(start, start + len(piece))
        return piece


@pytest.mark.parametrize(
    ("read", "tiles"),
    [
        (lambda a: a.shape, []),
        (lambda a: a[3:3], []),
        (lambda a: a[11:29], [1, 2]),
        (lambda a: a[5::30], [0, 3, 6, 9]),
        (lambda a: a.downsample(15)[1::4], [1, 2, 7, 8]),
    ],
)
def test_only_the_tiles_that_are_needed_are_read_and_only_once(read, tiles):
    values = np.arange(100.0).reshape(10, 10) + 0.5
    whole = handmade(*(({"direct": {"length": 80}}, row.tobytes()) for row in values), shape=[100], tile_shape=[10])
    file = Watched(whole)
    array = mrtf.open(file)
    read(array)
    assert [k for k, row in enumerate(values) if whole.index(row.tobytes()) + 20 in file.seen] == tiles
    file.seen.clear()
    read(array)
    assert file.seen == []


def test_finer_levels_are_not_decoded():
    level = {"parts": [{"name": "core", "axes": [0], "length": 8, "encoding_name": "f64"}]}
    tile = {"tensor": {"format": "tucker", "levels": [level, level]}}, np.array([7, np.nan]).tobytes()
    array = mrtf.open(io.BytesIO(handmade(tile, shape=[1])))
    assert array.up_to_level(0)[0] == 7
    with pytest.raises(mrtf.FileError, match="NaN"):
        array[0]


def test_a_huge_tensor_is_sliced_and_downsampled_without_expanding_it():
    coarse = random_cores("tt", (4, 4, 4), np.random.default_rng(0))
    array = mrtf.open(written(mrtf.Tensor("tt", [coarse, *[[]] * 60], shape=[2**62] * 3)))
    dense = expand("tt", coarse)
    close(array[-1, 2**60 - 1 : 2**60 + 1, :: 2**61], dense[-1, :2, ::2])
    close(array.downsample(2**61)[...], block_means(dense, [2] * 3))


@pytest.mark.parametrize("format", ["tt", "cp"])
def test_more_modes_than_numpy_has(format):
    factors = np.random.default_rng(0).uniform(0.5, 1.5, (100, 2, 1))
    array = mrtf.open(written(mrtf.Tensor(format, [[*factors[:, None]] if format == "tt" else [[1], *factors]])))
    close(array[(slice(None), *[1] * 99)], factors[0, :, 0] * factors[1:, 1].prod())


def test_physical_values_are_the_default():
    tensor = mrtf.Tensor("tucker", [[[-99, 2, 4, 9], None]])
    packed = written(tensor, dtype="int16", metadata=mrtf.Metadata(fill_values=[-99], scale=0.5, offset=10))
    np.testing.assert_array_equal(mrtf.read(packed), np.array([np.nan, 11, 12, 14.5]), strict=True)
    np.testing.assert_array_equal(mrtf.read(packed, stored=True), np.int16([-99, 2, 4, 9]), strict=True)
    assert mrtf.open(packed).downsample(2)[1] == 13.25
    filled = written(tensor, dtype="int16", metadata=mrtf.Metadata(fill_values=[-99]))
    np.testing.assert_array_equal(mrtf.read(filled), np.float32([np.nan, 2, 4, 9]), strict=True)


def test_contracted_modes_leave_the_shape_and_the_metadata():
    attributes = [{"name": f"axis.{mode}.units", "text": unit} for mode, unit in enumerate(["s", "m"])]
    tile = {"direct": {"length": 24}}, bytes(24)
    file = handmade(tile, shape=[1, 3], contracted_modes=[0], axis_names=["t", "x"], attributes=attributes)
    array = mrtf.open(io.BytesIO(file))
    assert (array.shape, array.tile_shape, array.tiles[0].region) == ((3,), (3,), (slice(0, 3),))
    assert array.metadata == mrtf.Metadata(axis_names=("x",), attributes={"axis.0.units": "m"})
    assert mrtf.read(VECTORS / "scalar.mrtf").shape == ()


def test_tiles_cover_the_array_and_hold_its_cores():
    with mrtf.open(VECTORS / "tiles.mrtf") as array:
        covered = np.zeros(array.shape)
        for tile in array.tiles:
            covered[tile.region] += 1
            if tile.format:
                close(np.asarray(tile.tensor), array.unrounded()[tile.region])
            else:
                with pytest.raises(ValueError, match="direct"):
                    _ = tile.tensor
        assert (covered == 1).all() and None in {tile.format for tile in array.tiles}
        assert array.tiles[-1].region == array.tiles[4:][1].region
        with pytest.raises(ValueError, match=r"\.tiles\[i\]"):
            _ = array.tensor


def test_results_are_the_callers_to_change():
    array = mrtf.open(written(mrtf.Tensor("tucker", [[np.ones(3), None]])))
    array[...][:] = 5
    np.asarray(array.tensor)[:] = 5
    assert list(array) == [1, 1, 1] and not array.tensor.levels[0][0].flags.writeable


@pytest.mark.parametrize("index", [29, -30, (0, 0, 0), [0, 1], np.ones(29, bool), True, 1.0, (..., ...)])
def test_a_bad_index_is_an_index_error(index):
    with pytest.raises(IndexError):
        mrtf.open(written(sample("lowrank")[0]))[index]


def test_bad_views_are_refused():
    array = mrtf.open(written(sample("lowrank")[0]))
    for factors in 0, (2,), (2, -1):
        with pytest.raises(ValueError, match="factor"):
            array.downsample(factors)
    with pytest.raises(ValueError, match="already"):
        array.downsample(2).downsample(2)
    with pytest.raises(ValueError, match="count from 0"):
        array.up_to_level(-1)


def test_threads_share_an_array():
    array = mrtf.open(io.BytesIO(vector("tiles")))
    with ThreadPoolExecutor(4) as pool:
        close(list(pool.map(array.__getitem__, range(len(array)))), np.load(VECTORS / "tiles.npy"))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_forked_processes_share_an_array(tmp_path):
    tiles = [({"direct": {"length": 8}}, np.float64(k).tobytes()) for k in range(300)]
    (tmp_path / "a.mrtf").write_bytes(handmade(*tiles, shape=[300], tile_shape=[1]))
    with mrtf.open(tmp_path / "a.mrtf") as array, warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        child, right = os.fork(), False
        try:
            right = array[...].tolist() == list(range(300))
        finally:
            if child == 0:
                os._exit(0 if right else 1)
    assert right and os.waitpid(child, 0)[1] == 0


def test_only_a_file_that_it_opened_is_closed():
    with mrtf.open(VECTORS / "walk.mrtf") as array:
        assert array[0, 2] == 255
    with pytest.raises(ValueError, match="closed"):
        array[0]
    file = io.BytesIO(vector("walk"))
    mrtf.read(file)
    assert not file.closed
