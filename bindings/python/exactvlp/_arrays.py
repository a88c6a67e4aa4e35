"""Lists, NumPy arrays, data frames and SciPy's sparse arrays, checked and spelled.

Nothing here needs NumPy: an array can only come from a program that has imported it.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Set
from typing import TYPE_CHECKING, NamedTuple, Protocol, Union, cast

from ._errors import bad_argument
from ._numbers import NotFinite, Number, describe, spell

if TYPE_CHECKING:
    from numpy import generic, intp
    from numpy.typing import NDArray


class _Array(Protocol):
    def __array__(self) -> object: ...


class _Sparse(Protocol):
    def tocsr(self, copy: bool) -> _CompressedRows: ...

    def toarray(self) -> object: ...


class _CompressedRows(Protocol):
    shape: tuple[int, ...]
    indptr: NDArray[intp]
    indices: NDArray[intp]
    data: NDArray[generic]

    def sum_duplicates(self) -> None: ...


VectorLike = Union[Iterable[Number], _Array, _Sparse]
MatrixLike = Union[Iterable[VectorLike], _Array, _Sparse]

Row = Union[list[str], dict[int, str]]


class Matrix(NamedTuple):
    """Spelled numbers. A sparse row maps columns to entries. A list without rows has no known width."""

    rows: list[Row]
    width: int | None

    def dense(self) -> list[list[str]]:
        """Return the rows with their zeros."""
        columns = range(self.width or 0)
        return [row if isinstance(row, list) else [row.get(j, "0") for j in columns] for row in self.rows]


def is_sparse(value: object) -> bool:
    """Report whether the value is one of SciPy's sparse arrays or matrices."""
    return hasattr(value, "tocsr")


def is_list(value: object) -> bool:
    """Report whether the value has entries, and is not one itself."""
    if isinstance(value, (list, tuple)):
        return True
    if isinstance(value, (str, bytes)) or getattr(value, "shape", None) == ():
        return False
    return isinstance(value, Iterable) or hasattr(value, "__array__") or is_sparse(value)


def shown_width(value: object) -> int | None:
    """Return the number of columns of an array with two axes."""
    shape: tuple[int, ...] = getattr(value, "shape", ())
    return shape[1] if len(shape) == 2 else None


def entries(value: object, place: str, ordered: bool = True) -> list[object]:
    """Return the entries of a vector, or the rows of a matrix."""
    if isinstance(value, (list, tuple)):
        return list(value)
    if is_sparse(value):
        value = cast(_Sparse, value).toarray()
    if not is_list(value) or isinstance(value, Mapping) or ordered and isinstance(value, Set):
        raise bad_argument(place, f"expected a list or an array, got {describe(value)}")
    if not hasattr(value, "__array__") or "numpy" not in sys.modules:
        return list(cast("Iterable[object]", value))
    import numpy

    if hasattr(value, "columns") and hasattr(value, "items"):  # one array of a data frame would mix its types
        return list(zip(*(entries(column, place) for _, column in value.items())))
    if hasattr(value, "mask") and hasattr(value, "filled") and numpy.any(value.mask):
        raise bad_argument(place, "some entries are masked")
    array = numpy.asarray(value)
    if array.dtype.kind in "mM":
        raise bad_argument(place, "expected numbers, got times")
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:  # tolist would widen them
        return list(array)
    return list(array.tolist())


def number(value: object, place: str) -> str:
    """Spell a finite number."""
    try:
        return spell(value)
    except NotFinite as error:
        raise bad_argument(place, str(error)) from None


def _numbers(values: list[object], place: str, columns: Iterable[int] | None = None) -> list[str]:
    try:
        return list(map(spell, values))
    except NotFinite:
        pass  # once more, to name the entry
    return [number(x, f"{place}[{j}]") for j, x in zip(columns or range(len(values)), values)]


def vector(value: object, place: str) -> list[str]:
    """Spell a vector. As for SciPy, it may be a single number, or a matrix with one row or one column."""
    if not is_list(value):
        return [number(value, place)]
    values = entries(value, place)
    if values and is_list(values[0]):
        table = matrix(values, place)
        if len(table.rows) != 1 and table.width != 1:
            raise bad_argument(place, f"expected a vector, got {len(table.rows)} rows of {table.width} entries")
        return [x for row in table.dense() for x in row]
    return _numbers(values, place)


