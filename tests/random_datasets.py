"""Small NetCDF, HDF5, .npz and .mat files over the common options of their libraries, and what those read from them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import hdf5plugin
import netCDF4
import numpy as np
import scipy.io

CLASSIC_TYPES = ["i1", "i2", "i4", "f4", "f8"]
ALL_TYPES = [*CLASSIC_TYPES, "u1", "u2", "u4", "i8", "u8"]
FLAVOURS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4", "NETCDF4"]
NAMES = ["t", "température", "温度", "a b", "Q2", "x-1", "größe", "rain.rate", "u", "v"]
FILTERS: dict[str, dict[str, Any]] = {
    "none": {},
    "gzip": {"compression": "gzip"},
    "lzf": {"compression": "lzf"},
    "lz4": dict(hdf5plugin.LZ4()),
    "lz4 in blocks": dict(hdf5plugin.LZ4(nbytes=1000)),
    "zstd": dict(hdf5plugin.Zstd()),
    "zstd 22": dict(hdf5plugin.Zstd(clevel=22)),
    "bitshuffle": dict(hdf5plugin.Bitshuffle(cname="none")),
    "bitshuffle lz4": dict(hdf5plugin.Bitshuffle()),
    "bitshuffle lz4 in blocks": dict(hdf5plugin.Bitshuffle(nelems=64)),
    "bitshuffle zstd": dict(hdf5plugin.Bitshuffle(cname="zstd")),
}


def pick(random, choices):
    return choices[random.integers(len(choices))]


def numbers(random, shape, dtype):
    """Values from 0 to 100, which every type holds."""
    return np.asarray(random.uniform(0, 100, shape)).astype(dtype)


def attributes(random, types) -> dict[str, Any]:
    offered = {
        "units": "°C",
        "comment": "",
        "Zähler": numbers(random, (), pick(random, types)),
        "levels": numbers(random, 3, pick(random, types)),
        "long": "line\n" * int(pick(random, [2, 2, 2, 20000])),
        **{f"note{i}": f"n{i}" for i in range(pick(random, [0, 0, 12]))},
    }
    return {str(key): offered[key] for key in random.permutation(list(offered)) if random.random() < 0.6}


def write_netcdf(path: Path, random) -> None:
    flavour = pick(random, FLAVOURS)
    with netCDF4.Dataset(path, "w", format=flavour) as file:
        _fill_netcdf_group(file, random, flavour, {})
        if flavour == "NETCDF4":
            _add_enhanced_types(file, random)


def _fill_netcdf_group(group, random, flavour: str, outer: dict[str, int]) -> None:
    types = ALL_TYPES if flavour in ("NETCDF4", "NETCDF3_64BIT_DATA") else CLASSIC_TYPES
    group.setncatts(attributes(random, types))
    sizes = dict(outer)
    for name in ("band",) if outer else ("time", "y", "x"):
        sizes[name] = int(random.integers(2, 9))
        group.createDimension(name, None if name == "time" and random.random() < 0.6 else sizes[name])
        if random.random() < 0.7:
            group.createVariable(name, pick(random, types), name)[:] = np.arange(sizes[name])
    for name in random.permutation(NAMES)[: random.integers(1, 4)]:
        dimensions = [dimension for dimension in sizes if random.random() < 0.8]
        _add_netcdf_variable(group, random, str(name), {key: sizes[key] for key in dimensions}, types)
    if random.random() < 0.3:
        group.createDimension("letters", 4)
        group.createVariable("station", "S1", ("x", "letters"))[:2] = np.array([list("Oslo"), list("Rom\0")], "S1")
    if flavour == "NETCDF4" and not outer and random.random() < 0.5:
        _fill_netcdf_group(group.createGroup("inner"), random, flavour, sizes)


def _add_netcdf_variable(group, random, name: str, sizes: dict[str, int], types) -> None:
    dtype = np.dtype(pick(random, types))
    options = {"fill_value": 111} if dtype.itemsize == 1 or random.random() < 0.4 else {}
    if sizes and random.random() < 0.6:
        options["compression"] = pick(random, ["zlib", "zstd"])
        options["chunksizes"] = [int(random.integers(1, size + 1)) for size in sizes.values()]
        options["fletcher32"] = random.random() < 0.3
    variable = group.createVariable(name, dtype, tuple(sizes), **options)
    shape = [size - (key == "time" and random.random() < 0.3) for key, size in sizes.items()]
    values = np.ma.masked_where(random.random(shape) < pick(random, [0, 0.2]), numbers(random, shape, dtype))
    variable[tuple(slice(size) for size in shape)] = values
    offered = [
        {"valid_range": np.array([10, 90], dtype)},
        {"valid_min": dtype.type(20)},
        {"valid_max": dtype.type(70)},
        {"missing_value": dtype.type(50)},
        {"scale_factor": 0.25, "add_offset": -3.0},
        {"_Unsigned": pick(random, ["true", "True"])} if dtype.kind == "i" and "fill_value" in options else {},
    ]
    for convention in offered:
        if random.random() < 0.2:
            variable.setncatts(convention)
    variable.setncatts(attributes(random, types))


def _add_enhanced_types(file, random) -> None:
    size = len(file.dimensions["x"])
    if random.random() < 0.5:
        file.createVariable("names", str, "x")[:] = np.array(["Tromsø", "", *["a" * 30] * (size - 2)], object)
        file.setncattr_string("sources", ["one", "två"])
    if random.random() < 0.5:
        cloud = file.createEnumType("u1", "cloud_t", {"clear": 0, "cirrus": 1, "missing": 255})
        file.createVariable("cloud", cloud, "x", fill_value=255)[:] = random.integers(0, 2, size)
    if random.random() < 0.5:
        file.createDimension("events", None)
        file.createVariable("event", "f4", ("x", "events"))


def netcdf_variables(group) -> Iterator[tuple[str, Any]]:
    for name, variable in group.variables.items():
        yield f"{group.path}/{name}".lstrip("/"), variable
    for inner in group.groups.values():
        yield from netcdf_variables(inner)


def write_hdf5(path: Path, random) -> None:
    ordered = bool(random.random() < 0.5)
    with h5py.File(path, "w", libver=pick(random, ["earliest", "v110", "latest"]), track_order=ordered) as file:
        file.attrs.update(attributes(random, ALL_TYPES))
        file["axis"] = np.arange(5.0)
        file["axis"].make_scale("depth")
        for name in random.permutation(NAMES)[: random.integers(1, 4)]:
            group = file.require_group(pick(random, ["/", "g", "g/h"]))
            _add_hdf5_dataset(group, random, str(name))
        extras = {
            "title": "Tromsø",
            "codes": np.array([b"ab", b"cde"]),
            "count": np.int16(3),
            "nothing": np.zeros((0, 4)),
            "shapeless": h5py.Empty("f4"),
            "state": np.array([0, 2, 2], h5py.enum_dtype({"off": 0, "on": 2}, "i2")),
            "mask": random.random((3, 4)) < 0.5,
            "soft": h5py.SoftLink("/axis"),
            "dangling": h5py.SoftLink("/absent"),
            **{f"many/v{i}": np.arange(i + 1) for i in range(pick(random, [0, 0, 0, 20]))},
        }
        file.update({name: value for name, value in extras.items() if random.random() < 0.5})
        if "count" in file:
            file["hard"] = file["count"]


def _add_hdf5_dataset(group, random, name: str) -> None:
    shape = (5, *map(int, random.integers(2, 12, random.integers(0, 3))))
    dtype = np.dtype(pick(random, ["<", ">"]) + pick(random, [*ALL_TYPES, "f2"]))
    options: dict[str, Any] = {"fillvalue": 7} if random.random() < 0.5 else {}
    if random.random() < 0.7:
        options |= FILTERS[pick(random, list(FILTERS))]
        options["chunks"] = tuple(int(random.integers(1, size + 1)) for size in shape)
        options["maxshape"] = tuple(pick(random, [size, size, size + 3, None]) for size in shape)
        options["shuffle"] = bool(random.random() < 0.3)
    dataset = group.create_dataset(name, shape, dtype, **options)
    written = int(random.integers(2, 6))
    dataset[:written] = numbers(random, (written, *shape[1:]), dtype)
    dataset.attrs.update(attributes(random, ALL_TYPES))
    if random.random() < 0.5:
        dataset.dims[0].attach_scale(group.file["axis"])
        dataset.dims[0].label = "z"


def random_arrays(random, types) -> dict[str, Any]:
    shapes = [tuple(random.integers(1, 7, random.integers(2, 5))) for _ in range(random.integers(2, 4))]
    return {f"a{i}": numbers(random, shape, pick(random, types)) for i, shape in enumerate(shapes)}


def write_npz(path: Path, random) -> None:
    arrays = random_arrays(random, [*ALL_TYPES, "f2", "?", ">f4", ">i2"])
    arrays["a0"] = np.asfortranarray(arrays["a0"])
    extras = {"names": np.array(["Tromsø", "x"]), "day": np.array(["2001-02-03"], "M8[D]"), "n": 3, "none": []}
    arrays |= {name: value for name, value in extras.items() if random.random() < 0.5}
    pick(random, [np.savez, np.savez_compressed])(path, **arrays)


def write_matlab(path: Path, random) -> None:
    if random.random() < 0.25:
        scipy.io.savemat(path, {"a0": numbers(random, (3, 4), "f8"), "a1": numbers(random, (5, 2), "f8")}, format="4")
        return
    arrays = random_arrays(random, [*ALL_TYPES, "?"])
    extras = {"note": "Tromsø", "none": np.zeros((0, 3)), "s": {"gain": 2.5, "cube": numbers(random, (2, 3), "i2")}}
    arrays |= {name: value for name, value in extras.items() if random.random() < 0.5}
    scipy.io.savemat(path, arrays, do_compression=bool(random.random() < 0.5))


WRITERS = {".nc": write_netcdf, ".h5": write_hdf5, ".npz": write_npz, ".mat": write_matlab}


def _typed(value) -> Any:
    if isinstance(value, h5py.Empty):
        return repr(value)
    array = np.ma.asarray(value)
    if array.dtype.names:
        return [(name, _typed(array.data[name].item())) for name in array.dtype.names]
    return array.dtype.newbyteorder("<").str, array.shape, repr(array.tolist())


def _netcdf_contents(group) -> Iterator[Any]:
    yield group.path, [(key, _typed(group.getncattr(key))) for key in group.ncattrs()]
    yield [(name, len(dimension), dimension.isunlimited()) for name, dimension in group.dimensions.items()]
    for name, variable in group.variables.items():
        yield name, variable.dimensions, getattr(variable.datatype, "enum_dict", None), _typed(variable[...])
        yield name, [(key, _typed(variable.getncattr(key))) for key in variable.ncattrs()]
    for inner in group.groups.values():
        yield from _netcdf_contents(inner)


def _hdf5_contents(item) -> Iterator[Any]:
    yield item.name, [(key, _typed(item.attrs[key])) for key in item.attrs if not key.endswith("_LIST")]
    if isinstance(item, h5py.Dataset):
        scales = [(mode.label, [scale.name for scale in mode.values()]) for mode in item.dims] if item.shape else []
        yield item.name, item.maxshape, scales, h5py.check_enum_dtype(item.dtype), _typed(item[()])
        return
    for name in item:
        link = item.get(name, getlink=True)
        yield from [(name, link.path)] if isinstance(link, h5py.SoftLink) else _hdf5_contents(item[name])


def contents(path: Path) -> list[Any]:
    """All that a file's own library shows of it, in order: names, types, attributes, masks and values."""
    if path.suffix == ".nc":
        with netCDF4.Dataset(path) as file:
            return list(_netcdf_contents(file))
    if path.suffix == ".h5":
        with h5py.File(path) as file:
            return list(_hdf5_contents(file["/"]))
    arrays = np.load(path) if path.suffix == ".npz" else scipy.io.loadmat(path)
    return [(name, _typed(value)) for name, value in arrays.items() if not name.startswith("__")]
