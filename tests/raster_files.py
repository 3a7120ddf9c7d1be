"""Has tifffile, rasterio, nibabel, Spectral and pandas write small files over their common options.

Each function takes a generator and a folder, and returns the file and the physical values that its library reads there.
"""

import nibabel
import numpy as np
import pandas as pd
import rasterio
import spectral
import tifffile
from rasterio.transform import Affine
from scipy.spatial.transform import Rotation

NUMBERS = ["u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8"]


def pick(random, *choices):
    return choices[random.integers(len(choices))]


def values(random, shape, dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "b":
        return random.random(shape) < 0.5
    if dtype.kind == "f":
        return (100 * random.standard_normal(shape)).astype(dtype)
    limits = np.iinfo(dtype)
    return random.integers(max(limits.min, -(2**40)), min(limits.max, 2**40), shape).astype(dtype)


def by_tifffile(random, folder):
    path = folder / "in.tif"
    kind = pick(random, "shaped", "shaped", "plain", "imagej", "ome")
    types = {"imagej": ["u1", "u2", "f4"], "ome": NUMBERS}.get(kind, [*NUMBERS, "i8", "f2", "?"])
    dtype = np.dtype(pick(random, *types))
    leading = pick(random, "", "Z", "T", "C", "ZC", "TZ", "TZC", *(["CZ", "CTZ"] if kind == "ome" else []))
    page = pick(random, "YX", "YX", "YXS", "SYX")
    if dtype.kind == "b" or (kind == "imagej" and (page == "SYX" or dtype != "u1")):
        page = "YX"
    axes = leading + page
    shape = [
        random.integers(5, 40) if a in "YX" else pick(random, 3, 4) if a == "S" else pick(random, 2, 3) for a in axes
    ]
    options = {
        "photometric": pick(random, "minisblack", "miniswhite") if page == "YX" else "rgb",
        "planarconfig": {"YXS": "contig", "SYX": "separate"}.get(page),
        "byteorder": pick(random, "<", ">"),
        "resolution": pick(random, (1, 1), (300, 150), (1 / 0.3, 1 / 0.7)),
        "resolutionunit": pick(random, "none", "inch", "centimeter"),
        "extratags": pick(random, [], [(274, "H", 1, int(random.integers(1, 9)), False)]),
        "compression": pick(random, None, None, "zlib", "lzw", "packbits", "zstd"),
        **pick(random, {}, {"rowsperstrip": 3}, {"tile": (16, 16)}),
    }
    if options["compression"] in ("zlib", "lzw", "zstd") and dtype.kind != "b" and dtype != "i8":
        options["predictor"] = pick(random, False, True)
    if kind == "imagej":
        options |= {"imagej": True, "metadata": {"axes": axes, "spacing": 2.5, "unit": "um", "finterval": 0.25}}
        options["photometric"] = "minisblack" if page == "YX" else "rgb"
    elif kind == "ome":
        sizes = {"PhysicalSizeX": 0.3, "PhysicalSizeY": 0.7, "PhysicalSizeZ": 2.5, "PhysicalSizeZUnit": "nm"}
        options |= {"ome": True, "bigtiff": pick(random, False, True), "metadata": {"axes": axes, **sizes}}
    else:
        options["metadata"] = None if kind == "plain" else pick(random, {}, {"axes": axes})
        if page == "YX" and dtype == "u1" and random.integers(2):
            options |= {"photometric": "palette", "colormap": values(random, (3, 256), "u2")}
        if kind == "shaped" and leading == "Z" and dtype.kind != "b" and random.integers(2):
            options |= {"volumetric": True, "tile": (2, 16, 16), "rowsperstrip": None}
            axes, shape = (axes, shape) if page != "SYX" else ("SZYX", [shape[1], shape[0], *shape[2:]])
            options["metadata"] = {}
    tifffile.imwrite(path, values(random, shape, dtype), **options)
    read = tifffile.imread(path)
    return path, np.moveaxis(read, -3, -1) if kind == "plain" and page == "SYX" else read


def by_rasterio(random, folder, driver="GTiff"):
    tiff = driver == "GTiff"
    path = folder / ("in.tif" if tiff else "in.img")
    dtype = np.dtype(pick(random, *(name for name in NUMBERS if tiff or name != "i1")))
    bands, rows, columns = pick(random, 1, 1, 2, 3, 5), random.integers(17, 40), random.integers(17, 40)
    cube = values(random, (bands, rows, columns), dtype)
    gaps = [np.nan, -9999, -3.40282e38, 1e20] if dtype.kind == "f" else [0, np.iinfo(dtype).max]
    nodata = pick(random, None, *gaps)
    if nodata is not None:
        cube[random.random(cube.shape) < 0.1] = nodata
    grid = Affine(30, 0, 500000, 0, -30, 4e6) @ pick(random, Affine.identity(), Affine.rotation(20))
    options = {"interleave": pick(random, "bsq", "bil", "bip")}
    if tiff:
        options = {
            "interleave": pick(random, "pixel", "band"),
            "endianness": pick(random, "little", "big"),
            "bigtiff": pick(random, "no", "yes"),
            "profile": pick(random, "GDALGeoTIFF", "GDALGeoTIFF", "GDALGeoTIFF", "GeoTIFF"),
            "sparse_ok": pick(random, False, True),
            "compress": pick(random, "none", "deflate", "lzw", "packbits", "zstd"),
            **pick(random, {}, {"blockysize": 4}, {"tiled": True, "blockxsize": 16, "blockysize": 16}),
        }
        if options["compress"] in ("deflate", "lzw", "zstd"):
            options["predictor"] = pick(random, 1, 2, 3 if dtype.kind == "f" else 2)
        if options["sparse_ok"]:
            cube[:, :16] = nodata or 0
    with (
        rasterio.Env(GDAL_TIFF_INTERNAL_MASK=pick(random, True, True, False)),
        rasterio.open(path, "w", driver, columns, rows, bands, "EPSG:32611", grid, dtype, nodata, **options) as file,
    ):
        if random.integers(2):
            file.scales = random.uniform(0.01, 2, pick(random, 1, bands)).round(6) * np.ones(bands)
            file.offsets = random.uniform(-300, 300, pick(random, 1, bands)).round(6) * np.ones(bands)
        if random.integers(2):
            file.descriptions = [f"band <{band}> & µ" for band in range(bands)]
        if tiff and random.integers(2):
            file.units = pick(random, ["K"] * bands, [f"m^{band}" for band in range(bands)])
            file.update_tags(AREA_OR_POINT=pick(random, "Area", "Point"), source="a <test>")
        file.write(cube)
        if tiff and not random.integers(4):
            file.write_mask(random.random((rows, columns)) < 0.8)
        if tiff and not random.integers(4):
            file.build_overviews([2])
    return path, gdal_values(path)


def gdal_values(path):
    with rasterio.open(path) as file:
        stored = np.moveaxis(file.read(masked=True), 0, -1)
        physical = stored.astype(float) * np.array(file.scales) + np.array(file.offsets)
        return physical[..., 0] if file.count == 1 and file.driver == "GTiff" else physical


def by_gdal_envi(random, folder):
    return by_rasterio(random, folder, "ENVI")


def by_spectral(random, folder):
    path = folder / "in.hdr"
    bands = pick(random, 1, 3, 7, 7, 900)
    cube = values(random, (random.integers(2, 6), random.integers(2, 6), bands), pick(random, *NUMBERS[2:], "u1"))
    fields = {
        "wavelength": np.sort(random.uniform(400, 2500, bands)).tolist(),
        "fwhm": random.uniform(5, 9, bands).tolist(),
        "bbl": random.integers(2, size=bands).tolist(),
        "band names": [f"Band {band} (resampled)" for band in range(bands)],
        "data gain values": random.uniform(0.01, 2, pick(random, 1, bands)).repeat(bands)[::-1][:bands].tolist(),
        "data offset values": random.uniform(-9, 9, bands).tolist(),
        "data ignore value": cube[0, 0, 0].item(),
        "solar irradiance": random.uniform(1, 2, bands).round(3).tolist(),
        "wavelength units": "Nanometers",
        "sensor type": "AVIRIS",
        "reflectance scale factor": 10000,
        "class names": ["water", "land"],
        "map info": ["UTM", 1.5, 2.5, 500000, 4000000, 30, 20, 11, "North", "WGS-84", "units=Meters"],
    }
    fields = {key: value for key, value in fields.items() if random.integers(3)}
    layout = {"interleave": pick(random, "bsq", "bil", "bip"), "byteorder": pick(random, 0, 1)}
    spectral.envi.save_image(str(path), cube, metadata=fields, **layout)
    stored = np.array(spectral.envi.open(str(path)).asarray())
    masked = np.ma.array(stored, float, mask=stored == fields.get("data ignore value", np.nan))
    return path, masked * np.array(fields.get("data gain values", 1)) + np.array(fields.get("data offset values", 0))


def placement(random):
    affine = np.eye(4)
    affine[:3, :3] = Rotation.from_rotvec(random.normal(size=3)).as_matrix() * [pick(random, 1, -1), 2, 3.5]
    affine[:3, 3] = random.uniform(-99, 99, 3)
    return affine


def by_nibabel(random, folder):
    pair = pick(random, False, False, True)
    kinds = (nibabel.Nifti1Pair, nibabel.Nifti2Pair) if pair else (nibabel.Nifti1Image, nibabel.Nifti2Image)
    kind = pick(random, *kinds)
    path = folder / ("in" + (pick(random, ".hdr", ".img") if pair else ".nii") + pick(random, "", ".gz"))
    volume = values(random, random.integers(4, 8, pick(random, 2, 3, 3, 4, 4, 5)), pick(random, *NUMBERS))
    image = kind(volume, None, kind.header_class(endianness=pick(random, "<", ">")), dtype=volume.dtype)
    header = image.header
    header.set_qform(placement(random), pick(random, 0, 1, 1, 3))
    header.set_sform(placement(random), pick(random, 0, 2, 4))
    header.set_slope_inter(*pick(random, (1, 0), (0.37, -1024)))
    header.set_xyzt_units(pick(random, "mm", "micron", None), pick(random, "sec", "msec", None))
    header.set_intent(*pick(random, ("none",), ("t test", (12,), "contrast"), ("label",)))
    header.set_dim_info(*pick(random, (), (1, 0, 2)))
    header["pixdim"][4] = 2.5
    header["descrip"] = pick(random, b"", b"TE=30;phase=1", "5 µm".encode())
    for code in range(random.integers(3)):
        header.extensions.append(nibabel.nifti1.Nifti1Extension(4 + 2 * code, b"note " * random.integers(1, 9)))
    image.to_filename(path)
    return path, nibabel.load(path).get_fdata()


def by_pandas(random, folder):
    path = folder / pick(random, "in.csv", "in.csv.gz")
    columns = pick(random, 1, 1, 2, 5)
    cells = values(random, (random.integers(4, 9), columns), "f8")
    cells[random.random(cells.shape) < 0.25] = np.nan
    cells[random.integers(len(cells))] = 1.25
    table = pd.DataFrame(cells, columns=[f"depth {column}" for column in range(columns)])
    separator, decimal = pick(random, (",", "."), ("\t", "."), (";", "," if columns > 1 else "."))
    options = {"sep": separator, "decimal": decimal, "encoding": pick(random, "utf-8", "utf-8-sig", "utf-16")}
    index, header = pick(random, (True, True), (False, True), (False, False))
    # A row of several empty cells is refused, since spreadsheets leave such rows between tables.
    gap = "NA" if columns > 1 and table.isna().all(axis=1).any() else pick(random, "", "", "NaN")
    layout = {"quoting": pick(random, 0, 0, 1, 2), "lineterminator": pick(random, "\n", "\r\n")}
    table.to_csv(path, index=index, header=header, na_rep=gap, **layout, **options)
    read = pd.read_csv(path, index_col=0 if index else None, header=0 if header else None, **options).to_numpy()
    return path, read[:, 0] if columns == 1 else read