def matrix(value: object, place: str, ordered: bool = True, allow_vector: bool = False) -> Matrix:
    """Spell a matrix. Its rows may be a set unless they are `ordered`."""
    columns = shown_width(value)
    if is_sparse(value) and columns is not None:
        return _sparse_matrix(cast(_Sparse, value), place)
    given = entries(value, place, ordered)
    if allow_vector and given and not is_list(given[0]):
        return Matrix([_numbers(given, place)], len(given))
    rows: list[Row] = []
    for i, row in enumerate(given):
        if not is_list(row):
            raise bad_argument(place, f"expected a matrix, which is a list of rows, but row {i} is {describe(row)}")
        at = f"{place}[{i}]"
        rows.append(vector(row, at) if is_sparse(row) else _numbers(entries(row, at), at))
        if len(rows[i]) != len(rows[0]):
            raise bad_argument(at, f"this row has {len(rows[i])} entries, and row 0 has {len(rows[0])}")
    return Matrix(rows, len(rows[0]) if rows else columns or None)


def _sparse_matrix(value: _Sparse, place: str) -> Matrix:
    compressed = value.tocsr(copy=True)
    compressed.sum_duplicates()
    starts, columns, values = compressed.indptr.tolist(), compressed.indices.tolist(), entries(compressed.data, place)
    rows: list[Row] = []
    for i, (start, end) in enumerate(zip(starts, starts[1:])):
        used = columns[start:end]
        rows.append(dict(zip(used, _numbers(values[start:end], f"{place}[{i}]", used))))
    return Matrix(rows, compressed.shape[1])


def system(a: object, b: object, a_name: str, b_name: str) -> tuple[Matrix, list[str]]:
    """Spell a matrix and its right-hand side, which may both be None."""
    left = Matrix([], None) if a is None else matrix(a, a_name)
    right = [] if b is None else vector(b, b_name)
    if a is None and right:
        raise bad_argument(a_name, f"it is missing, and {b_name} is given")
    if b is None and left.rows:
        raise bad_argument(b_name, f"it is missing, and {a_name} is given")
    if len(right) != len(left.rows):
        raise bad_argument(b_name, f"it has {len(right)} entries, and {a_name} has {len(left.rows)} rows")
    return left, right


def interval(pair: object, place: str) -> tuple[str, str]:
    """Spell a pair (lower, upper), in which None is an infinity."""
    ends = entries(pair, place)
    if len(ends) != 2:
        raise bad_argument(place, f"expected a pair (lower, upper), got {len(ends)} entries")
    return _end(ends[0], "-inf", place + "[0]"), _end(ends[1], "inf", place + "[1]")


def _end(value: object, infinity: str, place: str) -> str:
    try:
        return infinity if value is None else spell(value)
    except NotFinite as error:
        if error.infinity != infinity:
            raise bad_argument(place, f"{error}; for no bound, give None or {infinity}") from None
        return infinity


def common_width(widths: Mapping[str, int | None], things: str) -> int | None:
    """Return the number of things on which the arguments must agree, if any of them shows it."""
    known = [(place, width) for place, width in widths.items() if width is not None]
    for place, width in known[1:]:
        if width != known[0][1]:
            raise bad_argument(place, f"it has {width} {things}, and {known[0][0]} has {known[0][1]}")
    return known[0][1] if known else None


def names(value: object, place: str) -> list[str] | None:
    """Check a list of names, which may be None."""
    if value is None:
        return None
    found: dict[str, int] = {}
    for i, name in enumerate(entries(value, place)):
        if not isinstance(name, str) or not name:
            raise bad_argument(f"{place}[{i}]", f"expected a name, got {describe(name)}")
        if found.setdefault(name, i) != i:
            raise bad_argument(f"{place}[{i}]", f"{name!r} is taken by {place}[{found[name]}]")
    return list(found)
