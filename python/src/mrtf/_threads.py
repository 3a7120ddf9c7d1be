"""Spreads independent work over the cores. NumPy and the compiled kernels release the interpreter's lock."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")

_CELLS_WORTH_A_THREAD = 2**17


def for_each(work: Callable[[Item], None], items: Sequence[Item], cells: int) -> None:
    """Does the work on all the items, which together cover so many cells."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = min(cores, len(items), cells // _CELLS_WORTH_A_THREAD)
    if threads < 2:
        for item in items:
            work(item)
    else:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(work, items))
