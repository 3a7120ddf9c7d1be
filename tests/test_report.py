"""The report, as headless Chromium shows it."""

import base64
import html
import io
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest
from differential import WarmCommand
from PIL import Image

HOSTILE = "<script>document.title='taken'<\\script><img src=x onerror=\"document.title='taken'\">"
HOSTILE_UNITS = "</script><script>document.title='taken'</script>"

# Appended to a copy of the page: notes what is visible, moves the slider to its start, and notes it again.
PROBE = """<script>
addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const visible = () => Object.fromEntries(all("figure[id]").map((figure) =>
    [figure.id, [...figure.querySelectorAll("img")].filter((img) => img.offsetWidth).map((img) => img.src)]));
  const control = document.querySelector("input[type=range]");
  const seen = {before: visible(), title: document.title, text: document.body.innerText};
  if (control) {
    control.value = 0;
    control.dispatchEvent(new Event("input"));
    Object.assign(seen, {after: visible(), label: document.querySelector("output").innerText});
  }
  seen.scripts = document.scripts.length;
  seen.broken = all("img").filter((img) => !img.complete || !img.naturalWidth).length;
  seen.addresses = all("[src], [href]").map((node) => (node.src || node.href).slice(0, 5));
  seen.points = all(".chart circle").length;
  seen.previews = all("#preview-pictures img").map((img) => img.src);
  seen.tables = Object.fromEntries(all("table").map((table) =>
    [table.id, [...table.rows].slice(1).map((row) => [...row.cells].map((cell) => cell.innerText))]));
  document.body.textContent = JSON.stringify(seen);
});
</script>"""


def browse(page: Path) -> dict[str, Any]:
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        pytest.skip("put chromium on PATH")
    probed = page.with_name("probed.html")
    probed.write_text(page.read_text("utf-8") + PROBE, "utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", f"--user-data-dir={page.parent / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    done = subprocess.run(
        [browser, *flags, "--dump-dom", probed.as_uri()], capture_output=True, check=True, timeout=120
    )
    body = re.search(r"<body>(\{.*\})</body>", done.stdout.decode(), re.DOTALL)
    assert body, done.stderr.decode()
    seen: dict[str, Any] = json.loads(html.unescape(body[1]))
    assert seen["broken"] == 0
    assert set(seen["addresses"]) == {"data:"}
    return seen


def waves(*shape: int) -> Any:
    t, y, x = np.indices(shape)
    return (np.sin((x + 3 * t) * y / 60) + np.cos(np.hypot(x - t, y) / 4)).astype(np.float32)


def test_slider_targets_and_hostile_names(warm: WarmCommand, folder: Path) -> None:
    with h5py.File(folder / "in.h5", "w") as file:
        file[HOSTILE] = np.where(waves(5, 24, 32) > 1.9, np.nan, waves(5, 24, 32))
        file[HOSTILE].attrs["units"] = HOSTILE_UNITS
        file[HOSTILE].dims[0].label = "<b>depth</b>"
    warm("report", "in.h5", "out.html", "--var", HOSTILE)
    seen = browse(folder / "out.html")

    assert seen["title"] == f"{HOSTILE} in in.h5"
    assert HOSTILE in seen["text"]
    assert HOSTILE_UNITS in seen["text"]
    assert seen["scripts"] == 2
    assert seen["label"] == "<b>depth</b>, index 0"
    for panel in ("original", "result", "error"):
        assert len(seen["before"][panel]) == len(seen["after"][panel]) == 1
        assert seen["before"][panel] != seen["after"][panel]
    targets = seen["tables"]["targets"]
    assert seen["points"] == len(targets) >= 3
    assert all(0 < float(row[3]) <= float(row[0].removeprefix("--error ")) for row in targets)


def test_it_opens_on_a_slice_with_content_and_shows_levels(warm: WarmCommand, folder: Path) -> None:
    np.save(folder / "in.npy", waves(5, 24, 32) * np.array([0, 0, 0, 1, 1], np.float32)[:, None, None])
    warm("report", "in.npy", "out.html", "--error", 0.3)
    seen = browse(folder / "out.html")
    assert "mode 0, index 3" in seen["text"]
    assert all(len(seen["before"][f"level-{k}"]) == 1 for k in range(4))


def test_the_levels_of_a_file_are_its_own(warm: WarmCommand, folder: Path) -> None:
    np.save(folder / "in.npy", waves(8, 24, 32))
    size = warm.json("compress", "in.npy", "a.mrtf", "--rank", "2,3,4")["bytes"]
    warm("report", "a.mrtf", "out.html")
    seen = browse(folder / "out.html")

    levels = seen["tables"]["levels"]
    assert [re.findall(r"\d+", row[1]) for row in levels[:3]] == [["2", "6", "8"], ["4", "12", "16"], ["8", "24", "32"]]
    assert [row[2][-1] for row in levels[:3]] == ["2", "3", "4"]
    assert sum(int(row[4].replace(",", "")) for row in levels) == size
    assert seen["before"]["sum-2"] == seen["before"]["result"] != seen["before"]["sum-1"]
    assert all(seen["before"][f"level-{k}"] != seen["after"][f"level-{k}"] for k in range(3))


def test_the_previews_of_a_file_come_with_the_bytes_that_they_need(warm: WarmCommand, folder: Path) -> None:
    y, x = np.indices((400, 320))
    np.save(folder / "in.npy", np.sin(np.hypot(x, y) / 15) + np.random.default_rng(1).normal(0, 0.05, x.shape))
    size = warm.json("compress", "in.npy", "a.mrtf", "--error", 0.02, "--effort", "fast")["bytes"]
    warm("report", "a.mrtf", "out.html")
    seen = browse(folder / "out.html")

    names, shapes, needed, _ = zip(*seen["tables"]["previews"], strict=True)
    assert names == ("--preview 8", "--preview 4", "--preview 2", "whole file")
    assert [re.findall(r"\d+", shape) for shape in shapes] == [[str(400 // f), str(320 // f)] for f in (8, 4, 2, 1)]
    coarsest, middle, finest, whole = (int(count.replace(",", "")) for count in needed)
    assert 0 < coarsest < middle < finest <= whole == size
    assert coarsest < size / 4

    # The first picture is made of blocks, which are ordered by brightness as the command's own preview is.
    warm("decompress", "a.mrtf", "preview.npy", "--preview", 8)
    with Image.open(io.BytesIO(base64.b64decode(seen["previews"][0].partition(",")[2]))) as picture:
        brightness = np.asarray(picture.convert("L"))
    np.testing.assert_array_equal(brightness, brightness[::8, ::8].repeat(8, 0).repeat(8, 1))
    assert np.corrcoef(brightness[::8, ::8].ravel(), np.load(folder / "preview.npy").ravel())[0, 1] > 0.99


@pytest.mark.parametrize(
    "array", [np.zeros((4, 4)), np.sqrt(np.arange(300.0)), np.full((), np.nan)], ids=["zeros", "vector", "gap"]
)
def test_arrays_that_are_hardly_pictures(warm: WarmCommand, folder: Path, array: Any) -> None:
    np.save(folder / "in.npy", array)
    warm("report", "in.npy", "out.html")
    assert "<figure id='error'>" in (folder / "out.html").read_text("utf-8")
