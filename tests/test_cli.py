"""What only a whole process shows: the launcher, signals, limits, pipes and terminals."""

import os
import pty
import resource
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pytest
from conftest import Mrtf
from jdks import default_and_newest

SLOW = ["--rank", "100", "--solver", "alternating", "--sweeps", "2000"]


@pytest.fixture(scope="module", autouse=True, params=default_and_newest(), ids=lambda jdk: f"java{jdk.release}")
def each_jdk(request: pytest.FixtureRequest, launcher: Path) -> Iterator[None]:
    """Runs every test on the JDK that builds the project and on the newest one, whose options and warnings differ."""
    with pytest.MonkeyPatch.context() as patch:
        # The launcher would take the default JDK under a second path for another, and prepare its quick start again.
        if request.param != default_and_newest()[0]:
            patch.setenv("JAVA_HOME", str(request.param.home))
        subprocess.run([launcher, "--version"], check=True, stdout=subprocess.DEVNULL)
        yield


@pytest.fixture
def noise(tmp_path: Path) -> Iterator[Path]:
    """A folder with an input and an old output, which must hold exactly those at the end."""
    np.save(tmp_path / "noise.npy", np.random.default_rng(1).random((600, 600)))
    (tmp_path / "old.mrtf").write_text("precious")
    yield tmp_path
    assert sorted(os.listdir(tmp_path)) == ["noise.npy", "old.mrtf"]
    assert (tmp_path / "old.mrtf").read_text() == "precious"


