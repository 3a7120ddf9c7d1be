"""The worker behind the Python package: its life, and its reading beside that of the independent reader."""

import io
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dask.array
import mrtf
import numpy as np
import pytest
from conftest import ROOT
from mrtf._engine import worker
from mrtf._reading import Reading

pytestmark = pytest.mark.usefixtures("engine")

VECTORS = ROOT / "spec/src/main/resources/org/mrtf/spec/vectors"


def round_trip(seed):
    values = np.random.default_rng(seed).integers(0, 100, (8, 50))
    return np.array_equal(mrtf.decompress(mrtf.compress(values, max_error=0)), values)


def worker_id():
    return worker.current()._process.pid


def is_running(process):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process)], capture_output=True, text=True, check=False)
    return state.stdout.strip()[:1] not in ("", "Z")


def start(script):
    """A Python in a process group of its own, as under a terminal."""
    command = [sys.executable, "-u", "-c", script]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stdin=subprocess.PIPE, text=True, start_new_session=True)


def test_one_worker_serves_threads_and_calls_within_calls():
    assert round_trip(0)
    first = worker_id()
    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(round_trip, range(32)))
    values = np.arange(600).reshape(20, 30)
    with mrtf.open(io.BytesIO(mrtf.compress(values, max_error=0, tile=7))) as file:
        doubled = mrtf.compress(2 * dask.array.from_array(file, 5, name=False), max_error=0, tile=10)
    np.testing.assert_array_equal(mrtf.decompress(doubled), 2 * values)
    assert worker_id() == first


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_child_process_gets_its_own_worker(method):
    assert round_trip(0)
    with multiprocessing.get_context(method).Pool(1) as pool:
        np.testing.assert_array_equal(mrtf.decompress(pool.apply(mrtf.compress, [[1, 2]], {"max_error": 0})), [1, 2])
    assert round_trip(1)


def test_a_worker_that_dies_fails_its_call_and_is_started_again():
    class Fatal:
        shape, dtype = (4,), np.dtype(float)

        def __getitem__(self, index):
            if index[0].stop > 1:
                os.kill(worker_id(), signal.SIGKILL)
            return np.ones(4)[index]

    with pytest.raises(mrtf.EngineError, match="killed by signal 9"):
        mrtf.compress(Fatal(), max_error=0)
    os.kill(worker_id(), signal.SIGKILL)
    assert round_trip(0)


def test_the_worker_survives_ctrl_c_and_ends_with_a_killed_parent_that_has_forked(tmp_path):
    parent = start("""if True:
        import os, signal, sys, time, numpy as np, mrtf
        from mrtf._engine.worker import current

        # A shell's background jobs inherit that Ctrl-C is ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)

        class Slow:
            shape, dtype = (4,), np.dtype(float)
            def __getitem__(self, index):
                if index[0].stop > 1:
                    print(current()._process.pid)
                    time.sleep(60)
                return np.ones(4)[index]

        try:
            mrtf.compress(Slow(), "interrupted.mrtf", max_error=0)
        except KeyboardInterrupt:
            print(mrtf.decompress(mrtf.compress([7], max_error=0))[0])
        if os.fork() == 0:
            os._exit(len(sys.stdin.read()))
        mrtf.compress(Slow(), "killed.mrtf", max_error=0)
    """)
    with parent:
        first = int(parent.stdout.readline())
        os.killpg(parent.pid, signal.SIGINT)
        assert parent.stdout.readline() == "7\n"
        assert int(parent.stdout.readline()) == first
        parent.kill()
        deadline = time.monotonic() + 30
        while is_running(first):
            assert time.monotonic() < deadline
            time.sleep(0.05)
    assert list(tmp_path.iterdir()) == []


