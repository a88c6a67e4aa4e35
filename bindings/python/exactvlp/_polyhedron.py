"""Polyhedra and their calculus. The result of an operation, or of a problem, is a polyhedron too."""

from __future__ import annotations

import gzip
import json
import os
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal, Union

from . import _arrays, _questions
from ._answer import Answer, Infeasibility, Lists, Partial, ResultJSON, Solution
from ._arrays import MatrixLike, VectorLike
from ._command import call
from ._described import Described
from ._document import Document, Figure, FilePath, ObjectWriter, Readable, json_numbers, path_of, source_of
from ._errors import InputError, bad_argument
from ._explanations import (
    ConflictingConstraint, EfficientFace, WeightRegion, from_zero, read_conflict, read_face, read_region
)
from ._numbers import Number, Point, parse, parse_points
from ._options import Option, Options, flags
from ._orbits import Counts, Orbits, read_counts, read_orbits
from ._questions import Ball, Containment, Description, Redundancy, SetLike, Support
from ._run import Run, compute, write_atomically
from ._verdicts import Verification, verify_source

Coordinates = Union[int, str, Iterable[Union[int, str]]]


class Polyhedron(Described):
    """The set {y : A y <= b, A_eq y = b_eq}, or the hull of `vertices` plus `rays` and `lines`.

    `inequalities` and `equations` take rows (b, *a) for b + a y >= 0 or = 0, as results give them.
    The coordinates are free. Rays without a vertex start at the origin. `dimension` is needed
    only if nothing else shows it: `vertices=[]` is the empty set, and `A=[], b=[]` the whole space.

    A polyhedron cannot be changed. Making one computes nothing, and neither a question nor an
    operation needs its lists.

    | P + Q   Minkowski sum           | P & Q   intersection        | P <= Q, P == Q   containment
    | P - Q   Pontryagin difference   | P | Q   hull of the union   | y in P           membership
    | P + y   translation             | P * Q   product             | M @ P            image
    | 2 * P   scaling, also -P, P / 2 |                             | P @ M            preimage
    """

    __array_ufunc__ = None  # so that NumPy leaves `M @ P` and `y + P` to this class

    def __init__(
        self,
        A: MatrixLike | None = None,
        b: VectorLike | Number | None = None,
        *,
        A_eq: MatrixLike | None = None,
        b_eq: VectorLike | Number | None = None,
        inequalities: MatrixLike | None = None,
        equations: MatrixLike | None = None,
        vertices: MatrixLike | None = None,
        rays: MatrixLike | None = None,
        lines: MatrixLike | None = None,
        names: Iterable[str] | None = None,
        dimension: int | None = None,
    ) -> None:
        generators = {"vertices": vertices, "rays": rays, "lines": lines}
        has_rows = any(x is not None for x in (A, b, A_eq, b_eq, inequalities, equations))
        if has_rows == any(x is not None for x in generators.values()):
            raise bad_argument("vertices" if has_rows else "A", "give either A and b, or vertices, rays and lines")

        out = ObjectWriter()
        widths: dict[str, int | None] = {}
        for key, given in {**generators, "inequalities": inequalities, "equations": equations}.items():
            if given is not None:
                rows = _arrays.matrix(given, key, ordered=False)
                widths[key] = rows.width if rows.width is None or key in generators else rows.width - 1
                out.rows(key, **{key: map(json_numbers, rows.dense())})
        for suffix, a_name, b_name, a, right in (("ub", "A", "b", A, b), ("eq", "A_eq", "b_eq", A_eq, b_eq)):
            if a is not None or right is not None:
                rows, values = _arrays.system(a, right, a_name, b_name)
                widths[a_name] = rows.width
                out.rows("A_" + suffix, **{a_name: map(json_numbers, rows.dense())})
                out.rows("b_" + suffix, **{b_name: (f'"{x}"' for x in values)})

        self._names = _arrays.names(names, "names")
        widths["names"] = None if self._names is None else len(self._names)
        if dimension is not None and not _arrays.number(dimension, "dimension").isdigit():
            raise bad_argument("dimension", "expected the number of coordinates")
        self._dimension = _arrays.common_width({**widths, "dimension": dimension and int(dimension)}, "coordinates")
        if not self._dimension or self._dimension < 0:
            raise bad_argument("dimension", "no argument shows a coordinate: give their number")
        out.names("names", self._names, "names")
        out.member("dimension", str(self._dimension), "dimension")
        self._document = out.finish()

    def _as_document(self) -> Document:
        return self._document

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        assert self._dimension is not None
        return self._dimension

    @property
    def names(self) -> list[str] | None:
        """The names of the coordinates, if they have any."""
        return self._names

    def save(self, path: FilePath, **options: Option) -> None:
        """Write the irredundant lists in the format of the extension: .json, .ine, .ext, .csv, .tex or .txt."""
        line = call(["convert"], {"polyhedron": self._as_document()})
        line.run({"quiet": True, **options, "output": path_of(path, "path")}).complete()

    # Questions

    def describe(self, **options: Option) -> Description:
        """Say whether the set is empty, bounded or flat, and find a point inside."""
        return _questions.describe(self, support=None, ball=None, **options)

    def is_empty(self, **options: Option) -> bool:
        """Report whether the set has no point."""
        return self.describe(**options).empty

    def is_bounded(self, **options: Option) -> bool:
        """Report whether the set has neither rays nor lines."""
        return self.describe(**options).bounded

    def support(self, direction: VectorLike, **options: Option) -> Support | None:
        """Maximise a linear function. The empty set gives None."""
        weights = self._vector(direction, "direction")
        return _questions.describe(self, support=weights, ball=None, **options).support

    def ball(self, norm: Literal["max", "1", 1] = "max", **options: Option) -> Ball | None:
        """Find the largest ball inside, in the maximum norm or the 1-norm. The empty set gives None."""
        return _questions.describe(self, support=None, ball=norm, **options).ball

    def redundant(self, **options: Option) -> Redundancy:
        """Find the rows that can be deleted: among those of A and then A_eq, or the vertices, rays and lines."""
        return _questions.redundant(self, **options)

    def contains(self, other: SetLike | VectorLike, **options: Option) -> Containment:
        """Decide whether a set or a point lies in this set. A no comes with a witness."""
        return _questions.contains(self, self._operand(other, "other"), equal=False, **options)

    def __contains__(self, other: SetLike | VectorLike) -> bool:
        return self.contains(other).holds

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return self.dimension == other.dimension and _questions.contains(self, other, equal=True).holds

    def __ge__(self, other: Polyhedron) -> bool:
        return other in self if isinstance(other, Polyhedron) else NotImplemented

    def __le__(self, other: Polyhedron) -> bool:
        return self in other if isinstance(other, Polyhedron) else NotImplemented

    def __gt__(self, other: Polyhedron) -> bool:
        return self >= other and not self <= other

    def __lt__(self, other: Polyhedron) -> bool:
        return self <= other and not self >= other

    # Calculus

    def sum(self, *others: SetLike | VectorLike, **options: Option) -> Result:
        """Return the Minkowski sum. A vector translates."""
        return self._calc("sum", others, options)

    def difference(self, other: SetLike | VectorLike, **options: Option) -> Result:
        """Return the Pontryagin difference {y : y + other lies in this set}."""
        return self._calc("difference", [other], options)

    def intersect(self, *others: SetLike, **options: Option) -> Result:
        """Return the intersection."""
        return self._calc("intersect", others, options)

    def hull(self, *others: SetLike | VectorLike, **options: Option) -> Result:
        """Return the closed convex hull of the union."""
        return self._calc("hull", others, options)

    def product(self, *others: SetLike, **options: Option) -> Result:
        """Return the Cartesian product."""
        return self._calc("product", others, options)

    def image(self, matrix: MatrixLike, offset: VectorLike | None = None, **options: Option) -> Result:
        """Return {matrix y + offset : y in this set}."""
        return self._map("image", matrix, offset, options)

    def preimage(self, matrix: MatrixLike, offset: VectorLike | None = None, **options: Option) -> Result:
        """Return {z : matrix z + offset lies in this set}."""
        return self._map("preimage", matrix, offset, options)

    def polar(self, **options: Option) -> Result:
        """Return {z : z y <= 1 for all y in this set}."""
        return self._calc("polar", [], options)

    def conic_hull(self, **options: Option) -> Result:
        """Return the smallest closed convex cone that contains the set."""
        return self._calc("cone", [], options)

    def recession_cone(self, **options: Option) -> Result:
        """Return the directions in which the set is unbounded."""
        return self._calc("recession", [], options)

    def project(
        self, keep: Coordinates | None = None, *, eliminate: Coordinates | None = None, **options: Option
    ) -> Result:
        """Return the projection onto some coordinates, given by their names or their indices from 0."""
        options.update(keep=keep, eliminate=eliminate)
        return Result(compute(["project"], {"polyhedron": self._as_document()}, options))

    def __add__(self, other: Polyhedron | VectorLike) -> Result:
        if not _is_operand(other):
            return NotImplemented
        return self.sum(other)

    def __radd__(self, other: VectorLike | Literal[0]) -> Result:
        if isinstance(other, int):  # the built-in sum begins with 0
            return self.sum() if other == 0 else NotImplemented
        return self.__add__(other)

    def __sub__(self, other: Polyhedron | VectorLike) -> Result:
        if not _is_operand(other):
            return NotImplemented
        return self.difference(other)

    def __rsub__(self, other: VectorLike) -> Result:
        if not _is_operand(other):
            return NotImplemented
        return (-self).sum(other)

    def __and__(self, other: Polyhedron) -> Result:
        return self.intersect(other) if isinstance(other, Polyhedron) else NotImplemented

    def __or__(self, other: Polyhedron) -> Result:
        return self.hull(other) if isinstance(other, Polyhedron) else NotImplemented

    def __mul__(self, other: Polyhedron | Number) -> Result:
        return self.product(other) if isinstance(other, Polyhedron) else self.__rmul__(other)

    def __rmul__(self, factor: Number) -> Result:
        entry, axes = _arrays.number(factor, "factor"), range(self.dimension)
        return self.image([[entry if i == j else 0 for j in axes] for i in axes])

    def __truediv__(self, divisor: Number) -> Result:
        return self * (1 / parse(_arrays.number(divisor, "divisor")))

    def __neg__(self) -> Result:
        return self * -1

    def __rmatmul__(self, matrix: MatrixLike) -> Result:
        return self.image(matrix)

    def __matmul__(self, matrix: MatrixLike) -> Result:
        return self.preimage(matrix)

    def _vector(self, value: object, place: str) -> list[str]:
        entries = _arrays.vector(value, place)
        _arrays.common_width({"the polyhedron": self.dimension, place: len(entries)}, "coordinates")
        return entries

    def _operand(self, other: SetLike | VectorLike, place: str) -> SetLike:
        if isinstance(other, (str, os.PathLike, Readable)):
            return other
        return Polyhedron(vertices=[self._vector(other, place)])

    def _map(self, operation: str, matrix: MatrixLike, offset: VectorLike | None, options: Options) -> Result:
        rows = _arrays.matrix(matrix, "matrix")
        if not rows.rows or not rows.width:
            raise bad_argument("matrix", "it is empty")
        return self._calc(operation, [], {**options, "matrix": rows.dense(), "offset": offset})

    def _calc(self, operation: str, others: Sequence[SetLike | VectorLike], options: Options) -> Result:
        inputs = {"the polyhedron": source_of(self, "self")}
        for i, other in enumerate(others):
            place = "other" if len(others) == 1 else f"others[{i}]"
            inputs[place] = source_of(self._operand(other, place), place)
        return Result(compute(["calc", operation], inputs, options))


