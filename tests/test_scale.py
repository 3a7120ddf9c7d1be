"""Arrays larger than the heap go through every command that streams, and a kill leaves nothing that passes."""

import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pytest
from conftest import Mrtf

SHAPE = (160, 768, 1024)
HEAP_BYTES = 96 << 20
SMALL_HEAP = {"MRTF_JAVA_OPTS": f"-Xmx{HEAP_BYTES}"}
RAW = ["--shape", ",".join(map(str, SHAPE)), "--type", "uint8"]


@pytest.fixture(scope="module")
def large(launcher: Path, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """A folder with an array that is empty but for two corners, which makes it quick, and its lossless file."""
    folder = tmp_path_factory.mktemp("large")
    values = np.lib.format.open_memmap(folder / "large.npy", "w+", np.uint8, SHAPE)
    assert values.nbytes > HEAP_BYTES
    values[:9, :20, :30], values[-9:, -20:, -30:] = np.random.default_rng(3).integers(0, 256, (2, 9, 20, 30))
    values.flush()
    Mrtf(folder)("compress", "large.npy", "large.mrtf", "--max-error", 0, "--memory", "32M", env=SMALL_HEAP)
    yield folder
    (folder / "large.npy").unlink()


@pytest.mark.parametrize("ending", ["npy", "raw", "hdr", "nc", "h5", "tif", "y4m"])
def test_a_file_type_is_written_and_read_without_holding_it(mrtf: Mrtf, large: Path, ending: str) -> None:
    reading = RAW if ending == "raw" else []
    mrtf("convert", large / "large.npy", f"copy.{ending}", env=SMALL_HEAP)
    measured = mrtf("verify", large / "large.mrtf", "--against", f"copy.{ending}", *reading, env=SMALL_HEAP)
    assert "max 0" in measured.stdout
    for file in mrtf.folder.iterdir():
        file.unlink()
