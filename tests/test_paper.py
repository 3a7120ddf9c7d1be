"""The alternating solver against the errors of the authors' own code, and cores from other libraries."""

import csv
from pathlib import Path

import numpy as np
import pytest
from differential import WarmCommand


@pytest.mark.parametrize("row_number", range(12))
def test_alternating_gives_the_authors_errors(warm: WarmCommand, folder: Path, shared: Path, row_number: int) -> None:
    with open(shared / "reference/authors.tsv", newline="") as table:
        row = list(csv.DictReader(table, delimiter="\t"))[row_number]
    slices = tuple(slice(*(int(n) if n else None for n in part.split(":"))) for part in row["slice"].split(","))
    array = np.load(shared / f"data/{row['array']}.npy")[slices].astype(float)
    np.save(folder / "a.npy", array)
    options = ("--solver", "alternating", "--depth", row["depth"], "--rank", row["rank"], "--sweeps", row["sweeps"])
    result = warm.json("compress", "a.npy", "a.mrtf", *options)
    assert result["error"] == pytest.approx(float(row["error"]), rel=1e-7 if array.ndim == 2 else 0.015)


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(("name", "norm"), [("x", 10.437633356981966), ("rhs", 1024)])
def test_tt_toolbox_objects_keep_their_norm(warm: WarmCommand, shared: Path, name: str, norm: float) -> None:
    warm("import", shared / "files/tt_toolbox_objects.mat", "t.mrtf", "--var", name)
    assert float(warm("norm", "t.mrtf").stdout) == pytest.approx(norm, rel=1e-13)


def test_a_train_of_400_modes_has_a_norm_and_can_be_rounded(warm: WarmCommand, folder: Path) -> None:
    np.savez(folder / "c.npz", **{f"core_{k}": np.ones((1, 10, 1)) for k in range(400)})
    warm("import", "c.npz", "t.mrtf")
    warm("add", "t.mrtf", "t.mrtf", "sum.mrtf")
    warm("round", "sum.mrtf", "r.mrtf", "--error", "1e-9")
    assert warm.json("info", "r.mrtf")["numbers"] == 4000
    assert float(warm("norm", "r.mrtf").stdout) == pytest.approx(2e200, rel=1e-9)
