"""The package as it is installed: its schema, its names, its manual, and its kernels with and without Numba."""

import importlib
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import mrtf
import numpy as np
import pytest
from mrtf._kernels import jit
from samples import ROOT, handmade, mutants, outcome, vector

PACKAGE = Path(mrtf.__file__).parent


def python(code):
    path = os.pathsep.join([str(Path(__file__).parent), str(PACKAGE.parent)])
    env = {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-W", "error", "-c", code], env=env, capture_output=True, check=False)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    return done.stdout


def test_the_schema_agrees_with_the_proto_files(tmp_path):
    subprocess.run([sys.executable, ROOT / "python/compile_schema.py", tmp_path / "fresh"], check=True)
    assert (PACKAGE / "schema.binpb").read_bytes() == (tmp_path / "fresh").read_bytes(), "run python/compile_schema.py"


def test_the_version_is_the_projects():
    version = re.findall(r"<version>(.*?)</version>", (ROOT / "pom.xml").read_text())[0]
    assert f'\nversion = "{version}"\n' in (ROOT / "python/pyproject.toml").read_text()


def test_the_examples_of_the_manual_run_and_it_names_every_export(tmp_path, monkeypatch):
    page = (ROOT / "docs/python-reader.md").read_text()
    examples = re.findall(r"^```python\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    assert len(examples) >= 4
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples), {})
    page += (ROOT / "docs/python.md").read_text()
    members = [name for kind in (mrtf.Array, mrtf.Tile, mrtf.Tensor, mrtf.Limits()) for name in dir(kind)]
    assert [name for name in mrtf.__all__ + members if name[0] != "_" and not re.search(rf"\b{name}\b", page)] == []


def test_plain_python_gives_what_numba_does():
    """Plain Python also checks each index that compiled code trusts, so the damaged streams try the kernels' bounds."""
    code = """if True:
        import pickle, sys
        sys.modules["numba"] = None
        from samples import mutants, outcome, vector
        files = [vector("coded-wrapping"), vector("quantized-slabs"), vector("quantized-mixed"), *mutants(40, seed=1)]
        sys.stdout.buffer.write(pickle.dumps([outcome(file) for file in files]))
    """
    files = [vector("coded-wrapping"), vector("quantized-slabs"), vector("quantized-mixed"), *mutants(40, seed=1)]
    plain = pickle.loads(python(code))
    assert sum(isinstance(result, np.ndarray) for result in plain) > 20
    for file, result in zip(files, plain, strict=True):
        np.testing.assert_array_equal(outcome(file), result)


@pytest.mark.filterwarnings("error")
def test_a_long_stream_without_numba_gets_a_warning(monkeypatch):
    importlib.import_module("mrtf._kernels.block")  # Before the patch, so that later tests get compiled kernels.

    monkeypatch.setattr("mrtf._kernels.jit.COMPILED", False)
    tile = {"direct": {"coded": {"high": 1, "lengths": [20000]}}}, bytes(20000)
    with pytest.raises(RuntimeWarning, match="pip install numba"):
        outcome(handmade(tile, shape=[1]))


@pytest.fixture
def load_kernel(tmp_path, monkeypatch):
    """Defines a kernel anew at each call, as a new process would. The user's cache cannot be written."""
    if not jit.COMPILED:
        pytest.skip("needs Numba")
    source = tmp_path / "double.py"
    source.write_text("from mrtf._kernels.jit import kernel\n@kernel\ndef double(x): return 2 * x\n")
    # A file stands where the folder would be, since permissions do not bind root.
    for name in "HOME", "XDG_CACHE_HOME":
        monkeypatch.setenv(name, str(source))
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.syspath_prepend(tmp_path)

    def load():
        sys.modules.pop("double", None)
        return importlib.import_module("double").double

    return load


def test_compiled_code_is_cached(load_kernel):
    assert load_kernel()(2) == 4
    again = load_kernel()
    assert again(3) == 6 and again.stats.cache_hits and not again.stats.cache_misses


def test_it_compiles_where_no_cache_can_be_written(load_kernel, tmp_path):
    (tmp_path / "__pycache__").touch()
    double = load_kernel()
    assert double(2) == 4 and double.signatures and double.stats.cache_path is None
