"""Runs the ```python blocks of the pages that need the engine. Their own assertions check what they claim."""

import re

import matplotlib
import pytest
from conftest import ROOT


@pytest.mark.usefixtures("engine")
@pytest.mark.parametrize(
    ("page", "result"),
    [("python.md", "change.mrtf"), ("xarray-and-zarr.md", "run2.zarr"), ("tutorial.md", "error.png")],
)
def test_examples_run(page, result, tmp_path):
    matplotlib.use("agg")
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.DOTALL | re.MULTILINE)
    exec(compile("\n".join(blocks), page, "exec"), {})
    assert (tmp_path / result).exists()