def save_waves(path: Path) -> None:
    x, y = np.ogrid[0:3:64j, 0:3:48j]
    np.save(path, np.sin(x * y))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_one_line_and_leaves_nothing(launcher: Path, noise: Path, stop: signal.Signals) -> None:
    with subprocess.Popen(
        [launcher, "compress", "noise.npy", "old.mrtf", "--force", *SLOW],
        cwd=noise,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not list(noise.glob(".*.part")):
            assert process.poll() is None
            time.sleep(0.02)
        time.sleep(0.3)
        process.send_signal(stop)
        (line,) = process.communicate(timeout=30)[1].splitlines()
    assert process.returncode == 1
    assert "interrupted" in line


@pytest.mark.parametrize(
    "command",
    [["compress", "noise.npy", "old.mrtf", "--force", "--max-error", "0"], ["convert", "noise.npy", "new.npy"]],
    ids=lambda command: command[0],
)
def test_a_full_disk_gives_one_line_and_leaves_nothing(launcher: Path, noise: Path, command: list[str]) -> None:
    done = subprocess.run(
        [launcher, *command],
        cwd=noise,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
        check=False,
    )
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert "cannot write" in line and "space" in line


def test_too_little_memory_gives_one_line_and_leaves_nothing(mrtf: Mrtf, noise: Path) -> None:
    small = {"MRTF_JAVA_OPTS": "-Xmx24m -XX:MaxDirectMemorySize=1m"}
    done = mrtf("compress", "noise.npy", "old.mrtf", "--force", "--rank", 100, "--tile", 600, status=1, env=small)
    assert "memory" in done.stderr and done.stdout == ""


def test_a_closed_pipe_gives_one_line(launcher: Path) -> None:
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([launcher, "formats"], stdout=writing, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writing)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert "standard output" in line


def test_progress_shows_the_time_left_on_a_terminal(launcher: Path, noise: Path) -> None:
    screen, terminal = pty.openpty()
    command = [str(launcher), "compress", "noise.npy", "new.mrtf", *SLOW[:-1], "200"]
    with subprocess.Popen(command, cwd=noise, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b" left" not in shown:
            shown += os.read(screen, 1000)
        process.terminate()
    os.close(screen)
    assert b"\rcompressing [" in shown


def test_odd_names_and_standard_input_in_the_c_locale_through_a_link(launcher: Path, tmp_path: Path) -> None:
    folder = tmp_path / "größe * 2"
    folder.mkdir()
    save_waves(folder / "in.npy")
    (folder / "link").symlink_to(os.path.relpath(launcher, folder))
    done = subprocess.run(
        ["./link", "compress", "-", "@é x.mrtf", "--error", "0.01"],
        cwd=folder,
        input=(folder / "in.npy").read_bytes(),
        env={**os.environ, "LC_ALL": "C"},
        capture_output=True,
        check=True,
    )
    assert done.stderr == b""
    assert done.stdout.decode().startswith("@é x.mrtf: ")
    Mrtf(folder)("verify", "@é x.mrtf", "--against", "in.npy")


@pytest.mark.parametrize("locale", [{"LANG": "tlh_AQ.UTF-8"}, {"LANG": "C.UTF-8", "LC_CTYPE": "UTF-8"}], ids=str)
def test_odd_names_work_in_a_locale_that_is_not_installed(mrtf: Mrtf, tmp_path: Path, locale: dict[str, str]) -> None:
    save_waves(tmp_path / "größe.npy")
    assert "64x48" in mrtf("info", "größe.npy", env={"LC_ALL": "", "LC_CTYPE": "", **locale}).stdout


def test_given_ranks_work_without_a_word_and_in_the_folders_that_the_user_names(mrtf: Mrtf, tmp_path: Path) -> None:
    save_waves(tmp_path / "in.npy")
    temporary, cache, home = folders = [tmp_path / name for name in ["my tmp", "my cache", "home"]]
    for folder in folders:
        folder.mkdir()
    os.utime(temporary, (0, 0))
    env = {"TMPDIR": str(temporary), "XDG_CACHE_HOME": str(cache), "MRTF_JAVA_OPTS": f"-Duser.home={home}"}
    assert (
        mrtf("compress", "-", "out.mrtf", "--rank", 4, stdin=(tmp_path / "in.npy").read_bytes(), env=env).stderr == ""
    )
    assert temporary.stat().st_mtime > 0, "the copy of standard input went elsewhere"
    assert list(cache.glob("mrtf/native/openblas*"))
    assert os.listdir(temporary) == os.listdir(home) == []


def test_the_portable_engine_takes_over_with_one_notice(mrtf: Mrtf, tmp_path: Path) -> None:
    save_waves(tmp_path / "in.npy")
    no_natives = {"MRTF_JAVA_OPTS": "-Dorg.bytedeco.javacpp.platform=nowhere"}
    (notice,) = mrtf("compress", "in.npy", "out.mrtf", "--rank", 4, env=no_natives).stderr.splitlines()
    assert "ojAlgo" in notice


def test_info_loads_no_natives_and_starts_from_the_class_archive(mrtf: Mrtf, tmp_path: Path) -> None:
    save_waves(tmp_path / "in.npy")
    mrtf("compress", "in.npy", "out.mrtf", "--rank", 4)
    mrtf("info", "out.mrtf", env={"MRTF_JAVA_OPTS": "-Xlog:class+load,library:file=classes.log"})
    loaded = (tmp_path / "classes.log").read_text()
    assert "org.mrtf.cli.commands.InfoCommand source: shared objects file" in loaded
    assert "libjnijavacpp" not in loaded and "org.ojalgo" not in loaded


def test_a_file_of_zeros_comes_with_a_warning(mrtf: Mrtf, tmp_path: Path) -> None:
    save_waves(tmp_path / "in.npy")
    assert "only zeros" in mrtf("compress", "in.npy", "out.mrtf", "--rank", 0).stderr


def test_completion_offers_options(launcher: Path) -> None:
    script = """eval "$("$0" completion)"; COMP_WORDS=(mrtf decompress --up); COMP_CWORD=2; COMP_LINE="${COMP_WORDS[*]}"
        _complete_mrtf; echo "${COMPREPLY[@]}" """
    offered = subprocess.run(["bash", "-c", script, launcher], capture_output=True, text=True, check=True).stdout
    assert offered.split() == ["--up-to-level"]
