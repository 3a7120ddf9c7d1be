"""Files made on the spot by each type's usual library, read through ./mrtf convert."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import nibabel
import numpy as np
import pytest
import scipy.io
import scipy.sparse
import tifffile
from conftest import Mrtf
from differential import WarmCommand
from numpy.typing import NDArray
from PIL import Image, ImageCms

Array = NDArray[Any]
Maker = Callable[[Path], Array]

RANDOM = np.random.default_rng(5)
CUBE = RANDOM.integers(-30000, 30000, (6, 37, 45)).astype(np.int16)
FLOW = RANDOM.normal(size=(6, 37, 45)).astype(np.float32)
RGB = RANDOM.integers(0, 256, (37, 45, 3)).astype(np.uint8)


def hdf5(array: Array, libver: str = "latest", holes: bool = False, **options: Any) -> Maker:
    def make(path: Path) -> Array:
        with h5py.File(path, "w", libver=libver, userblock_size=512) as file:
            dataset = file.create_dataset("group/values", array.shape, array.dtype, fillvalue=7, **options)
            if holes:
                dataset[-1, -3:] = array[-1, -3:]
                dataset[0, :2] = array[0, :2]
            else:
                dataset[...] = array
            return np.asarray(dataset)

    return make


def tiff(array: Array, stored: Array | None = None, **options: Any) -> Maker:
    def make(path: Path) -> Array:
        tifffile.imwrite(path, array if stored is None else stored, **options)
        return array

    return make


def picture(image: Image.Image, kind: str, mode: str | None = None, **options: Any) -> Maker:
    def make(path: Path) -> Array:
        image.save(path, kind, **options)
        with Image.open(path) as saved:
            return np.asarray(saved.convert(mode))

    return make


def matlab(variables: dict[str, Any], expected: Array, **options: Any) -> Maker:
    def make(path: Path) -> Array:
        scipy.io.savemat(path, variables, appendmat=False, **options)
        return expected

    return make


def unsigned_records(path: Path) -> Array:
    """A lone record variable is not padded, and classic files mark unsigned bytes with an attribute."""
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        axes = [file.createDimension(name, size) for name, size in zip("txc", (None, 45, 3), strict=True)]
        variable = file.createVariable("counts", "i1", axes)
        variable[:] = RGB.view(np.int8)
        variable.setncattr("_Unsigned", "true")
    return RGB


def newest_hdf5(path: Path) -> Array:
    """HDF5 2 gives the types of a bool and of a dimension scale's references a new version."""
    with h5py.File(path, "w", libver="latest") as file:
        file["mask"], file["depth"], file["note"] = CUBE > 0, np.arange(6), "text"
        file["mask"].dims[0].attach_scale(file["depth"])
        file["broken"] = h5py.SoftLink("/nothing")
    return CUBE > 0


def nifti_pair(path: Path) -> Array:
    nibabel.Nifti1Pair(CUBE, np.eye(4)).to_filename(path.with_suffix(".img"))  # type: ignore[no-untyped-call]
    path.write_bytes(path.with_suffix(".hdr").read_bytes())
    return CUBE


PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
SPARSE = FLOW[0].astype(float) * (FLOW[0] > 1)
READABLE: dict[str, Maker] = {
    "hdf5 incompressible lzf": hdf5(CUBE, "earliest", chunks=(2, 16, 16), compression="lzf", shuffle=True),
    "hdf5 paged fixed array": hdf5(CUBE, holes=True, chunks=(1, 1, 2), maxshape=(7, 40, 64)),
    "hdf5 growing last mode": hdf5(FLOW, chunks=(2, 3, 4), maxshape=(9, 37, None), compression=1, fletcher32=True),
    "hdf5 extensible with holes": hdf5(
        np.tile(CUBE, (100, 1, 1)), holes=True, chunks=(1, 1, 5), maxshape=(None, 37, 45)
    ),
    "hdf5 two growing modes": hdf5(FLOW.astype(">f2"), chunks=(4, 9, 9), maxshape=(None, None, 45), compression=1),
    "hdf5 newest types": newest_hdf5,
    "netcdf unsigned records": unsigned_records,
    "tiff planar tiles": tiff(
        RGB,
        RGB.transpose(2, 0, 1),
        metadata=None,
        photometric="rgb",
        planarconfig="separate",
        tile=(16, 32),
        compression="packbits",
    ),
    "tiff big-endian lzw": tiff(CUBE.astype(np.int32), byteorder=">", compression="lzw", predictor=True),
    "tiff float predictor": tiff(FLOW.astype(float), compression="zlib", predictor=True, rowsperstrip=5),
    "tiff one-page hyperstack": tiff(FLOW.reshape(2, 3, 37, 45), imagej=True, truncate=True, metadata={"axes": "TZYX"}),
    "tiff fax": picture(Image.fromarray(RGB[..., 0] > 99), "TIFF", "1", compression="group4"),
    "png palette": picture(Image.fromarray(RGB).quantize(16), "PNG", "RGB"),
    "png transparent colour": picture(Image.fromarray(RGB), "PNG", transparency=(1, 2, 3)),
    "jpeg": picture(Image.fromarray(RGB), "JPEG", subsampling=0, progressive=True, icc_profile=PROFILE),
    "matlab 4": matlab({"a": FLOW[0], "note": "text"}, FLOW[0], format="4"),
    "matlab struct": matlab({"s": {"cube": CUBE.view(np.uint16), "n": 3}}, CUBE.view(np.uint16), do_compression=True),
    "matlab sparse": matlab({"a": scipy.sparse.csc_array(SPARSE)}, SPARSE),
    "nifti pair": nifti_pair,
}


