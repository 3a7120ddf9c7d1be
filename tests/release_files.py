"""Has a release compress small arrays, and keeps each file beside the values that the same release restores."""

import subprocess
import tempfile
from pathlib import Path

import netCDF4
import numpy as np

# The file's name, then the arguments of `compress`.
CASES = {
    "error": "cube.npy --error 0.01",
    "rmse": "photo.npy --rmse 3",
    "psnr": "video.npy --psnr 42",
    "max-error": "cube.npy --max-error 0.02",
    "max-error-integers": "video.npy --max-error 2",
    "ratio": "photo.npy --ratio 10",
    "lossless-integers": "photo.npy --max-error 0",
    "lossless-floats": "gaps.npy --max-error 0",
    "rank-tt-f64": "cube.npy --rank 3,2,2 --solver alternating",
    "rank-lowrank-f32": "matrix.npy --rank 3 --depth 2 --encoding f32",
    "rank-cp-quantized": "cube.npy --rank 3 --depth 1 --format cp --encoding quantized",
    "rank-tucker-batch": "cube.npy --rank 3 --depth 1 --format tucker --batch 3,2,1",
    "numbers": "matrix.npy --error 0.05 --minimize numbers --format lowrank --depth 2",
    "quantized-lowrank": "matrix.npy --error 0.001 --format lowrank",
    "quantized-tt": "cube.npy --error 0.02 --format tt --depth 1",
    "quantized-tucker": "video.npy --error 0.002 --format tucker",
    "corrections": "cube.npy --max-error 0.02 --format tt",
    "tiles": "video.npy --error 0.01 --tile 5,16,12",
    "gaps": "gaps.npy --error 0.02 --format tucker",
    "gaps-tiles": "gaps.npy --max-error 0.05 --tile 8,12,4",
    "packed": "packed.nc --rmse 0.05",
    "packed-max-error": "packed.nc --max-error 0.1",
    "half": "half.npy --error 0.01",
}


def write_inputs(folder: Path) -> None:
    random = np.random.default_rng(1)
    x, y, z = np.ogrid[0:3:15j, 0:3:12j, 0:3:8j]
    cube = np.sin(x * y / 2 + z) + 0.005 * random.normal(size=(15, 12, 8))
    cube[3, 4, 5] += 0.5
    gaps = np.where((x - 1) ** 2 + y**2 < 1, np.nan, cube)
    gaps[-1, -1, -2:] = np.inf, -np.inf
    u, v = np.ogrid[0:1:72j, 0:1:61j]
    photo = 110 + 50 * np.sin(9 * u * v) + 60 * (np.hypot(u - 0.4, v - 0.5) < 0.3) + random.normal(size=(72, 61))
    t, r, c = np.ogrid[0:1:9j, 0:1:24j, 0:1:20j]
    video = 900 * np.cos(14 * r + 5 * c * c + 2 * t) + 400 * (r + t / 4 > c) + random.normal(size=(9, 24, 20))
    arrays = {
        "cube": cube.astype("f4"),
        "gaps": gaps.astype("f4"),
        "half": cube.astype("f2"),
        "photo": photo.astype("u1"),
        "video": video.astype("i2"),
        "matrix": 1 / (0.1 + np.abs(u[::3] - v[:, ::2])),
    }
    for name, array in arrays.items():
        np.save(folder / f"{name}.npy", array)
    with netCDF4.Dataset(folder / "packed.nc", "w", format="NETCDF3_CLASSIC") as file:
        axes = [file.createDimension(name, size) for name, size in zip("tyx", cube.shape, strict=True)]
        variable = file.createVariable("sst", "i2", axes, fill_value=-32768)
        variable.setncatts({"scale_factor": 0.01, "add_offset": 280.0, "units": "K"})
        variable[:] = np.ma.array(280 + 10 * cube, mask=~np.isfinite(gaps))


def freeze(launcher: Path, folder: Path) -> None:
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as inputs:
        write_inputs(Path(inputs))
        for name, arguments in CASES.items():
            source, *options = arguments.split()
            file = folder / f"{name}.mrtf"
            subprocess.run([launcher, "compress", source, file, *options], cwd=inputs, check=True)
            subprocess.run([launcher, "decompress", file, file.with_suffix(".npy")], check=True)
