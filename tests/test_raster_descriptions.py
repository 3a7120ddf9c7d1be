"""What describes a picture, cube or volume comes back, also for a crop or a coarser grid, as its library sees it."""

import nibabel
import numpy as np
import pytest
import raster_files
import rasterio
import spectral
import tifffile
from differential import seeds
from raster_files import pick
from rasterio.transform import Affine

pytestmark = [
    pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning"),
    pytest.mark.parametrize("seed", seeds(4)),
]


@pytest.fixture
def random(seed):
    return np.random.default_rng([seed, 1])


@pytest.fixture
def restore(warm, tmp_path):
    """Compresses a file without loss the first time, and writes all or a part of it under a name."""

    def restored(source, name, slices=(), factors=()):
        if not (tmp_path / "a.mrtf").exists():
            warm("compress", source, tmp_path / "a.mrtf", "--max-error", 0)
        parts = [f"{s.start or ''}:{s.stop or ''}:{s.step or ''}" if isinstance(s, slice) else str(s) for s in slices]
        options = {"--region": ",".join(parts), "--downsample": ",".join(map(str, factors))}
        warm("decompress", tmp_path / "a.mrtf", tmp_path / name, *(f"{k}={v}" for k, v in options.items() if v))
        return tmp_path / name

    return restored


def some_slice(random):
    return pick(random, slice(1, None), slice(1, None, 2), slice(None, None, -1), slice(None, -1))


def placed(part, size, factor):
    """The source's index of the first cell's centre, and the step from one cell to the next."""
    start, _, step = part.indices(size)
    return start + step * (factor - 1) / 2, step * factor


def moved_corners(file, slices, factor):
    (top, down), (left, across) = (placed(part, size, factor) for part, size in zip(slices, file.shape, strict=False))
    return file.transform @ Affine(across, 0, left + (1 - across) / 2, 0, down, top + (1 - down) / 2)


def assert_same_values(actual, expected):
    np.testing.assert_array_equal(np.ma.filled(actual, np.nan), np.ma.filled(expected, np.nan))


def test_geotiff(restore, tmp_path, random):
    path, values = raster_files.by_rasterio(random, tmp_path)
    whole = restore(path, "whole.tif")
    assert_same_values(raster_files.gdal_values(whole), values)
    bands = pick(random, slice(None, None, -1), slice(1, None), 1) if values.ndim == 3 else 0
    slices = (some_slice(random), some_slice(random), bands)[: values.ndim]
    factor = pick(random, 1, 2, 3)
    part = restore(path, "part.tif", slices, (factor, factor, 1)[: values.ndim])
    with rasterio.open(path) as source, rasterio.open(whole) as same, rasterio.open(part) as cut:
        for key in ("crs", "transform", "nodata", "dtypes", "mask_flag_enums"):
            assert repr(getattr(same, key)) == repr(getattr(source, key))
        assert (cut.crs, repr(cut.nodata)) == (source.crs, repr(source.nodata))
        assert same.tags() == source.tags() or path.with_suffix(".tif.aux.xml").exists()
        for key in ("scales", "offsets", "units", "descriptions"):
            assert getattr(same, key) == getattr(source, key)
            assert list(getattr(cut, key)) == np.ravel(np.array(getattr(source, key), object)[bands]).tolist()
        assert cut.transform.almost_equals(moved_corners(source, slices, factor), 1e-6)
    if factor == 1:
        assert_same_values(raster_files.gdal_values(part).squeeze(), values[slices].squeeze())


def tiff_description(path):
    with tifffile.TiffFile(path) as file:
        page = file.pages.first
        pixels = tifffile.xml2dict(file.ome_metadata)["OME"]["Image"]["Pixels"] if file.is_ome else {}
        return {
            "axes": file.series[0].axes,
            "type": file.series[0].dtype,
            "meaning": (page.photometric, page.extrasamples, np.asarray(page.colormap).tolist()),
            "orientation": page.tags.valueof(274),
            "resolution": page.resolution,
            "resolution unit": page.resolutionunit,
            **{key: value for key, value in (file.imagej_metadata or {}).items() if key in ("spacing", "unit")},
            **{key: value for key, value in pixels.items() if key.startswith("PhysicalSize")},
        }


def test_tiff(restore, tmp_path, random):
    path, _ = raster_files.by_tifffile(random, tmp_path)
    expected = tiff_description(path)
    whole = restore(path, "whole.tif")
    if expected["axes"] == "SZYX":
        expected |= {"axes": "QZYX", "meaning": (1, (), None)}  # A volume in planes comes back as grey pages.
    assert tiff_description(whole) == expected
    np.testing.assert_array_equal(tifffile.imread(whole), tifffile.imread(path))