@pytest.mark.parametrize("kind", READABLE)
def test_values_are_those_that_were_written(warm: WarmCommand, folder: Path, kind: str) -> None:
    expected = READABLE[kind](folder / "unnamed")
    assert all("left behind" in line for line in warm("convert", "unnamed", "out.npy").stderr.splitlines())
    np.testing.assert_array_equal(np.load(folder / "out.npy"), expected)


def cut_jpeg(path: Path) -> Array:
    picture(Image.fromarray(RGB), "JPEG")(path)
    path.write_bytes(path.read_bytes()[:-300])
    return RGB


def uneven_pages(path: Path) -> Array:
    tifffile.imwrite(path, CUBE[0], metadata=None)
    tifffile.imwrite(path, CUBE[0, 1:], append=True, metadata=None)
    return CUBE


def external_values(path: Path) -> Array:
    with h5py.File(path, "w") as file:
        file.create_dataset("values", data=CUBE, external=[(path.with_suffix(".raw"), 0, CUBE.nbytes)])
    return CUBE


REFUSED: dict[str, Maker] = {
    "sparse and complex": matlab({"a": scipy.sparse.csc_array(SPARSE * 1j), "axis": np.arange(3)}, FLOW),
    "filter 6 'scaleoffset'": hdf5(CUBE, scaleoffset=0),
    "compression LZMA": tiff(CUBE, compression="lzma"),
    "truncated": cut_jpeg,
    "pages that differ": uneven_pages,
    "other files": external_values,
    "--var: a (6x37x45 int16), b (6x37x45 float32)": matlab({"a": CUBE, "b": FLOW}, CUBE),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(warm: WarmCommand, folder: Path, cause: str) -> None:
    REFUSED[cause](folder / "unnamed")
    assert cause in warm("convert", "unnamed", "out.npy", status=1).stderr
    assert not (folder / "out.npy").exists()


def test_colour_video_from_standard_input(mrtf: Mrtf, tmp_path: Path) -> None:
    luma = RANDOM.integers(0, 256, (2, 5, 7), np.uint8)
    chroma = RANDOM.integers(0, 256, (2, 2, 3, 4), np.uint8)
    video = io.BytesIO()
    video.write(b"YUV4MPEG2 W7 H5 F30:1 Ip C420mpeg2\n")
    for line, y, c in zip((b"FRAME\n", b"FRAME Xkey=1\n"), luma, chroma, strict=True):
        video.write(line + y.tobytes() + c.tobytes())
    mrtf("convert", "-", "luma.npy", stdin=video.getvalue())
    np.testing.assert_array_equal(np.load(tmp_path / "luma.npy"), luma)
    mrtf("convert", "-", "color.y4m", "--var", "color", stdin=video.getvalue())
    planes = np.concatenate([luma[:, None], chroma.repeat(2, 2).repeat(2, 3)[..., :5, :7]], axis=1)
    frames = b"".join(b"FRAME\n" + frame.tobytes() for frame in planes)
    assert (tmp_path / "color.y4m").read_bytes() == b"YUV4MPEG2 W7 H5 F30:1 Ip C444\n" + frames
