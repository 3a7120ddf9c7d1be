"""Pictures, cubes, volumes and tables give the values that their own libraries read."""

import nibabel
import numpy as np
import pytest
import raster_files
import rasterio
import spectral
import tifffile
from differential import seeds

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")


@pytest.mark.parametrize("library", ["tifffile", "rasterio", "gdal_envi", "spectral", "nibabel", "pandas"])
@pytest.mark.parametrize("seed", seeds(12))
def test_random_files(warm, tmp_path, library, seed):
    path, expected = getattr(raster_files, "by_" + library)(np.random.default_rng(seed), tmp_path)
    warm.assert_reads(path, expected, rtol=1e-12)


@pytest.mark.parametrize(
    "options",
    [
        {"photometric": "rgb", "planarconfig": "separate"},
        {"photometric": "minisblack", "volumetric": True, "tile": (2, 16, 16), "compression": "zstd"},
        {"photometric": "minisblack", "ome": True, "metadata": {"axes": "CZYX"}},
    ],
)
def test_a_stated_shape_wins(warm, tmp_path, options):
    stack = np.arange(2 * 3 * 18 * 20, dtype="u2").reshape(2, 3, 18, 20)
    tifffile.imwrite(tmp_path / "in.tif", stack, **options)
    warm.assert_reads(tmp_path / "in.tif", stack)


@pytest.mark.parametrize("kind", ["absent tile", "mask"])
def test_gaps_of_gdal_survive_a_lossy_round_trip(warm, tmp_path, kind):
    picture, path = np.add.outer(np.arange(32), np.arange(16)).astype("f4"), tmp_path / "in.tif"
    tiles = {"tiled": True, "blockxsize": 16, "blockysize": 16, "sparse_ok": True}
    with rasterio.open(
        path, "w", "GTiff", 16, 32, 1, dtype="float32", nodata=None if kind == "mask" else np.nan, **tiles
    ) as file:
        file.write(picture[16:], 1, window=((16, 32), (0, 16)))
        if kind == "mask":
            file.write_mask(np.indices(picture.shape)[0] >= 16)
    picture[:16] = np.nan
    warm.assert_reads(path, picture)
    warm("compress", path, tmp_path / "a.mrtf", "--max-error", 0.5)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "out.tif")
    np.testing.assert_allclose(raster_files.gdal_values(tmp_path / "out.tif").filled(np.nan), picture, atol=0.5)


def test_gdal_reads_past_a_long_list(warm, tmp_path):
    gains = np.linspace(0.1, 2, 900)
    spectral.envi.save_image(
        str(tmp_path / "in.hdr"), np.ones((2, 2, 900), "u1"), metadata={"data gain values": gains.tolist()}
    )
    warm("convert", tmp_path / "in.hdr", tmp_path / "out.img")
    np.testing.assert_array_equal(raster_files.gdal_values(tmp_path / "out.img")[1, 1], gains)


@pytest.mark.parametrize("name", ["in.hdr.gz", "in.img.gz"])
def test_a_gzipped_pair_is_read_by_either_name(warm, tmp_path, name):
    volume = np.arange(24, dtype="i2").reshape(2, 3, 4)
    nibabel.Nifti1Pair(volume, np.eye(4)).to_filename(tmp_path / name)
    warm.assert_reads(tmp_path / name, volume)


@pytest.mark.parametrize("compression", [None, "zlib"])
def test_reversed_bit_order(warm, tmp_path, compression):
    picture = np.linspace(-3, 3, 35, dtype="f4").reshape(5, 7)
    path = tmp_path / "in.tif"
    # tifffile does not write FillOrder (266), so the tag before it is renumbered.
    tifffile.imwrite(path, picture, compression=compression, extratags=[(265, "H", 1, 2)], byteorder="<")
    with tifffile.TiffFile(path) as file:
        page = file.pages.first
        strip, tag = slice(page.dataoffsets[0], page.dataoffsets[0] + page.databytecounts[0]), page.tags[265].offset
    content = np.fromfile(path, "u1")
    content[strip] = np.packbits(np.unpackbits(content[strip]), bitorder="little")
    content[tag] += 1
    content.tofile(path)
    np.testing.assert_array_equal(tifffile.imread(path), picture)
    warm.assert_reads(path, picture)


