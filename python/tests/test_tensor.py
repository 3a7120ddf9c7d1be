"""Tensors: making them, writing them, and exchanging them with TensorLy."""

import errno
import os

import mrtf
import numpy as np
import pytest
import tensorly as tl
from samples import FORMATS, sample, written
from tensorly.random import random_cp, random_tt, random_tucker

VECTOR = mrtf.Tensor("tucker", [[[1.0, 2.0], None]])


@pytest.mark.parametrize(("encoding", "precision"), [("f64", np.float64), ("f32", np.float32)])
@pytest.mark.parametrize("format", FORMATS)
def test_cores_come_back_bit_for_bit(format, encoding, precision):
    tensor, _ = sample(format)
    back = mrtf.open(written(tensor, encoding=encoding)).tensor
    for name in "format", "shape", "batch", "depth", "exponent", "mode_order":
        assert getattr(back, name) == getattr(tensor, name)
    expected = [[None if core is None else core.astype(precision) for core in cores] for cores in tensor.levels]
    np.testing.assert_equal(back.levels, expected)


def test_metadata_comes_back():
    payload = np.uint32(0x7FC01234).view(np.float32)
    attributes = {"units": "K", "empty": "", "none": [], "affine": np.eye(2)}
    given = mrtf.Metadata(axis_names=["λ"], attributes=attributes, fill_values=[payload, 1e20], scale=2, offset=-1)
    back = mrtf.open(written(VECTOR, dtype=">f4", metadata=given)).metadata
    assert (back.axis_names, back.scale, back.offset) == (("λ",), 2, -1)
    assert back.attributes == {"units": "K", "empty": "", "none": (), "affine": (1, 0, 0, 1)}
    assert np.array(back.fill_values).tobytes() == np.array([payload, 1e20], np.float32).tobytes()


@pytest.mark.parametrize(
    ("format", "levels", "options", "message"),
    [
        ("ring", [[]], {}, "choose one of"),
        ("tt", [], {}, "list of levels"),
        ("tt", [np.ones((1, 2, 1))], {}, r"\[cores\]"),
        ("tt", [[]], {}, "give the shape"),
        ("tt", [[]], {"shape": [0]}, "sizes from 1"),
        ("tt", [[np.ones((2, 2))]], {}, "needs 3 axes"),
        ("tt", [[np.ones((1, 2, 2)), np.ones((3, 2, 1))]], {}, "axis 0 of core_1 .* size 2"),
        ("tt", [[np.ones((1, 2, 1))]] * 2, {}, r"level 0 has shape \(2,\).*\(1,\)"),
        ("tt", [[np.ones((1, 2, 1))]], {"shape": [3]}, r"must have \(3,\)"),
        ("tt", [[np.ones((1, 2, 1))]], {"batch": 0}, "batch size"),
        ("tt", [[np.ones((1, 2, 1))]], {"mode_order": [1]}, "mode order"),
        ("tt", [[np.ones((1, 2, 1))]], {"exponent": 2201}, "exponent"),
        ("tt", [[np.full((1, 2, 1), np.nan)]], {}, "NaN"),
        ("tt", [[np.ones((1, 2, 1), complex)]], {}, "real numbers"),
        ("cp", [[np.ones(2)]], {}, "at least one mode"),
        ("lowrank", [[np.ones((2, 1))] * 3], {}, "2 modes, not 3"),
        ("tucker", [[np.ones((2, 2)), None]], {}, "needs 1 axes"),
    ],
)
def test_cores_that_do_not_fit_are_refused(format, levels, options, message):
    with pytest.raises(ValueError, match=message) as refusal:
        mrtf.Tensor(format, levels, **options)
    assert not isinstance(refusal.value, mrtf.FileError)


@pytest.mark.parametrize(
    ("tensor", "options", "message"),
    [
        (np.ones(3), {}, "mrtf compress"),
        (VECTOR, {"encoding": "quantized"}, "'f64' or 'f32'"),
        (VECTOR, {"dtype": complex}, "no type complex128"),
        (mrtf.Tensor("tucker", [[[1e39], None]]), {"encoding": "f32"}, "too large for f32"),
        (VECTOR, {"metadata": mrtf.Metadata(axis_names=["x", "y"])}, "1 axis names"),
        (VECTOR, {"metadata": mrtf.Metadata(scale=0)}, "must not be 0"),
        (VECTOR, {"metadata": mrtf.Metadata(attributes={"bands": ["red"]})}, "'bands'"),
        (VECTOR, {"metadata": mrtf.Metadata(fill_values=[-1]), "dtype": "uint8"}, "cannot hold"),
        (VECTOR, {"metadata": mrtf.Metadata(fill_values=[1e6]), "dtype": "float16"}, "cannot hold"),
    ],
)
def test_a_bad_write_says_why_and_leaves_nothing(tensor, options, message, tmp_path):
    with pytest.raises((TypeError, ValueError), match=message):
        mrtf.write(tmp_path / "a.mrtf", tensor, **options)
    assert os.listdir(tmp_path) == []


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    mrtf.write(tmp_path / "a.mrtf", VECTOR)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space"):
        mrtf.write(tmp_path / "a.mrtf", sample("tt")[0])
    assert os.listdir(tmp_path) == ["a.mrtf"] and mrtf.read(tmp_path / "a.mrtf").tolist() == [1, 2]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        mrtf.write(tmp_path / "pipe", VECTOR)
        assert pipe.read() == written(VECTOR).getvalue()


@pytest.mark.parametrize("format", FORMATS)
def test_tensorly_gets_the_sum_or_one_level(format):
    tensor, levels = sample(format)
    np.testing.assert_allclose(tensor.to_tensorly().to_tensor(), sum(levels), atol=1e-11)
    for k, level in enumerate(levels):
        corners = tuple(slice(None, None, b ** (3 - k)) for b in tensor.batch)
        np.testing.assert_allclose(tensor.to_tensorly(k).to_tensor(), level[corners], atol=1e-11)


def test_sorting_a_badly_scaled_train_loses_nothing():
    rng = np.random.default_rng(0)
    cores = [rng.normal(size=shape) for shape in [(1, 4, 2), (2, 3, 3), (3, 5, 2), (2, 6, 1)]]
    cores[0] *= [1, 1e20]
    cores[1] *= [[[1]], [[1e-20]]]
    tensor = mrtf.Tensor("tt", [cores], mode_order=(0, 3, 2, 1))
    expected = np.einsum("xia,alb,bkc,cjy->ijkl", *cores)
    np.testing.assert_allclose(tensor.to_tensorly().to_tensor(), expected, atol=1e-12)


@pytest.mark.parametrize("make", [random_tt, random_cp, random_tucker])
def test_tensorly_tensors_become_levels(make):
    coarse, fine = (
        make(shape, rank=[2, 2, 2] if make is random_tucker else 2, random_state=0) for shape in [(2, 2, 3), (8, 7, 9)]
    )
    back = mrtf.open(written(mrtf.Tensor.from_tensorly(fine))).tensor.to_tensorly()
    assert type(back) is type(fine)
    np.testing.assert_equal(list(back), list(fine))
    expected = fine.to_tensor() + np.kron(coarse.to_tensor(), np.ones((4, 4, 4)))[:8, :7, :9]
    np.testing.assert_allclose(mrtf.read(written(mrtf.Tensor.from_tensorly(coarse, None, fine))), expected)
    with pytest.raises(TypeError, match="not ndarray"):
        mrtf.Tensor.from_tensorly(tl.ones(3))