@pytest.mark.parametrize("kind", ["imagej", "ome"])
def test_voxel_sizes_follow_a_coarser_grid(restore, tmp_path, random, kind):
    factors = [pick(random, 1, 2), 1, pick(random, 1, 2, 3), pick(random, 1, 4)]
    sizes = {"PhysicalSizeX": 0.5, "PhysicalSizeZ": 3, "Channel": {"Name": ["a", "b", "c"]}}
    metadata = {"axes": "ZCYX", **(sizes if kind == "ome" else {"spacing": 3})}
    stack = raster_files.values(random, (4, 3, 6, 8), "u1")
    tifffile.imwrite(tmp_path / "in.tif", stack, resolution=(2, 6), metadata=metadata, **{kind: True})
    channels = pick(random, slice(None, None, -1), 1)
    part = restore(tmp_path / "in.tif", "part.tif", (slice(None), channels), factors)
    found = tiff_description(part)
    assert found["axes"] == ("ZYX" if channels == 1 else "ZCYX")
    assert found["resolution"] == (2 / factors[3], 6 / factors[2])
    assert found["PhysicalSizeZ" if kind == "ome" else "spacing"] == 3 * factors[0]
    if kind == "ome":
        assert found["PhysicalSizeX"] == 0.5 * factors[3]
        named = tifffile.xml2dict(tifffile.tiffcomment(part))["OME"]["Image"]["Pixels"]["Channel"]
        assert [channel["Name"] for channel in np.ravel(named)] == list("abc"[channels])


def envi_fields(path):
    def number(text):
        try:
            return float(text)
        except ValueError:
            return text

    fields = spectral.envi.read_envi_header(str(path))
    return {
        key: [number(item) for item in value] if isinstance(value, list) else number(value)
        for key, value in fields.items()
        if key not in ("interleave", "byte order")
    }


def test_envi_lists_follow_the_bands(restore, tmp_path, random):
    path, values = raster_files.by_spectral(random, tmp_path)
    fields = envi_fields(path)
    assert envi_fields(restore(path, "whole.hdr")) == fields
    bands = pick(random, slice(None, None, -1), slice(None, None, 2), -1)
    part = restore(path, "part.hdr", (slice(None), slice(None), bands))
    for key, value in fields.items():
        if isinstance(value, list) and key not in ("class names", "map info"):
            fields[key] = np.ravel(np.array(value, object)[bands]).tolist()
    assert envi_fields(part) == fields | {"bands": values[0, 0, bands].size}
    by_gdal = raster_files.gdal_values(part.with_suffix(".img"))
    np.testing.assert_allclose(by_gdal.filled(np.nan), np.atleast_3d(values[..., bands].filled(np.nan)), rtol=1e-12)


def test_envi_map_info_follows_a_crop(restore, tmp_path, random):
    path, _ = raster_files.by_gdal_envi(random, tmp_path)
    step, factor = pick(random, 1, 2), pick(random, 1, 2, 3)
    slices = (slice(3, None, step), slice(5, -1, step))
    with rasterio.open(path) as source, rasterio.open(restore(path, "part.img", slices, (factor, factor, 1))) as cut:
        assert cut.crs == source.crs
        assert cut.transform.almost_equals(moved_corners(source, slices, factor), 1e-6)


def test_nifti(restore, tmp_path, random):
    path, values = raster_files.by_nibabel(random, tmp_path)
    source = nibabel.load(path).header
    whole = nibabel.load(restore(path, "whole.nii"))
    np.testing.assert_array_equal(whole.get_fdata(), values)
    for key in set(source) - {"magic", "vox_offset"}:
        np.testing.assert_array_equal(whole.header[key], source[key], err_msg=key)
    assert whole.header.extensions == source.extensions
    slices = [some_slice(random) for _ in values.shape[:3]]
    factors = [pick(random, 1, 2) for _ in values.shape]
    part = nibabel.load(restore(path, "part.nii.gz", slices, factors)).header
    cells = np.eye(4)
    for mode, taken in enumerate(slices):
        cells[mode, 3], cells[mode, mode] = placed(taken, values.shape[mode], factors[mode])
    assert (part["qform_code"], part["sform_code"]) == (source["qform_code"], source["sform_code"])
    np.testing.assert_allclose(part.get_qform(), source.get_qform() @ cells, atol=1e-3)
    if source["sform_code"]:
        np.testing.assert_allclose(part.get_sform(), source.get_sform() @ cells, atol=1e-3)
    np.testing.assert_allclose(part.get_zooms()[3:], np.multiply(source.get_zooms(), factors)[3:])
