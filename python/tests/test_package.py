"""The package as it is installed: its schema, its names, its manual, and its kernels with and without Numba."""

import os
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import mrtf
import numpy as np
import pytest
from samples import ROOT, VECTORS, handmade, mutants, outcome, vector

PACKAGE = Path(mrtf.__file__).parent


def python(code, *args, **environment):
    path = os.pathsep.join([str(Path(__file__).parent), str(PACKAGE.parent)])
    env = {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1", **environment}
    done = subprocess.run([sys.executable, "-W", "error", "-c", code, *args], env=env, capture_output=True, check=False)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    return done.stdout


def test_the_schema_agrees_with_the_proto_files(tmp_path):
    subprocess.run([sys.executable, ROOT / "python/compile_schema.py", tmp_path / "fresh"], check=True)
    assert (PACKAGE / "schema.binpb").read_bytes() == (tmp_path / "fresh").read_bytes(), "run python/compile_schema.py"


def test_the_version_is_the_projects():
    version = re.findall(r"<version>(.*?)</version>", (ROOT / "pom.xml").read_text())[0]
    assert f'\nversion = "{version}"\n' in (ROOT / "python/pyproject.toml").read_text()


def test_the_examples_of_the_manual_run_and_it_names_every_export(tmp_path, monkeypatch):
    page = (ROOT / "docs/python.md").read_text()
    examples = re.findall(r"^```python\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    assert len(examples) >= 4
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples), {})
    members = [name for kind in (mrtf.Array, mrtf.Tile, mrtf.Tensor, mrtf.Limits()) for name in dir(kind)]
    assert [name for name in mrtf.__all__ + members if name[0] != "_" and not re.search(rf"\b{name}\b", page)] == []


def test_plain_python_gives_what_numba_does():
    """Plain Python also checks each index that compiled code trusts, so the damaged streams try the kernels' bounds."""
    code = """if True:
        import pickle, sys
        sys.modules["numba"] = None
        from samples import mutants, outcome, vector
        files = [vector("coded-wrapping"), vector("quantized-slabs"), vector("quantized-mixed"), *mutants(60, seed=1)]
        sys.stdout.buffer.write(pickle.dumps([outcome(file) for file in files]))
    """
    files = [vector("coded-wrapping"), vector("quantized-slabs"), vector("quantized-mixed"), *mutants(60, seed=1)]
    plain = pickle.loads(python(code))
    assert sum(isinstance(result, np.ndarray) for result in plain) > 30
    for file, result in zip(files, plain, strict=True):
        np.testing.assert_array_equal(outcome(file), result)


def test_a_long_stream_without_numba_gets_a_warning(monkeypatch):
    monkeypatch.setattr("mrtf._kernels.range_coder.COMPILED", False)
    tile = {"direct": {"coded": {"high": 1, "lengths": [20000]}}}, bytes(20000)
    with pytest.warns(RuntimeWarning, match="pip install numba"):
        outcome(handmade(tile, shape=[1]))


def test_compiled_code_is_cached():
    pytest.importorskip("numba")
    outcome(vector("gaps-over-verbatim"))
    code = """if True:
        import sys, mrtf
        mrtf.read(sys.argv[1])
        assert "numba" not in sys.modules
        mrtf.read(sys.argv[2])
        stats = sys.modules["mrtf._kernels.runs"].read_bits.stats
        assert stats.cache_hits and not stats.cache_misses
    """
    python(code, VECTORS / "tt.mrtf", VECTORS / "gaps-over-verbatim.mrtf")


def test_it_compiles_where_no_cache_can_be_written(tmp_path):
    pytest.importorskip("numba")
    # Files stand where the folders would be, since permissions do not bind root.
    shutil.copytree(PACKAGE, tmp_path / "mrtf", ignore=shutil.ignore_patterns("__pycache__"))
    blocked = tmp_path / "mrtf/_kernels/__pycache__"
    blocked.touch()
    code = """if True:
        import sys, numpy, mrtf
        assert mrtf.read(sys.argv[1] + ".mrtf", stored=True).tobytes() == numpy.load(sys.argv[1] + ".npy").tobytes()
        kernel = sys.modules["mrtf._kernels.runs"].read_bits
        assert kernel.signatures and kernel.stats.cache_path is None
    """
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(blocked))
    python(code, VECTORS / "gaps-over-verbatim", PYTHONPATH=str(tmp_path), **homes)
