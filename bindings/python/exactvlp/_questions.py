"""Questions that linear programs answer, without a list of all vertices or facets."""

from __future__ import annotations

import json
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, Union

from ._arrays import VectorLike
from ._command import call
from ._document import FilePath, Readable, source_of
from ._errors import bad_argument
from ._explanations import from_zero
from ._numbers import Point, parse, parse_point, parse_points
from ._options import Option

# A polyhedron, a problem, which stands for its image, or a file with either.
SetLike = Union[Readable, FilePath]


@dataclass(frozen=True)
class Containment:
    """True or false. For a no, `point` lies in one set and violates `inequality` of the other."""

    holds: bool
    point: Point | None = None
    inequality: Point | None = None

    def __bool__(self) -> bool:
        return self.holds


class Redundancy(NamedTuple):
    """The rows, from 0, that can all be deleted; those of the others that are equations or lines."""

    redundant: list[int]
    equations: list[int]
    empty: bool


class Support(NamedTuple):
    """The maximum of a linear function, at `point`; or a `ray` along which it grows from there."""

    value: Fraction | None
    point: Point
    ray: Point | None


class Ball(NamedTuple):
    """The largest ball; or a `ray`, such that centre + t ray has room for the radius t."""

    radius: Fraction | None
    centre: Point
    ray: Point | None


class Description(NamedTuple):
    """The shape of a set. `equations` give its affine hull, and `ray` a way in which it is unbounded."""

    empty: bool
    bounded: bool
    dimension: int
    affine_dimension: int
    equations: list[Point]
    interior_point: Point | None
    ray: Point | None
    support: Support | None
    ball: Ball | None


def contains(outer: SetLike, inner: SetLike, *, equal: bool = False, **options: Option) -> Containment:
    """Decide whether `inner` is a subset of `outer`, or with `equal` whether they are the same set."""
    inputs = {"outer": source_of(outer, "outer"), "inner": source_of(inner, "inner")}
    witness = json.loads(call(["contains"], inputs).ask({**options, "equal": equal}).complete()).get("witness")
    if witness is None:
        return Containment(True)
    return Containment(False, parse_point(witness["point"]), parse_point(witness["inequality"]))


def redundant(subject: SetLike, **options: Option) -> Redundancy:
    """Find the constraints, inequalities or generators that can be deleted. Of equal rows the first is kept."""
    answer = json.loads(call(["redundant"], {"subject": source_of(subject, "subject")}).ask(options).complete())
    return Redundancy(from_zero(answer["redundant"]), from_zero(answer["equations"]), answer["empty"])


def describe(
    subject: SetLike,
    *,
    support: VectorLike | None = None,
    ball: Literal["max", "1", 1] | None = None,
    **options: Option,
) -> Description:
    """Describe a set. Also maximise `support` over it, and find the largest ball inside, in the norm `ball`."""
    if ball not in (None, "max", "1", 1):
        raise bad_argument("ball", 'the norm must be "max" or 1, since a Euclidean radius is seldom rational')
    line = call(["describe"], {"subject": source_of(subject, "subject")})
    answer = json.loads(line.ask({**options, "support": support, "ball": ball}).complete())
    most, largest = answer.get("support"), answer.get("ball")
    return Description(
        answer["empty"],
        answer["bounded"],
        answer["coordinates"],
        answer["dimension"],
        parse_points(answer["equations"]),
        _point(answer.get("interior_point")),
        _point(answer.get("ray")),
        most and Support(_number(most.get("value")), parse_point(most["point"]), _point(most.get("ray"))),
        largest and Ball(_number(largest.get("radius")), parse_point(largest["centre"]), _point(largest.get("ray"))),
    )


def _number(text: str | None) -> Fraction | None:
    return None if text is None else parse(text)


def _point(texts: list[str] | None) -> Point | None:
    return None if texts is None else parse_point(texts)