def test_a_worker_that_cannot_start_says_why_and_reading_goes_on_without_it(monkeypatch):
    blob = mrtf.compress([1.5], max_error=0)
    monkeypatch.setattr(worker, "_current", None)
    monkeypatch.setenv("MRTF_JAVA_OPTS", "-XX:+NoSuchOption")
    with pytest.raises(mrtf.EngineError, match="NoSuchOption"):
        mrtf.compress([1.5], max_error=0)
    with pytest.warns(mrtf.MrtfWarning, match="reading without the engine"):
        assert mrtf.decompress(blob) == [1.5]


def test_without_the_engine_compress_says_how_to_install_it(monkeypatch):
    blob = mrtf.compress([1.5], max_error=0)
    monkeypatch.setattr(worker, "_current", None)
    monkeypatch.setitem(sys.modules, "mrtf_engine", None)
    with pytest.raises(ImportError, match=r"pip install \./python \./python-engine"):
        mrtf.compress([1.5], max_error=0)
    assert mrtf.decompress(blob) == [1.5]


def views(array):
    """A corner that is small however large the array is, a part with steps, and the coarsest level."""
    corner = tuple(slice(-5, None) if axis < 4 else 0 for axis in range(array.ndim))
    strided = tuple(slice(8, None, -3) if axis < 4 else -1 for axis in range(array.ndim))
    return [array[corner], array[strided], array.up_to_level(0)[corner], *([array[...]] if array.size < 10**5 else [])]


def valid_vectors():
    for path in sorted(VECTORS.glob("*.mrtf")):
        try:
            with mrtf.open(path, engine=False) as array:
                if max(array.tile_shape, default=1) < 2**31:
                    yield path, views(array)
        except ValueError:
            continue


def test_the_engine_reads_the_vectors_as_the_independent_reader_does(monkeypatch):
    expected = dict(valid_vectors())
    assert len(expected) > 40
    monkeypatch.delattr(Reading, "read")
    for path, wanted in expected.items():
        with mrtf.open(path) as array:
            for number, (actual, values) in enumerate(zip(views(array), wanted, strict=True)):
                assert (actual.dtype, actual.shape) == (values.dtype, values.shape), (path.name, number)
                largest = float(np.abs(values[np.isfinite(values)].astype(complex)).max(initial=0))
                np.testing.assert_allclose(
                    actual, values, rtol=1e-6, atol=1e-9 * largest, err_msg=f"{path.name} {number}"
                )


@pytest.mark.parametrize("target", [{"max_error": 0}, {"max_error": 0.01}, {"rank": 2}])
def test_both_readers_give_the_same_means_and_unrounded_values(target, monkeypatch):
    values = np.random.default_rng(0).normal(size=(9, 10)).cumsum(0).astype("f4")
    values[0, :2], values[2:4, 2:4] = (np.nan, np.inf), -99
    blob = mrtf.compress(values, fill=-99, tile=(5, 10), **target)

    def read(engine):
        array = mrtf.open(io.BytesIO(blob), engine=engine)
        return [array.unrounded()[...], array.downsample(2)[...], array.downsample((4, 3))[1:, -1]]

    expected = read(False)
    monkeypatch.delattr(Reading, "read")
    for actual, wanted in zip(read(True), expected, strict=True):
        np.testing.assert_allclose(actual, wanted, atol=1e-9, strict=True)


def test_a_region_reads_only_its_tiles_and_a_closed_file_reads_nothing():
    class Counting(io.BytesIO):
        count = 0

        def read(self, size=-1):
            self.count += size
            return super().read(size)

    values = np.random.default_rng(0).random((16, 500))
    file = Counting(mrtf.compress(values, max_error=0, tile=(1, 500)))
    np.testing.assert_array_equal(mrtf.open(file)[3, :9], values[3, :9])
    assert file.count < values.nbytes / 8
    Path("a.mrtf").write_bytes(file.getvalue())
    with mrtf.open("a.mrtf") as array:
        assert array[3, 0] == values[3, 0]
    with pytest.raises(ValueError, match="closed file"):
        array[3, 0]
