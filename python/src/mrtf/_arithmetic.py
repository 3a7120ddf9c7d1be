"""Arithmetic on files in compressed form. The Java engine does the work, as the commands of the same names."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._engine import options
from ._engine.files import Command, Destination, Operand
from ._options import ResultOptions, Unpack


def add(a: Operand, b: Operand, destination: Destination | None = None, **keywords: Unpack[ResultOptions]) -> Any:
    """The sum of two compressed arrays of one shape. All of the arithmetic takes the arguments that are described here.

    Operands count with their physical values before rounding. The result is float64, and has the gaps of both.

    Args:
        a: The path, the bytes or the binary file object of an MRTF file, an `Array`, a `Variable` or a `Tensor`.
        b: The same.
        destination: A path or a binary file.

    Keyword Args:
        error: Rounds the result to this relative error. Without it or `rank`, the result is exact.
        rank: Rounds the result to one rank, or to one for each level from coarse to fine.
        var: The variable to take from operands that are datasets.
        edition: 1 writes only what readers of the format's first edition know.
        threads: The number of threads. The default is one for each core.
        force: Whether to replace the destination if it exists.
        progress: True for a tqdm bar, or a function that hears the share of the work that is done.

    Returns:
        Without a destination, the file's bytes. With one, a dictionary of the fields that `--json` prints.
    """
    return _calculate("add", [a, b], destination, keywords)


def subtract(a: Operand, b: Operand, destination: Destination | None = None, **keywords: Unpack[ResultOptions]) -> Any:
    """`a` less `b`. The arguments and the result are as for `add`."""
    return _calculate("subtract", [a, b], destination, keywords)


def multiply(a: Operand, b: Operand, destination: Destination | None = None, **keywords: Unpack[ResultOptions]) -> Any:
    """The product, entry by entry. Ranks multiply, so it usually pays to give `error`. The rest is as for `add`."""
    return _calculate("multiply", [a, b], destination, keywords)


def scale(a: Operand, factor: float, destination: Destination | None = None, **keywords: Unpack[ResultOptions]) -> Any:
    """`a` times a number. The rest is as for `add`."""
    return _calculate("scale", [a], destination, keywords, arguments=[options.number("factor", factor)])


def round(a: Operand, destination: Destination | None = None, **keywords: Unpack[ResultOptions]) -> Any:
    """Lowers the ranks as far as `error` or `rank` allows, or else drops only noise. The rest is as for `add`."""
    return _calculate("round", [a], destination, keywords)


def mean(
    a: Operand,
    destination: Destination | None = None,
    *,
    mode: int | str | Sequence[int | str],
    **keywords: Unpack[ResultOptions],
) -> Any:
    """The mean along one mode or several, by number or axis name, without the gaps. The rest is as for `add`."""
    return _calculate("mean", [a], destination, keywords, own=options.spelled("mode", mode))


def contract(
    a: Operand,
    destination: Destination | None = None,
    *,
    mode: int,
    vector: ArrayLike,
    **keywords: Unpack[ResultOptions],
) -> Any:
    """The sum along a mode, with a weight from `vector` for each of its indices. The rest is as for `add`."""
    weights = np.asanyarray(vector)
    if weights.dtype.kind not in "biuf":
        raise TypeError(f"the vector holds values of type {weights.dtype}; give real numbers")
    with Command() as command:
        path = command.temporary("vector.npy")
        np.save(path, np.ma.filled(weights.astype(np.float64), np.nan))
        return _calculate(
            "contract", [a], destination, keywords, own=[*options.spelled("mode", mode), f"--vector={path}"]
        )


def norm(a: Operand, *, var: str | None = None, threads: int | None = None) -> float:
    """The Frobenius norm of the physical values before rounding, without the gaps. `add` describes an operand."""
    return _measure("norm", [a], var=var, threads=threads)


def dot(a: Operand, b: Operand, *, var: str | None = None, threads: int | None = None) -> float:
    """The inner product, over the cells that are a gap in neither. `add` describes an operand."""
    return _measure("dot", [a, b], var=var, threads=threads)


def _calculate(
    name: str,
    operands: Sequence[Operand],
    destination: Destination | None,
    keywords: ResultOptions,
    *,
    arguments: Sequence[str] = (),
    own: Sequence[str] = (),
) -> Any:
    options.require_known(keywords, ResultOptions.__annotations__, name)
    progress = keywords.pop("progress", False)
    words = [name, *own, *options.words(keywords)]
    with Command() as command:
        return command.write(words, [*_paths(command, operands), *arguments], destination, progress)


def _measure(name: str, operands: Sequence[Operand], **keywords: object) -> float:
    with Command() as command:
        return float(command.run([name, *options.words(keywords)], _paths(command, operands)))


def _paths(command: Command, operands: Sequence[Operand]) -> list[str]:
    return [command.input(operand, f"{name}.mrtf") for operand, name in zip(operands, "ab", strict=False)]