def test_a_no_data_value_with_few_digits_marks_the_float_that_it_stands_for(warm, tmp_path):
    picture = np.arange(12, dtype="f4").reshape(3, 4)
    picture[1, 1:3] = np.finfo("f4").min
    tifffile.imwrite(
        tmp_path / "in.tif", picture, photometric="minisblack", extratags=[(42113, "s", 0, "-3.40282e+38")]
    )
    expected = raster_files.gdal_values(tmp_path / "in.tif")
    assert expected.mask.sum() == 2
    warm.assert_reads(tmp_path / "in.tif", expected)


@pytest.mark.parametrize("name", ["out.tif", "out.img"])
def test_no_valid_cell_comes_back_as_no_data(warm, tmp_path, name):
    picture = np.random.default_rng(0).integers(0, 9, (40, 40)).astype("u1")
    tifffile.imwrite(tmp_path / "in.tif", picture, extratags=[(42113, "s", 0, "4")])
    warm("compress", tmp_path / "in.tif", tmp_path / "a.mrtf", "--rank", 3)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / name)
    with rasterio.open(tmp_path / name) as file:
        np.testing.assert_array_equal(file.read(1, masked=True).mask, picture == 4)


def test_frames_with_their_own_scales_give_physical_values(warm, tmp_path):
    (tmp_path / "frames").mkdir()
    picture = np.arange(12, dtype="u1").reshape(3, 4)
    for frame in (1, 2):
        with rasterio.open(
            tmp_path / f"frames/{frame}.tif", "w", "GTiff", 4, 3, 1, dtype="uint8", nodata=frame
        ) as file:
            file.scales = [frame / 4]
            file.write(picture, 1)
    warm.assert_reads(tmp_path / "frames", np.ma.stack([np.ma.masked_equal(picture, n) * (n / 4) for n in (1, 2)]))


@pytest.mark.parametrize(("space", "planes", "written"), [("mono10", 1, "mono10"), ("444p12", 3, "mono12")])
def test_video_keeps_its_bit_depth(warm, tmp_path, space, planes, written):
    frame = b"FRAME\n" + np.arange(0, 1020, 85, dtype="<u2").tobytes()
    (tmp_path / "in.y4m").write_bytes(
        f"YUV4MPEG2 W4 H3 F30:1 C{space}\n".encode() + (frame + bytes(24 * (planes - 1))) * 2
    )
    warm("compress", tmp_path / "in.y4m", tmp_path / "a.mrtf", "--max-error", 0)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "out.y4m")
    assert (tmp_path / "out.y4m").read_bytes() == f"YUV4MPEG2 W4 H3 F30:1 C{written}\n".encode() + frame * 2


@pytest.mark.parametrize(
    ("library", "own", "lost"),
    [
        ("rasterio", "out.tif", "georeference"),
        ("gdal_envi", "out.bil", "georeference"),
        ("nibabel", "out.nii", "voxels"),
    ],
)
def test_another_type_of_file_says_what_it_lacks(warm, tmp_path, library, own, lost):
    path, _ = getattr(raster_files, "by_" + library)(np.random.default_rng(0), tmp_path)
    assert lost in warm("convert", path, tmp_path / "out.npy").stderr
    assert warm("convert", path, tmp_path / own).stderr == ""


@pytest.mark.parametrize(
    "options",
    [
        {"crs": "+proj=eqearth +datum=WGS84"},
        {"crs": "EPSG:32633", "profile": "BASELINE"},
        {"profile": "BASELINE", "tfw": "YES"},
    ],
)
def test_a_georeference_beside_the_file_comes_back_for_a_crop(warm, folder, options):
    transform = rasterio.Affine(30, 2, 5e5, 1, -30, 4e6)
    with rasterio.open(folder / "in.tif", "w", "GTiff", 9, 8, 1, dtype="uint8", transform=transform, **options) as file:
        file.write(np.ones((1, 8, 9), np.uint8))
    if "tfw" in options:
        (folder / "in.tif.aux.xml").unlink(missing_ok=True)
    assert len(list(folder.iterdir())) == 2
    warm("compress", "in.tif", "a.mrtf", "--max-error", 0)
    warm("decompress", "a.mrtf", "out.tif", "--region", "2:,3:")
    with rasterio.open(folder / "in.tif") as original, rasterio.open(folder / "out.tif") as back:
        assert back.crs == original.crs
        assert back.transform.almost_equals(transform * rasterio.Affine.translation(3, 2))


def test_tags_that_are_lost_are_named(warm, folder):
    tifffile.imwrite(
        folder / "in.tif", np.ones((8, 9), np.uint8), iccprofile=b"colours", extratags=[(65000, "s", 0, "x", True)]
    )
    assert "not kept: the colour profile, 65000" in warm("compress", "in.tif", "a.mrtf", "--max-error", 0).stderr
