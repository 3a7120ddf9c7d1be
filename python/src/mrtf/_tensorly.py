"""To and from TensorLy's TT, CP and Tucker tensors. TensorLy is imported only here, when it is first needed."""

import importlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._grid import pieces
from ._level_sums import filled, joined
from ._levels import Levels
from ._parts import Part
from ._types import Floats


def _library() -> tuple[Any, dict[str, Any]]:
    """TensorLy, and its class for each format."""
    try:
        tl = importlib.import_module("tensorly")
    except ImportError:
        raise ImportError("this needs TensorLy: pip install tensorly") from None
    return tl, {"tt": tl.tt_tensor.TTTensor, "cp": tl.cp_tensor.CPTensor, "tucker": tl.tucker_tensor.TuckerTensor}


def cores_of(tensors: Sequence[Any]) -> tuple[str, list[list[Any]]]:
    tl, classes = _library()
    given = [tensor for tensor in tensors if tensor is not None]
    for format_id, kind in classes.items():
        if given and all(isinstance(tensor, kind) for tensor in given):
            levels = [[] if t is None else [*t] if format_id == "tt" else [t[0], *t[1]] for t in tensors]
            return format_id, [[tl.to_numpy(core) for core in cores] for cores in levels]
    kinds = ", ".join(type(tensor).__name__ for tensor in tensors) or "nothing"
    raise TypeError(f"give TensorLy's TTTensor, CPTensor or TuckerTensor, all of one kind, not {kinds}")


def convert(tensor: Levels, level: int | None) -> Any:
    tl, classes = _library()
    format_id = "cp" if tensor.format == "lowrank" else tensor.format
    if level is None:
        shape, terms = tensor.shape, [_extended(tensor, k) for k, parts in enumerate(tensor.parts) if parts]
    else:
        shape, terms = pieces(tensor.shape, tensor.widths(level)), [_complete(tensor.format, tensor.parts[level])]
    variant = [-1] * len(shape) if format_id == "tucker" else range(len(shape))
    terms = [parts for parts in terms if parts] or [filled(format_id, shape, 0, variant)]
    cores = [joined(same, format_id == "tt", k, len(terms[0])) for k, same in enumerate(zip(*terms, strict=True))]
    if format_id == "tt":
        _sort_train(cores, [core.axes[1] for core in terms[0]])
    cores[0] = np.ldexp(cores[0], tensor.exponent)
    first, *rest = map(tl.tensor, cores)
    return classes[format_id]([first, *rest] if format_id == "tt" else (first, rest))


def _complete(format_id: str, parts: Sequence[Part]) -> list[Part]:
    """The parts as TensorLy has them: with weights for lowrank, and for Tucker a factor in every mode."""
    if parts and format_id == "lowrank":
        rank = parts[0].shape[1]
        return [Part("weights", (-rank,), (rank,), np.ones(rank)), *parts]
    if parts and format_id == "tucker":
        core, stored = parts[0], iter(parts[1:])
        factors = [
            next(stored) if axis < 0 else Part(f"factor_{axis}", (axis, -size), (size, size), np.eye(size))
            for axis, size in zip(core.axes, core.shape, strict=True)
        ]
        return [Part("core", tuple(-size for size in core.shape), core.shape, core.entries), *factors]
    return list(parts)


def _extended(tensor: Levels, level: int) -> list[Part]:
    cells = [np.arange(size, dtype=np.int64) // w for size, w in zip(tensor.shape, tensor.runs(level), strict=True)]
    return [tensor.on_runs(part, cells) for part in _complete(tensor.format, tensor.parts[level])]


def _sort_train(cores: list[Floats], order: list[int]) -> None:
    """Swaps neighbouring cores until their modes rise. Only singular values at the level of rounding are dropped."""
    while falls := [k for k in range(len(order) - 1) if order[k] > order[k + 1]]:
        k = falls[0]
        _orthogonalise_around(cores, k)
        pair = np.tensordot(cores[k], cores[k + 1], 1).transpose(0, 2, 1, 3)
        left, values, right = np.linalg.svd(pair.reshape(pair.shape[0] * pair.shape[1], -1), full_matrices=False)
        rank = max(1, int(np.count_nonzero(values > 1e-14 * values[0])))
        cores[k] = left[:, :rank].reshape(*pair.shape[:2], rank)
        cores[k + 1] = (values[:rank, None] * right[:rank]).reshape(rank, *pair.shape[2:])
        order[k], order[k + 1] = order[k + 1], order[k]


def _orthogonalise_around(cores: list[Floats], k: int) -> None:
    """Makes all cores but k and k + 1 orthogonal, so that the singular values of that pair are the tensor's."""
    for j in range(k):
        q, r = np.linalg.qr(cores[j].reshape(-1, cores[j].shape[2]))
        cores[j], cores[j + 1] = q.reshape(*cores[j].shape[:2], -1), np.tensordot(r, cores[j + 1], 1)
    for j in range(len(cores) - 1, k + 1, -1):
        q, r = np.linalg.qr(cores[j].reshape(cores[j].shape[0], -1).T)
        cores[j], cores[j - 1] = q.T.reshape(-1, *cores[j].shape[1:]), cores[j - 1] @ r.T