def _is_operand(value: object) -> bool:
    return isinstance(value, Polyhedron) or _arrays.is_list(value)


class Result(Polyhedron):
    """The answer of `solve`, `project`, `convert` or an operation. It stands for its image.

    The lists of an approximate result are those of the inner approximation. A stopped result has
    none, and asking for one raises Stopped.
    """

    _answer: Answer

    def __init__(self, run: Run) -> None:
        self._run, self._answer = run, run.answer
        self._names, self._dimension = run.answer.names("objectives"), run.answer.dimension()

    def _as_document(self) -> Document:
        self._answer.check_listed()
        if self.status == "approximate":
            raise InputError("this result is approximate, so it stands for no one set: use its inner or its outer")
        return self._as_result()

    def _as_result(self) -> Document:
        return Document(self._answer.text)

    def _as_figure(self) -> Figure:
        self._answer.check_listed()
        if self._run.command == "solve":
            return Figure(self._as_result(), self._run.problem, flags(self._run.reading))
        return Figure(self._as_result())

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        if self._dimension is None:
            self._answer.check_listed()
        return super().dimension

    @property
    def json(self) -> ResultJSON:
        """The whole result as the command gives it, with numbers as text and indices from 1."""
        return self._answer.json

    @property
    def message(self) -> str:
        """Why the run was stopped, or ""."""
        return self._answer.message

    @property
    def variable_names(self) -> list[str] | None:
        """The names of the problem's variables, if they have any."""
        return self._answer.names("variables")

    @cached_property
    def solution(self) -> Solution | None:
        """With `solution=True`, the points and directions x that generate the image, if there are any."""
        lists = self.json.get("solution")
        return None if lists is None else Solution(*(parse_points(lists[key]) for key in Solution._fields))

    @cached_property
    def orbits(self) -> Orbits | None:
        """With `symmetry=True` or a `group` file, one vertex, ray and inequality of each orbit."""
        return read_orbits(self.json["orbits"]) if "orbits" in self.json else None

    @property
    def counts(self) -> Counts:
        """The numbers of vertices, rays and inequalities, also where these are not listed."""
        if "counts" in self.json:
            return read_counts(self.json["counts"])
        return Counts(*(len(self._answer.texts(part)) for part in Counts._fields))

    @property
    def partial(self) -> Partial | None:
        """What a stopped run had proved."""
        lists = self.json.get("partial", {})
        return Partial(*(parse_points(lists.get(k, [])) for k in Partial._fields)) if self.status == "stopped" else None

    @property
    def infeasibility(self) -> Infeasibility | None:
        """By how much an infeasible problem is so. Its rows are those of A_ub, and then those of A_eq."""
        by = self.json.get("infeasibility")
        return None if by is None else Infeasibility(parse(by["violation"]), from_zero(by["rows"]))

    @property
    def conflict(self) -> list[ConflictingConstraint] | None:
        """Constraints and bounds of an infeasible problem that contradict each other."""
        return read_conflict(self.json["conflict"]) if "conflict" in self.json else None

    @cached_property
    def weights(self) -> list[WeightRegion] | None:
        """With `weights=True`, the weights for which each vertex is optimal."""
        return list(map(read_region, self.json["weights"])) if "weights" in self.json else None

    @cached_property
    def efficient_faces(self) -> list[EfficientFace] | None:
        """With `weights=True`, the maximal faces in which no point is dominated."""
        return list(map(read_face, self.json["efficient_faces"])) if "efficient_faces" in self.json else None

    @property
    def eps(self) -> Fraction:
        """The proved error of an approximate result, and else 0."""
        self._answer.check_finished()
        return parse(self.json.get("approximation", {}).get("eps", "0"))

    @property
    def direction(self) -> Point | None:
        """The direction of the error of `solve`. Without one, eps bounds the error in each coordinate."""
        texts = self.json.get("approximation", {}).get("direction")
        return None if texts is None else parse_points([texts])[0]

    @property
    def inner(self) -> Polyhedron:
        """A subset of the true image, which is all of it unless the result is approximate."""
        return self._side(self.json["image"]) if self.status == "approximate" else self

    @property
    def outer(self) -> Polyhedron:
        """A superset of the true image, which is no more unless the result is approximate."""
        return self._side(self.json["approximation"]["outer"]) if self.status == "approximate" else self

    def _side(self, lists: Lists) -> Polyhedron:
        side: ResultJSON = {"status": "solved", "image": lists}
        if self._names:
            side["names"] = {"objectives": self._names}
        return Result(Run(Answer(json.dumps(side).encode())))

    @property
    def certificate(self) -> bytes | str | None:
        """With `certificate=True`, its bytes; with a path for it, that path."""
        return self._run.certificate

    def verify(self, **options: Option) -> Verification:
        """Have the independent checker verify the certificate of this result."""
        self._answer.check_finished()
        if self._run.certificate is None or self._run.problem is None:
            raise bad_argument("certificate", "this result has none: compute it with certificate=True")
        return verify_source(self._run.problem, self._run.certificate, {**self._run.question(), **options})

    def save(self, path: FilePath, **options: Option) -> None:
        """Write the result in the format of the extension: .json, .csv, .tex, .txt, .ine or .ext, also with .gz."""
        path = path_of(path, "path")
        extension = os.path.splitext(path.lower().removesuffix(".gz"))[1]
        chosen = options.get("format") or extension[1:]
        if chosen == "json":
            text = self._answer.text
            write_atomically(path, gzip.compress(text, mtime=0) if path.lower().endswith(".gz") else text)
            return
        self._answer.check_finished()
        options.setdefault("solution", "solution" in self.json and chosen not in ("ine", "ext"))
        call(["show"], {"result": self._as_result()}).run({"quiet": True, **options, "output": path}).complete()
