"""Inputs of the command that are on no disk."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Union

from ._errors import bad_argument
from ._numbers import describe

FilePath = Union[str, "os.PathLike[str]"]


class _Part(NamedTuple):
    argument: str
    first_line: int
    lines: int
    indexed: bool


class Document(NamedTuple):
    """The content of a file, and the argument that each of its lines comes from."""

    content: bytes
    parts: Sequence[_Part] = ()

    def locate(self, line: int) -> str | None:
        """Return the place, such as `A_ub[2]`, that a line of a message stands for."""
        for part in self.parts:
            if 0 <= line - part.first_line < part.lines:
                return f"{part.argument}[{line - part.first_line}]" if part.indexed else part.argument
        return None


# A document, or the path of a file.
Source = Union[Document, str]


class Figure(NamedTuple):
    """What to draw. A result may come with its problem, for the ordering cone, and the flags to read that."""

    subject: Source
    problem: Source | None = None
    reading: Sequence[str] = ()


class Readable:
    """An object that the command can read."""

    def _as_document(self) -> Document:
        raise NotImplementedError

    def _as_result(self) -> Document:
        raise bad_argument("result", f"expected a Result, a Solution, vertices or a file, got {describe(self)}")

    def _as_figure(self) -> Figure:
        return Figure(self._as_document())


def is_path(value: object) -> bool:
    """Report whether the value names a file."""
    return isinstance(value, (str, os.PathLike))


def path_of(value: object, place: str) -> str:
    """Return a path that the command takes neither for a flag nor for a standard stream."""
    if not isinstance(value, (str, os.PathLike)) or not os.fspath(value):
        raise bad_argument(place, f"expected the path of a file, got {describe(value)}")
    path = os.fsdecode(value)
    return os.path.join(os.curdir, path) if path[0] in "-<" else path


def source_of(value: object, place: str) -> Source:
    """Return what the command reads for a problem, a polyhedron or a path."""
    if isinstance(value, Readable):
        return value._as_document()
    if not is_path(value):
        raise bad_argument(place, f"expected a Problem, a Polyhedron or the path of a file, got {describe(value)}")
    return path_of(value, place)


def json_numbers(texts: Sequence[str]) -> str:
    """Write spelled numbers as a list in JSON."""
    return '["' + '","'.join(texts) + '"]' if texts else "[]"


class ObjectWriter:
    """Writes an object in JSON with one line for each row, so that a message's line names the row."""

    def __init__(self) -> None:
        self._lines = ["{"]
        self._parts: list[_Part] = []

    def member(self, key: str, text: str, argument: str) -> None:
        """Add a value on one line."""
        self._add(argument, [f'"{key}":{text},'], indexed=False)

    def names(self, key: str, names: list[str] | None, argument: str) -> None:
        """Add a list of names, if there are any."""
        if names is not None:
            self.member(key, json.dumps(names), argument)

    def rows(self, key: str, **items: Iterable[str]) -> None:
        """Add a list with the items of each of the arguments."""
        self._lines.append(f'"{key}":[')
        for argument, texts in items.items():
            self._add(argument, [text + "," for text in texts], indexed=True)
        self._close("],")

    def finish(self) -> Document:
        """Return what has been written."""
        self._close("}")
        return Document("\n".join(self._lines).encode(), self._parts)

    def _add(self, argument: str, lines: list[str], indexed: bool) -> None:
        self._parts.append(_Part(argument, len(self._lines) + 1, len(lines), indexed))
        self._lines += lines

    def _close(self, bracket: str) -> None:
        self._lines[-1] = self._lines[-1].removesuffix(",")
        self._lines.append(bracket)
