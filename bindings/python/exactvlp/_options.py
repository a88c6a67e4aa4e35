"""Keyword arguments as flags: `time_limit=5` is `--time-limit=5`.

Few options are known here by name, so the package has each flag that the command has.
"""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from typing import Optional, Union

from . import _arrays
from ._document import FilePath, path_of
from ._errors import bad_argument
from ._numbers import Number, describe, nearest_float, parse

Pair = Iterable[Optional[Number]]
Overrides = Mapping[str, Union[Pair, Number]]
Option = Union[
    None, bool, Number, FilePath, timedelta, _arrays.VectorLike, _arrays.MatrixLike, Overrides, Callable[[str], object]
]
Options = Mapping[str, Option]

# These say how a file is read, so a later question about the same file needs them again.
READING = ("relax", "fractions", "dialect", "bound")
SELECTION = ("keep", "eliminate")

PATHS = ("certificate", "checkpoint", "bundle", "problem", "output", "work", "group")
_DURATIONS = ("time_limit", "checkpoint_interval")


def flags(options: Options) -> list[str]:
    """Return the flags for the options. None and False leave a flag out."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif name == "bound" and isinstance(value, Mapping):
            words += [f"--bound={_override(key, pair)}" for key, pair in value.items()]
        elif value is not None and value is not False:
            words.append(f"{flag}={_text(name, value)}")
    return words


def subset(options: Options, names: tuple[str, ...]) -> dict[str, Option]:
    """Return the options with these names."""
    return {name: options[name] for name in names if name in options}


def refuse(options: Options, *names: str) -> None:
    """Refuse options that would change what the command prints."""
    for name in names:
        if name in options:
            raise bad_argument(name, "this is no option here: use the method save of the result, or exactvlp.run")


def _text(name: str, value: object) -> str:
    if name in SELECTION:
        return ",".join(json.dumps(word, ensure_ascii=False) for word in coordinates(value, name))
    if name in PATHS or isinstance(value, os.PathLike):
        return path_of(value, name)
    if name == "matrix":
        return ";".join(",".join(row) for row in _arrays.matrix(value, name).dense())
    if isinstance(value, str):
        return value
    if name in _DURATIONS:
        value = value.total_seconds() if isinstance(value, timedelta) else value
        seconds = nearest_float(parse(_arrays.number(value, name)))
        return f"{max(seconds, 1e-9) if seconds > 0 else seconds:.9f}"  # the command takes no exponent here
    return ",".join(_arrays.vector(value, name))


def _override(name: object, bounds: object) -> str:
    if not isinstance(name, str):
        raise bad_argument("bounds", f"expected a name as a key, got {describe(name)}")
    place = f"bounds[{name!r}]"
    pair = bounds if _arrays.is_list(bounds) else [_arrays.number(bounds, place)] * 2
    return json.dumps(name, ensure_ascii=False) + "=" + ":".join(_arrays.interval(pair, place))


def coordinates(value: object, place: str, kind: str = "") -> list[str]:
    """Return the command's words for names and for indices from 0, with the kind before each."""
    words = []
    for item in _arrays.entries(value, place) if _arrays.is_list(value) else [value]:
        if isinstance(item, str):
            words.append(kind + item)
        elif isinstance(item, numbers.Integral) and not isinstance(item, bool) and int(item) >= 0:
            words.append(kind + _arrays.number(int(item) + 1, place))
        else:
            shown = _arrays.number(item, place) if isinstance(item, numbers.Real) else describe(item)
            raise bad_argument(place, f"expected names, or indices from 0, got {shown}")
    if not words:
        raise bad_argument(place, "the list is empty")
    return words
