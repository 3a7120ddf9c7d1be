"""The codecs for Zarr 3 and Zarr 2, through Zarr's and xarray's own calls."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import mrtf
import numcodecs
import numpy as np
import pytest
import xarray as xr
import zarr
from mrtf.numcodecs import Mrtf
from mrtf.zarr import MrtfCodec

pytestmark = pytest.mark.usefixtures("engine")

Y, X = np.mgrid[:20, :30]
FIELD = (280 + 10 * np.sin(X / 5) * np.cos(Y / 3)).astype("f4")


def test_a_dataset_goes_through_both_formats_and_a_fresh_process_without_java_reads_it():
    field = np.where(X == Y, np.nan, FIELD)
    dataset = xr.Dataset({"t": (("y", "x"), field)}).chunk({"y": 16, "x": 16})
    encodings = {
        3: {"serializer": MrtfCodec(max_error=np.float32(0.125)), "compressors": None},
        2: {"compressors": [numcodecs.get_codec({"id": "mrtf", "max_error": 0.125})]},
    }
    for version, encoding in encodings.items():
        dataset.to_zarr(f"{version}.zarr", zarr_format=version, encoding={"t": encoding}, consolidated=False)
    assert json.loads(Path("3.zarr/t/zarr.json").read_text())["codecs"] == [
        {"name": "mrtf", "configuration": {"max_error": 0.125}}
    ]
    assert json.loads(Path("2.zarr/t/.zarray").read_text())["compressor"] == {"id": "mrtf", "max_error": 0.125}
    script = """if True:
        import sys, numpy, zarr
        sys.modules["mrtf_engine"] = sys.modules["numba"] = None
        numpy.save("both.npy", [zarr.open_array(f"{version}.zarr/t")[...] for version in (2, 3)])
    """
    subprocess.run([sys.executable, "-c", script], check=True)
    for back in *np.load("both.npy"), xr.open_zarr("3.zarr", consolidated=False).t.values:
        np.testing.assert_allclose(back, field, rtol=0, atol=0.125)
        assert np.nanmax(np.abs(back - field)) > 0
    for chunk in "3.zarr/t/c/0/1", "2.zarr/t/0.1":
        np.testing.assert_allclose(mrtf.read(chunk, engine=False)[:, :14], field[:16, 16:], rtol=0, atol=0.125)


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", ["<f4", ">f4", ">i2", "u1"])
def test_zarr_2_keeps_the_order_and_the_byte_order(order, dtype):
    values = (FIELD - 200).astype(dtype)
    layout = {"shape": values.shape, "chunks": (8, 30), "dtype": dtype, "order": order}
    zarr.create_array("a.zarr", zarr_format=2, compressors=Mrtf(max_error=0), **layout)[...] = values
    np.testing.assert_array_equal(zarr.open_array("a.zarr")[...], values)
    np.testing.assert_array_equal(mrtf.read("a.zarr/1.0", engine=False), values[8:16])
    chunk, out = np.asarray(values, order=order), np.zeros(values.shape, dtype, order)
    Mrtf(max_error=0).decode(Mrtf(max_error=0).encode(chunk), out)
    np.testing.assert_array_equal(out, chunk)


def test_shards_and_declared_fill_values_work():
    values = np.where(X < 5, -9999, FIELD)
    codec = MrtfCodec(rmse=0.1, fill=-9999)
    layout = {"shape": values.shape, "chunks": (8, 16), "shards": (16, 32), "dtype": "f4", "fill_value": -9999}
    zarr.create_array("a.zarr", serializer=codec, compressors=None, **layout)[...] = values
    back = zarr.open_array("a.zarr")[...]
    np.testing.assert_array_equal(back == -9999, X < 5)
    assert 0 < np.sqrt(np.mean((back - values)[X >= 5] ** 2)) <= 0.1


@pytest.mark.parametrize("kind", [MrtfCodec, Mrtf])
def test_a_codec_is_a_value_and_refuses_wrong_keywords_at_once(kind):
    codec = kind(rank=(2, 2), format=None)
    assert pickle.loads(pickle.dumps(codec)) == codec == kind(rank=[2, 2]) != kind(rank=3)
    assert repr(codec) == f"{kind.__name__}(rank=[2, 2])"
    with pytest.raises(ValueError, match="no target was given"):
        kind()
    with pytest.raises(TypeError, match="did you mean 'max_error'"):
        kind(max_eror=0.1)


def test_what_would_be_misread_is_refused():
    with pytest.raises(TypeError, match="not bytes"):
        Mrtf(max_error=1).encode(FIELD.tobytes())
    with pytest.raises(TypeError, match="cannot compress values of type datetime64"):
        zarr.create_array({}, shape=(2,), dtype="M8[s]", serializer=MrtfCodec(max_error=1))
    array = zarr.create_array("a.zarr", data=FIELD, serializer=MrtfCodec(max_error=0), compressors=None)
    mrtf.compress(FIELD.T, "a.zarr/c/0/0", max_error=0, force=True)
    with pytest.raises(ValueError, match="belongs to another array"):
        array[...]
