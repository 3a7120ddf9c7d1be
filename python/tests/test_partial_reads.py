"""Regions and previews of block-coded files, which read and decode only what they need."""

import io

import mrtf
import numpy as np
import pytest
from samples import CASES, VECTORS, vector

SOUND = {
    case["case"]: case["expected"]
    for case in CASES
    if case["case"].startswith("block-") and case["task"] == "read" and case["expected"].endswith(".npy")
}


class CountingFile(io.BytesIO):
    bytes_read = 0

    def read(self, size):
        self.bytes_read += size
        return super().read(size)


def opened(name):
    return mrtf.open(io.BytesIO(vector(name)))


def block_means(array, factor):
    for axis, size in enumerate(array.shape):
        array = np.stack([part.mean(axis) for part in np.split(array, range(factor, size, factor), axis)], axis)
    return array


@pytest.mark.parametrize("name", [name for name in SOUND if "written" not in name and "factors" not in name])
def test_a_region_has_the_bits_of_a_whole_read(name):
    whole, rng = opened(name)[...], np.random.default_rng(0)
    for _ in range(6):
        starts = rng.integers(whole.shape)
        region = tuple(map(slice, starts, starts + rng.integers(1, 6, whole.ndim)))
        assert opened(name)[region].tobytes() == whole[region].tobytes()


def test_a_region_of_factors_is_within_the_tolerance():
    expected = np.load(VECTORS / "block-smooth-factors.npy")
    assert np.allclose(opened("block-smooth-factors")[30:33, 60:], expected[30:33, 60:], rtol=0, atol=1e-12)


def test_a_second_region_of_a_tile_is_right_too():
    array, expected = opened("block-integers"), np.load(VECTORS / "block-integers.npy")
    for region in np.s_[:3, :5], np.s_[1:2, 2:4], np.s_[8:, 25:], np.s_[...]:
        assert np.array_equal(array[region], expected[region])


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("block-integers", lambda array: array[:2, :2]),
        ("block-smooth-wavelets", lambda array: array[:2, :2]),
        ("block-smooth-wavelets", lambda array: array.preview(8)[...]),
    ],
)
def test_a_partial_read_takes_only_its_segments_and_checks_them(name, read):
    content = vector(name)
    described, file = CountingFile(content), CountingFile(content)
    assert mrtf.open(described).tiles[0].format in ("tucker", None)
    messages, sound = described.bytes_read, read(mrtf.open(file))
    assert file.bytes_read - messages < (len(content) - messages) / 2

    refused = 0
    for position in range(messages, len(content), 13):
        damaged = content[:position] + bytes([content[position] ^ 4]) + content[position + 1 :]
        try:
            assert np.array_equal(read(mrtf.open(io.BytesIO(damaged))), sound)
        except mrtf.FileError:
            refused += 1
    assert refused > 3


@pytest.mark.parametrize("name", ["block-smooth-wavelets", "block-smooth-dct", "block-smooth-factors"])
@pytest.mark.parametrize("factor", [4, 8, 9])
def test_a_preview_is_near_the_means(name, factor):
    means, preview = block_means(np.load(VECTORS / SOUND[name]), factor), opened(name).preview(factor)[...]
    assert preview.shape == means.shape
    # The vector's shifted DCT is decoded whole, and whole stretches of its other one give exact means.
    least = 0 if name == "block-smooth-dct" and factor != 9 else 1e-6
    assert least <= np.sqrt(np.mean((preview - means) ** 2)) < 0.1 * means.std()
    assert np.allclose(opened(name).preview(factor)[1:, 2:], preview[1:, 2:], rtol=0, atol=1e-9)


def test_a_preview_undoes_the_gain_of_a_short_last_stretch():
    """Whole stretches of a DCT give their exact means, though wavelet levels follow it and the last has one row."""
    rows = np.load(VECTORS / "block-smooth-dct.npy")
    expected = [rows[start : start + 16].mean(axis=0) for start in (0, 16, 32)]
    assert np.allclose(opened("block-smooth-dct").preview([16, 1])[...], expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize(("name", "factor"), [("block-integers", 8), ("block-plain", 8), ("block-resolutions", 3)])
def test_a_preview_without_coarse_bands_gives_the_exact_means(name, factor):
    expected = block_means(np.load(VECTORS / SOUND[name]), factor)
    assert np.allclose(opened(name).preview(factor)[...], expected, rtol=0, atol=1e-9)
