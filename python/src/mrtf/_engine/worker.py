"""The worker process: its start and end, and the messages that pass through its pipes."""

import atexit
import importlib.util
import itertools
import os
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]

_GREETING = b"mrtf worker 1\n"
_HEAD = struct.Struct("<iii")
_PIPE_BYTES = 2**20
_SECONDS_TO_END = 5
_HOW_TO_INSTALL = "run `pip install ./python ./python-engine` in one checkout of MRTF, which needs JDK 17 and Maven"


class EngineError(RuntimeError):
    """The Java engine did not start, ended during a call, or has a fault. The next call starts it again if need be."""

    __module__ = "mrtf"


class Message(NamedTuple):
    """Some words, of which the first says what the message is, and bytes that may be none."""

    words: list[str]
    payload: Bytes


ENDED = Message(["ended"], np.empty(0, np.uint8))
"""What every open call receives when the process is gone."""


def is_installed() -> bool:
    return importlib.util.find_spec("mrtf_engine") is not None


class Worker:
    """One Java process, which serves any number of calls at once.

    Two threads do all the reading and writing. Ctrl-C reaches only the main thread, so it never cuts a message in two.
    """

    def __init__(self) -> None:
        if not is_installed():
            raise ModuleNotFoundError(f"this needs MRTF's Java engine; {_HOW_TO_INSTALL}", name="mrtf_engine")
        import mrtf_engine

        command, environment = mrtf_engine.worker_command()
        self.has_ended = False
        self._complaint = self._last_words = ""
        self._numbers = itertools.count()
        self._inboxes: dict[int, SimpleQueue[Message]] = {}
        self._outbox: SimpleQueue[Sequence[bytes | Bytes] | None] = SimpleQueue()
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 - it lives as long as the process
        self._process = subprocess.Popen(
            command,
            env=environment,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            **_own_process_group(),
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._responses = cast(IO[bytes], self._process.stdout)
        for pipe in self._requests, self._responses:
            _widen(pipe)
        for work in self._write_messages, self._read_messages:
            threading.Thread(target=work, name="mrtf-engine", daemon=True).start()

    def open_call(self) -> tuple[int, SimpleQueue[Message]]:
        """A new call's number, and the queue that receives its messages."""
        number, inbox = next(self._numbers) % 2**31, SimpleQueue[Message]()
        self._inboxes[number] = inbox
        if self.has_ended:
            inbox.put(ENDED)
        return number, inbox

    def close_call(self, number: int) -> None:
        del self._inboxes[number]

    def send(self, number: int, words: Sequence[str], payload: Sequence[bytes | Bytes] = ()) -> None:
        """Queues a message whose payload is these pieces, which are not copied."""
        if any("\0" in word for word in words):
            raise ValueError("a name or an option holds a null character; remove it")
        text = "\0".join(words).encode()
        self._outbox.put([_HEAD.pack(number, len(text), sum(map(len, payload))) + text, *payload])

    def failure(self) -> EngineError:
        """Why the process has ended."""
        status = self._process.returncode
        cause = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        cure = "if memory ran out, pass a smaller memory= or tile=; if not, check MRTF_JAVA_OPTS"
        return EngineError(self._complaint or f"the Java engine {cause}{self._last_words}; {cure}")

    def stop(self) -> None:
        """Closes the worker's input, at which it removes unfinished files and ends."""
        self._outbox.put(None)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_END)

    def disown(self) -> None:
        """Lets go of the parent's worker in a forked child, whose copy of a pipe would keep that worker alive."""
        for file in self._requests, self._responses, self._log:
            file.close()
        self._process.returncode = 0

    def _write_messages(self) -> None:
        with suppress(OSError), self._requests:  # The reading thread reports a worker that has ended.
            while self._write(self._outbox.get()):
                pass

    def _write(self, pieces: Sequence[bytes | Bytes] | None) -> bool:
        for piece in pieces or ():
            rest = memoryview(cast(Any, piece))
            while rest:
                rest = rest[self._requests.write(rest) :]
        return pieces is not None

    def _read_messages(self) -> None:
        printed: list[bytes] = []
        try:
            with suppress(EOFError, OSError), self._responses:
                # The JVM may print before the worker starts, as it does to explain a wrong option.
                while (line := self._responses.readline()) and not line.startswith(b"mrtf worker"):
                    printed.append(line)
                if line not in (_GREETING, b""):
                    self._complaint = f"the packages mrtf and mrtf-engine are of different versions; {_HOW_TO_INSTALL}"
                while line == _GREETING:
                    self._deliver_one()
        finally:
            self._finish(printed)

    def _deliver_one(self) -> None:
        number, text_bytes, payload_bytes = _HEAD.unpack(self._read(_HEAD.size).tobytes())
        message = Message(self._read(text_bytes).tobytes().decode().split("\0"), self._read(payload_bytes))
        if (inbox := self._inboxes.get(number)) is not None:
            inbox.put(message)

    def _read(self, count: int) -> Bytes:
        received = np.empty(count, np.uint8)
        rest = received.data
        while rest:
            if not (length := cast(Any, self._responses).readinto(rest)):
                raise EOFError
            rest = rest[length:]
        return received

    def _finish(self, printed: list[bytes]) -> None:
        self.stop()
        self._process.kill()
        self._process.wait()
        with self._log:
            self._log.seek(0)
            said = b"".join([*printed, self._log.read()]).decode(errors="replace").split()
        self._last_words = f" ({' '.join(said)[:400]})" if said else ""
        self.has_ended = True
        for inbox in list(self._inboxes.values()):
            inbox.put(ENDED)


def _own_process_group() -> dict[str, Any]:
    """The options of `Popen` that keep the terminal's Ctrl-C from reaching the worker."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NO_WINDOW}
    # A new session does too, but Linux schedules it apart from this process, whatever `nice` says.
    return {"process_group": 0} if sys.version_info >= (3, 11) else {"start_new_session": True}


def _widen(pipe: IO[bytes]) -> None:
    """Large arrays pass a larger pipe in fewer turns. Only Linux can set its size."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


_lock = threading.RLock()
_current: Worker | None = None


def current() -> Worker:
    """This process's worker, which is started on first use, and again if it has ended."""
    global _current
    with _lock:
        if _current is None or _current.has_ended:
            _current = Worker()
        return _current


@atexit.register
def _stop() -> None:
    if _current is not None:
        _current.stop()


def _after_fork_in_child() -> None:
    global _current, _lock
    if _current is not None:
        _current.disown()
    _current, _lock = None, threading.RLock()


if hasattr(os, "register_at_fork"):
    # A fork waits while a worker is being started, or else the child would hold pipes that it knows nothing of.
    os.register_at_fork(
        before=lambda: _lock.acquire(), after_in_parent=lambda: _lock.release(), after_in_child=_after_fork_in_child
    )
