"""A problem from the arguments of SciPy's linprog."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import Optional, Protocol, Union

from . import _arrays
from ._arrays import Matrix, MatrixLike, Row, VectorLike
from ._command import call
from ._document import Document, FilePath, ObjectWriter, Readable, json_numbers
from ._errors import bad_argument
from ._numbers import Number, describe
from ._options import Option, Pair
from ._polyhedron import Polyhedron


class _LowerAndUpper(Protocol):
    lb: VectorLike
    ub: VectorLike


Bounds = Union[Pair, Iterable[Pair], MatrixLike, _LowerAndUpper]
Cone = Union[MatrixLike, Mapping[str, MatrixLike], Polyhedron]
Senses = Union[bool, Iterable[bool]]
Names = Optional[Iterable[str]]


class Problem(Readable):
    """Minimise P x subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds.

    P has a row for each objective. As for SciPy's linprog, `bounds` is one pair (lower, upper) or
    a pair for each variable, with None for no bound, and the default is x >= 0.

    `cone` orders the objectives, and is the orthant by default. It is a matrix whose rows generate
    it, or {"inequalities": Z} for Z y >= 0, or a Polyhedron that is a cone. Without a cone,
    `maximize` may be a list with True or False for each objective.

    The arguments are copied, so later changes to them do not change the problem.
    """

    def __init__(
        self,
        P: MatrixLike | VectorLike,
        A_ub: MatrixLike | None = None,
        b_ub: VectorLike | Number | None = None,
        A_eq: MatrixLike | None = None,
        b_eq: VectorLike | Number | None = None,
        bounds: Bounds | None = None,
        cone: Cone | None = None,
        maximize: Senses = False,
        *,
        offset: VectorLike | None = None,
        names: Names = None,
        variable_names: Names = None,
        constraint_names: Names = None,
    ) -> None:
        objectives = _arrays.matrix(P, "P", allow_vector=True)
        below, upper = _arrays.system(A_ub, b_ub, "A_ub", "b_ub")
        equal, right = _arrays.system(A_eq, b_eq, "A_eq", "b_eq")
        n = _arrays.common_width({"P": objectives.width, "A_ub": below.width, "A_eq": equal.width}, "columns")
        if not objectives.rows or not n:
            raise bad_argument("P", "it needs a row for each objective and a column for each variable, and is empty")
        q, m = len(objectives.rows), len(upper) + len(right)
        self._sizes = q, n, m

        columns = _arrays.names(variable_names, "variable_names")
        keys = [json.dumps(name) for name in columns] if columns else []
        offsets = ["0"] * q if offset is None else _arrays.vector(offset, "offset")
        _arrays.common_width({"P": q, "offset": len(offsets)}, "objectives")
        labels = _labels(constraint_names, "constraint_names", m, "constraints")

        def rows(matrix: Matrix, labels: list[str], key: str, values: list[str]) -> list[str]:
            return [
                f'{{{label}"coefficients":{_coefficients(row, keys)},"{key}":"{value}"}}'
                for label, row, value in zip(labels, matrix.rows, values)
            ]

        out = ObjectWriter()
        senses = _senses(maximize, q)
        if cone is not None and senses.startswith("["):
            raise bad_argument("cone", "it cannot stand beside objectives of different senses in maximize")
        out.member("sense", senses, "maximize")
        if columns is None:
            out.member("variables", str(n), "P")
        else:
            _arrays.common_width({"P": n, "variable_names": len(columns)}, "variables")
            out.names("variables", columns, "variable_names")
        out.rows("objectives", P=rows(objectives, _labels(names, "names", q, "objectives"), "offset", offsets))
        out.rows(
            "constraints",
            A_ub=rows(below, labels, "upper", upper),
            A_eq=rows(equal, labels[len(upper):], "equals", right),
        )
        out.rows("bounds", bounds=_bounds(bounds, n))
        if cone is not None:
            out.member("cone", _cone(cone, q), "cone")
        self._document = out.finish()

    def _as_document(self) -> Document:
        return self._document

    def save(self, path: FilePath, **options: Option) -> None:
        """Write the problem as .json, .vlp or .mop. A certificate is about the JSON."""
        call(["export"], {"problem": self._document}).run({**options, "output": path}).complete()

    def __repr__(self) -> str:
        return "<Problem: {} objectives, {} variables, {} constraints>".format(*self._sizes)


def _labels(value: object, place: str, count: int, things: str) -> list[str]:
    names = _arrays.names(value, place)
    if names is None:
        return [""] * count
    if len(names) != count:
        raise bad_argument(place, f"it has {len(names)} names, and there are {count} {things}")
    return [f'"name":{json.dumps(name)},' for name in names]


def _coefficients(row: Row, keys: list[str]) -> str:
    if isinstance(row, list):
        return json_numbers(row)
    if keys:
        return "{" + ",".join(f'{keys[j]}:"{x}"' for j, x in row.items()) + "}"
    return "{" + ",".join(f'"{j + 1}":"{x}"' for j, x in row.items()) + "}"


def _senses(maximize: object, q: int) -> str:
    if not _arrays.is_list(maximize):
        return _sense(maximize, "maximize")
    senses = [_sense(x, f"maximize[{k}]") for k, x in enumerate(_arrays.entries(maximize, "maximize"))]
    _arrays.common_width({"P": q, "maximize": len(senses)}, "objectives")
    return senses[0] if len(set(senses)) == 1 else "[" + ",".join(senses) + "]"


def _sense(maximize: object, place: str) -> str:
    if _arrays.is_list(maximize) or maximize not in (True, False, None):
        raise bad_argument(place, f"expected True or False, got {describe(maximize)}")
    return '"max"' if maximize else '"min"'


def _bounds(bounds: object, n: int) -> list[str]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        sides = [_arrays.entries(x, "bounds") if _arrays.is_list(x) else [x] for x in (bounds.lb, bounds.ub)]
        lower, upper = (side * n if len(side) == 1 else side for side in sides)
        _arrays.common_width({"P": n, "bounds": len(lower) if len(lower) != n else len(upper)}, "variables")
        bounds = list(zip(lower, upper))
    pairs = [] if bounds is None else _arrays.entries(bounds, "bounds")
    if not pairs:
        return ["[0,null]"]
    if not any(map(_arrays.is_list, pairs)):
        return [json_numbers(_arrays.interval(pairs, "bounds"))]
    if len(pairs) not in (1, n):
        raise bad_argument("bounds", f"it has {len(pairs)} pairs, and there are {n} variables")
    return [json_numbers(_arrays.interval(pair, f"bounds[{j}]")) for j, pair in enumerate(pairs)]


def _cone(cone: object, q: int) -> str:
    kind = "generators"
    if isinstance(cone, Polyhedron):
        if len(cone.vertices) != 1 or any(cone.vertices[0]) or cone.lines:
            raise bad_argument("cone", "this polyhedron is no pointed cone with its apex at the origin")
        _arrays.common_width({"P": q, "cone": cone.dimension}, "objectives")
        cone = cone.rays
    elif isinstance(cone, Mapping):
        if list(cone) not in (["generators"], ["inequalities"]):
            raise bad_argument("cone", 'expected one key, "generators" or "inequalities"')
        (kind, cone), = cone.items()
    vectors = _arrays.matrix(cone, "cone", ordered=False)
    if vectors.width not in (None, q):
        raise bad_argument("cone", f"its rows have {vectors.width} entries, and there are {q} objectives")
    return f'{{"{kind}":[{",".join(map(json_numbers, vectors.dense()))}]}}'
