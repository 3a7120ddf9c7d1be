"""Times arithmetic on a tensor train with five modes of 4096 and rank 6, which has 10^18 entries.

Usage: python benchmarks/huge.py [noise]

The cores are random walks, which have something on every scale, or else white noise, which is the worst case.
"""

import os
import sys
import tempfile
from typing import Any

import numpy as np
from commands import mrtf

SIZE, MODES, RANK = 4096, 5, 6

COMMANDS = """
import cores.npz t.mrtf
compress t.mrtf six.mrtf --depth 4 --rank 6
compress t.mrtf three.mrtf --depth 4 --rank 3
compress t.mrtf planned.mrtf --depth 4 --error 0.1 --minimize numbers
add six.mrtf three.mrtf sum.mrtf
norm sum.mrtf
dot six.mrtf three.mrtf
multiply three.mrtf three.mrtf product.mrtf --error 1e-3
decompress t.mrtf t.npy
"""


def main(noise: bool) -> None:
    mrtf("--version")
    random = np.random.default_rng(0)
    cores: dict[str, Any] = {}
    for k in range(MODES):
        shape = (1 if k == 0 else RANK, SIZE, 1 if k == MODES - 1 else RANK)
        values = random.standard_normal(shape)
        cores[f"core_{k}"] = values if noise else values.cumsum(axis=1) / SIZE
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        np.savez("cores.npz", **cores)
        for command in COMMANDS.strip().splitlines():
            run = mrtf(*command.split(), check=False)
            outcome = "refused" if run.status else " ".join(run.output.split())[:110]
            print(f"{command:72}{run.seconds:5.1f} s{run.megabytes:6.0f} MB  {outcome}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] == ["noise"])
