"""One call to the worker, with its failures as exceptions, its remarks as warnings and its progress as a bar."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from queue import Empty, SimpleQueue
from types import FrameType
from typing import TypeAlias, cast, get_args

from .._errors import FileError, Kind
from .._options import Progress
from .worker import ENDED, Bytes, EngineError, Message, Worker, current

Payload: TypeAlias = Sequence[bytes | Bytes]
Handler: TypeAlias = Callable[[Message], Payload | None]
"""Takes a message from the worker. It gives the reply if the message is a question."""

_LAST_MESSAGES = "done", "failed", "ended"
_SECONDS_TO_CANCEL = 1.0
_EXCEPTIONS: dict[str, type[Exception]] = {"value": ValueError, "io": OSError, "memory": MemoryError}


class MrtfWarning(UserWarning):
    """The work was done, but the result may not be what was meant. The command prints the same line."""

    __module__ = "mrtf"


class _EngineRefusal(FileError):
    """A file that the engine refuses. Its line already has the cause and the cure."""

    def __str__(self) -> str:
        return str(self.args[1])


def call(
    words: Sequence[str],
    handlers: Mapping[str, Handler] | None = None,
    *,
    payload: Payload = (),
    progress: Progress = False,
) -> str:
    """Makes a call and gives what it prints. The handlers run on this thread, and what they raise cancels the call."""
    with _listener(progress) as listen:
        every = {"progress": lambda message: listen(float(message.words[1])), **(handlers or {})}
        # A worker that died while it was idle may be found dead only now, so a call that had no answer is made again.
        for _ in range(2):
            worker = current()
            last, answered = _exchange(worker, words, payload, every)
            if last is not ENDED or answered:
                break
        if last is ENDED:
            raise worker.failure()
        if last.words[0] == "failed":
            raise _exception(*last.words[1:])
        listen(1.0)
    _, output, remarks = last.words
    for remark in remarks.splitlines():
        warn(remark.removeprefix("mrtf: ").removeprefix("warning: "))
    return output


def warn(line: str) -> None:
    """Warns at the line of the user's code that called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("mrtf."):
        level, frame = level + 1, frame.f_back
    warnings.warn(line, MrtfWarning, stacklevel=level)


def _exchange(
    worker: Worker, words: Sequence[str], payload: Payload, handlers: Mapping[str, Handler]
) -> tuple[Message, bool]:
    """The last message of a call, and whether any came before it."""
    number, inbox = worker.open_call()
    try:
        worker.send(number, words, payload)
        answered = False
        try:
            while (message := _next(inbox)).words[0] not in _LAST_MESSAGES:
                answered = True
                if (reply := handlers[message.words[0]](message)) is not None:
                    worker.send(number, ["reply"], reply)
        except BaseException:
            _cancel(worker, number, inbox)
            raise
        return message, answered
    finally:
        worker.close_call(number)


def _next(inbox: SimpleQueue[Message]) -> Message:
    while True:
        with suppress(Empty):  # On Windows, Ctrl-C does not interrupt a wait that has no end.
            return inbox.get(timeout=0.5)


def _cancel(worker: Worker, number: int, inbox: SimpleQueue[Message]) -> None:
    """Waits a moment for the work to stop, so that its unfinished file is usually gone when the caller goes on."""
    worker.send(number, ["cancel"])
    deadline = time.monotonic() + _SECONDS_TO_CANCEL
    with suppress(Empty):
        while inbox.get(timeout=max(0, deadline - time.monotonic())).words[0] not in _LAST_MESSAGES:
            pass


def _exception(kind: str, line: str, trace: str) -> Exception:
    print(trace, end="", file=sys.stderr)  # It is empty unless MRTF_TRACE is set.
    if kind in get_args(Kind):
        return _EngineRefusal(cast(Kind, kind), line)
    return _EXCEPTIONS.get(kind, EngineError)(line)


@contextmanager
def _listener(progress: Progress) -> Iterator[Callable[[float], None]]:
    """A function that hears the share of the work that is done, and shows it as the caller asked."""
    if not (isinstance(progress, bool) or callable(progress)):
        raise TypeError(f"progress must be True, False or a function of the share that is done, not {progress!r}")
    furthest = 0.0

    def listen(done: float) -> None:
        nonlocal furthest
        if show and done > furthest:  # The worker's threads report out of order.
            furthest = min(done, 1.0)
            show(furthest)

    with _bar() if progress is True else nullcontext(progress) as show:
        yield listen


@contextmanager
def _bar() -> Iterator[Callable[[float], object]]:
    current()  # Without the engine, which brings tqdm, that is the thing to say.
    from tqdm.auto import tqdm

    with tqdm(total=1.0, desc="mrtf", bar_format="{l_bar}{bar}| {elapsed}<{remaining}") as bar:
        yield lambda done: bar.update(done - bar.n)
