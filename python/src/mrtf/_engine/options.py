"""Writes keywords as the command's options. Only types are checked here; the command's own code checks the values."""

import difflib
import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from .._options import Target

_Spelling = Callable[[Any], str]


class _WrongType(Exception):
    """Its argument says what would be right."""


def _require(condition: object, expected: str) -> None:
    if not condition:
        raise _WrongType(expected)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _plain(value: Any) -> Any:
    """A NumPy scalar, or an array that holds one value such as xarray's `std()`, as a Python value."""
    return np.asarray(value).item() if getattr(value, "shape", None) == () else value


def _whole(value: Any) -> str:
    value = _plain(value)
    _require(isinstance(value, numbers.Integral) and not isinstance(value, bool), "a whole number")
    return str(int(value))


def _number(value: Any) -> str:
    value = _plain(value)
    _require(isinstance(value, numbers.Real) and not isinstance(value, bool), "a number")
    if isinstance(value, numbers.Integral):
        return str(int(value))
    return repr(float(value)).replace("inf", "Infinity").replace("nan", "NaN")


def _text(value: Any) -> str:
    _require(isinstance(value, str), "a string")
    return str(value)


def _whole_or_text(value: Any) -> str:
    return value if isinstance(value, str) else _whole(value)


def _dtype(value: Any) -> str:
    try:
        return value if isinstance(value, str) else np.dtype(value).name
    except TypeError:
        raise _WrongType("a NumPy type") from None


def _one_or_each(item: _Spelling, separator: str = ",") -> _Spelling:
    return lambda value: separator.join(map(item, value)) if _is_list(value) else item(value)


def _index(value: Any) -> str:
    if isinstance(value, slice):
        return ":".join("" if end is None else _whole(end) for end in (value.start, value.stop, value.step))
    return "..." if value is Ellipsis else _whole(value)


def _region(value: Any) -> str:
    if isinstance(value, str):
        return value
    return ",".join(map(_index, value if isinstance(value, tuple) else [value]))


_VALUES: dict[str, _Spelling] = {
    **dict.fromkeys(["error", "psnr", "rmse", "max_error", "ratio", "nrmse", "max_relative_error"], _number),
    **dict.fromkeys(["depth", "sweeps", "threads", "edition", "up_to_level", "header_rows", "label_columns"], _whole),
    **dict.fromkeys(["effort", "minimize", "format", "solver", "encoding", "var", "delimiter", "decimal"], _text),
    **dict.fromkeys(["batch", "tile", "shape", "downsample", "preview"], _one_or_each(_whole)),
    "mode": _one_or_each(_whole_or_text),
    **dict.fromkeys(["memory", "per_slice"], _whole_or_text),
    **dict.fromkeys(["type", "dtype"], _dtype),
    "rank": _one_or_each(_one_or_each(_whole, "x")),
    "ext": _one_or_each(_text),
    "region": _region,
}
_REPEATED: dict[str, _Spelling] = {"fill": _number, "skip": _text}
_FLAGS = "force", "keep_zeros", "big_endian", "stored"


def spelled(name: str, value: Any) -> list[str]:
    """The words for one keyword, such as `["--max-error=0.1"]`. There are none if it is None or False."""
    option = "--" + name.replace("_", "-")
    try:
        if value is None:
            return []
        if name == "targets":
            _require(isinstance(value, Mapping), "a dictionary such as {'pr': {'max_error': 0.1}}")
            return [f"--for={_text(pattern)}:{_target(pattern, target)}" for pattern, target in value.items()]
        if name in _FLAGS:
            _require(isinstance(value, bool | np.bool_), "True or False")
            return [option] if value else []
        if name in _REPEATED:
            return [f"{option}={_REPEATED[name](each)}" for each in (value if _is_list(value) else [value])]
        return [f"{option}={_VALUES[name](value)}"]
    except _WrongType as wrong:
        raise TypeError(f"{name}={value!r} has the wrong type; give {wrong}") from None


def _target(pattern: str, target: Any) -> str:
    """One variable's target as `--for` takes it, such as `nrmse=0.01,keep-zeros`."""
    _require(isinstance(target, Mapping), "a dictionary for each variable, as in {'pr': {'max_error': 0.1}}")
    require_known(target, Target.__annotations__, f"the target of {pattern!r}")
    in_order = {name: target[name] for name in Target.__annotations__ if name in target}
    return ",".join(word.removeprefix("--") for word in words(in_order))


def words(keywords: Mapping[str, Any]) -> list[str]:
    return [word for name, value in keywords.items() for word in spelled(name, value)]


def number(name: str, value: Any) -> str:
    """A number that is an argument and no option."""
    try:
        return _number(value)
    except _WrongType as wrong:
        raise TypeError(f"{name}={value!r} has the wrong type; give {wrong}") from None


def require_known(names: Iterable[str], known: Iterable[str], owner: str) -> None:
    """Refuses keywords that reached a function in a dictionary, where Python does not check them."""
    choices = sorted(known)
    for name in names:
        if name not in choices:
            nearest = difflib.get_close_matches(str(name), choices, 1)
            cure = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(choices)}"
            raise TypeError(f"{owner} has no option {name!r}; {cure}")
