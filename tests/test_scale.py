"""An array larger than the heap goes through every command that streams, and a kill leaves nothing that passes."""

import filecmp
import subprocess
import time
from itertools import pairwise
from pathlib import Path

import h5py
import numpy as np
from conftest import Mrtf

SHAPE = (160, 768, 1024)
HEAP_BYTES = 96 << 20
SMALL_HEAP = {"MRTF_JAVA_OPTS": f"-Xmx{HEAP_BYTES}"}
RAW = ["--shape", ",".join(map(str, SHAPE)), "--type", "uint8"]


def test_an_array_larger_than_the_heap_passes_through_every_file_type(mrtf: Mrtf, tmp_path: Path) -> None:
    # Only two corners hold anything, which makes it quick.
    values = np.zeros(SHAPE, np.uint8)
    values[:9, :20, :30], values[-9:, -20:, -30:] = np.random.default_rng(3).integers(0, 256, (2, 9, 20, 30))
    assert values.nbytes > HEAP_BYTES
    values.tofile(tmp_path / "expected.raw")
    with h5py.File(tmp_path / "frames.h5", "w") as file:
        file.create_dataset("frames", data=values, chunks=(1, *SHAPE[1:]), compression="gzip", compression_opts=1)

    mrtf("compress", "frames.h5", "a.mrtf", "--max-error", 0, "--memory", "32M", env=SMALL_HEAP)
    mrtf("verify", "a.mrtf", "--against", "expected.raw", *RAW, env=SMALL_HEAP)
    mrtf("decompress", "a.mrtf", "a.npy", env=SMALL_HEAP)
    for source, target in pairwise(["a.npy", "a.y4m", "a.tif", "a.nc", "a.h5", "a.hdr", "back.raw"]):
        mrtf("convert", source, target, env=SMALL_HEAP)
        (tmp_path / source).unlink()

    assert filecmp.cmp(tmp_path / "back.raw", tmp_path / "expected.raw", shallow=False)
    for large in tmp_path.iterdir():
        large.unlink()


def test_what_a_kill_leaves_does_not_pass_for_a_file(mrtf: Mrtf, launcher: Path, tmp_path: Path) -> None:
    np.save(tmp_path / "noise.npy", np.random.default_rng(1).random((2000, 2000)))
    slowly = ["--rank", "30", "--tile", "100", "--solver", "alternating", "--sweeps", "20"]
    with subprocess.Popen([launcher, "compress", "noise.npy", "out.mrtf", *slowly], cwd=tmp_path) as process:
        while not any(part.stat().st_size for part in tmp_path.glob(".*.part")):
            assert process.poll() is None
            time.sleep(0.01)
        process.kill()

    (part,) = tmp_path.glob(".*.part")
    assert not (tmp_path / "out.mrtf").exists()
    assert "truncated" in mrtf("verify", part, status=1).stderr
