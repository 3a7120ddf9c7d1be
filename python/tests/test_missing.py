"""Valid ranges, masks and packing by slice."""

import io
from pathlib import Path

import mrtf
import numpy as np

VECTORS = Path(__file__).resolve().parents[2] / "spec/src/main/resources/org/mrtf/spec/vectors"


def test_a_mask_is_handed_on_and_masked_cells_are_nan():
    with mrtf.open(VECTORS / "masked.mrtf") as array:
        assert array.metadata.masked
        assert array.mask()[::-1, :].tolist() == [[False, False, False], [False, True, True]]
        np.testing.assert_array_equal(array[...], [[1, np.nan, np.nan], [np.nan, 5, 6]])
        np.testing.assert_array_equal(array.downsample(2)[...], [[3, 6]])


def test_only_cells_outside_the_valid_range_are_nan():
    with mrtf.open(VECTORS / "valid-range.mrtf") as array:
        assert array.metadata.valid_range == (-5, 100)
        np.testing.assert_array_equal(array[...], [-5, 3, np.nan, 100])
        np.testing.assert_array_equal(array.unrounded()[...], [-7.25, 3, np.nan, 104])


def test_each_slice_has_its_own_packing_in_every_tile():
    stored = np.arange(1, 9).reshape(2, 4)
    physical = stored * [2, -1, 0.5, 10] + [0, 1, 2, 3]
    with mrtf.open(VECTORS / "slice-packing.mrtf") as array:
        np.testing.assert_array_equal(array[...], physical)
        np.testing.assert_array_equal(array[1, ::-2], physical[1, ::-2])
        np.testing.assert_array_equal(array[:, 3], physical[:, 3])
        np.testing.assert_allclose(array.downsample([1, 2])[...], physical.reshape(2, 2, 2).mean(axis=2))


def test_the_writer_stores_a_range_and_a_packing_by_slice():
    core = np.array([[1.0, 2], [3, 40]])
    metadata = mrtf.Metadata(valid_range=(0, 9), packing_axis=0, scales=[1, 10], offsets=[0, 0.5])
    file = io.BytesIO()
    mrtf.write(file, mrtf.Tensor("tucker", [[core, None, None]]), dtype="uint8", metadata=metadata)
    np.testing.assert_array_equal(mrtf.read(file), [[1, 2], [30.5, np.nan]])
