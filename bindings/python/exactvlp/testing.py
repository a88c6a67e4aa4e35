"""Assertions for tests of code that computes polyhedra or solves vector linear programs.

The expected value comes first, as in Go's vlptest. A failure raises AssertionError, so they
serve pytest and unittest alike. A set is a Polyhedron, a Problem, which stands for its image,
or the path of a file.
"""

from __future__ import annotations

import os
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence

from . import _arrays
from ._answer import PARTS, Solution
from ._arrays import MatrixLike
from ._document import FilePath, path_of, source_of
from ._errors import InputError, bad_argument
from ._numbers import Number, Point, parse, parse_points, show, spell
from ._polyhedron import Polyhedron, Result
from ._questions import Containment, SetLike, contains
from ._run import compute
from ._verdicts import check

__all__ = [
    "assert_contains",
    "assert_contains_points",
    "assert_equal_polyhedra",
    "assert_equal_vertices",
    "assert_golden",
    "assert_is_solution",
    "assert_not_contains",
    "assert_vertices_in_delta",
]

__tracebackhide__ = True  # pytest then shows the line of the test

_UPDATE_VARIABLE = "VLPTEST_UPDATE"
_MOST_SHOWN = 20


def assert_equal_vertices(want: MatrixLike | Polyhedron, got: MatrixLike | Polyhedron) -> None:
    """Both hold exactly the same vectors, in any order. A repeated vector is extra."""
    _fail_on("the vertices differ", _differences("vertices", _points(want, "want"), _got_points(got)))


def assert_vertices_in_delta(want: MatrixLike | Polyhedron, got: MatrixLike | Polyhedron, delta: Number) -> None:
    """The vectors pair off one to one, and differ by at most `delta` in each coordinate."""
    tolerance = parse(_arrays.number(delta, "delta"))
    if tolerance < 0:
        raise bad_argument("delta", "it must not be negative")
    wanted, found = _points(want, "want"), sorted(_got_points(got))
    firsts = [point[:1] for point in found]
    near = []
    for point in wanted:
        low = bisect_left(firsts, tuple(x - tolerance for x in point[:1]))
        high = bisect_right(firsts, tuple(x + tolerance for x in point[:1]))
        near.append([
            j for j in range(low, high)
            if len(found[j]) == len(point) and all(abs(x - y) <= tolerance for x, y in zip(point, found[j]))
        ])
    partner = _pair_off(near)
    paired = set(partner.values())
    missing = _listing("missing vertices", [point for i, point in enumerate(wanted) if i not in paired])
    extra = _listing("extra vertices", [point for j, point in enumerate(found) if j not in partner])
    _fail_on(f"the vertices differ by more than {spell(delta)}", missing + extra)


def assert_equal_polyhedra(want: SetLike, got: SetLike) -> None:
    """Both are the same set, however they are described."""
    if isinstance(want, Polyhedron) and isinstance(got, Polyhedron) and want.dimension != got.dimension:
        raise AssertionError(f"the polyhedra differ: want {want.dimension} coordinates, got {got.dimension}")
    if contains(want, got, equal=True):
        return
    wanted, found = _evaluate(want, "want"), _evaluate(got, "got")
    lines = [line for part in PARTS for line in _differences(part, getattr(wanted, part), getattr(found, part))]
    raise AssertionError("\n".join(["the polyhedra differ", *lines]))


def assert_contains(outer: SetLike, inner: SetLike) -> None:
    """Every point of `inner` lies in `outer`."""
    _fail_on("the first set does not contain the second", _witness(contains(outer, inner)))


def assert_not_contains(outer: SetLike, inner: SetLike) -> None:
    """Some point of `inner` lies outside `outer`."""
    if contains(outer, inner):
        raise AssertionError("the first set contains the second")


def assert_contains_points(outer: SetLike, points: MatrixLike) -> None:
    """Every one of the points lies in the set."""
    rows = _got_points(points, "points")
    if rows and not contains(outer, Polyhedron(vertices=rows)):
        lines = [line for point in rows for line in _witness(contains(outer, Polyhedron(vertices=[point])))]
        raise AssertionError("\n".join(["points lie outside the set", *_first(lines)]))


def assert_is_solution(problem: SetLike, points: MatrixLike | Solution, directions: MatrixLike = ()) -> None:
    """The points and directions are feasible, are minimizers, and generate the image with the ordering cone."""
    if not isinstance(points, Solution):
        points = Solution(_got_points(points, "points"), _got_points(directions, "directions"))
    report = check(problem, points)
    if not report:
        raise AssertionError(f"this is no solution: {report!r}")


def assert_golden(path: FilePath, got: SetLike) -> None:
    """The set is the one in a file. With VLPTEST_UPDATE=1 in the environment, the file is written first."""
    path = path_of(path, "path")
    if os.environ.get(_UPDATE_VARIABLE, "").lower() in ("1", "t", "true"):
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
        _evaluate(got, "got").save(path)
    if not os.path.exists(path):
        raise AssertionError(f"there is no file {path}: run the test with {_UPDATE_VARIABLE}=1 to write it")
    assert_equal_polyhedra(path, got)


def _evaluate(subject: SetLike, place: str) -> Polyhedron:
    if isinstance(subject, Polyhedron):
        return subject
    return Result(compute(["calc", "sum"], {place: source_of(subject, place)}, {}))  # it takes every kind of file


def _points(value: MatrixLike | Polyhedron, place: str) -> list[Point]:
    if isinstance(value, Polyhedron):
        return value.vertices
    return parse_points(_arrays.matrix(value, place, ordered=False).dense())


def _got_points(value: MatrixLike | Polyhedron, place: str = "got") -> list[Point]:
    """Return what the code under test has computed, in which a NaN is a failure and no error."""
    try:
        return _points(value, place)
    except InputError as error:
        raise AssertionError(str(error)) from None


def _pair_off(near: list[list[int]]) -> dict[int, int]:
    """Return a largest matching, by augmenting paths, as the wanted partner of each found vector."""
    partner: dict[int, int] = {}
    taken: dict[int, int] = {}  # the other way round
    for start in range(len(near)):
        reached_from: dict[int, int] = {}
        queue, free = [start], None
        for i in queue:
            new = [j for j in near[i] if j not in reached_from]
            reached_from.update((j, i) for j in new)
            free = next((j for j in new if j not in partner), None)
            if free is not None:
                break
            queue += [partner[j] for j in new]
        while free is not None:
            i = partner[free] = reached_from[free]
            taken[i], free = free, taken.get(i)
    return partner


def _differences(part: str, want: Sequence[Point], got: Sequence[Point]) -> list[str]:
    wanted, found = Counter(want), Counter(got)
    missing, extra = list((wanted - found).elements()), list((found - wanted).elements())
    return _listing(f"missing {part}", missing) + _listing(f"extra {part}", extra)


def _listing(title: str, points: Sequence[Point]) -> list[str]:
    return [f"{title} ({len(points)}):", *_first(["  " + _show(point) for point in points])] if points else []


def _first(lines: list[str]) -> list[str]:
    return lines[:_MOST_SHOWN] + [f"  and {len(lines) - _MOST_SHOWN} more"] * (len(lines) > _MOST_SHOWN)


def _show(point: Iterable[Number] | None) -> str:
    return show(map(spell, point or ()))


def _witness(answer: Containment) -> list[str]:
    if answer:
        return []
    return [f"  the point {_show(answer.point)} violates b + a y >= 0 for (b, *a) = {_show(answer.inequality)}"]


def _fail_on(title: str, lines: list[str]) -> None:
    if lines:
        raise AssertionError("\n".join([title, *lines]))
