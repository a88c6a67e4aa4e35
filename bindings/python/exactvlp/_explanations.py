"""What a result says about its trade-offs, or about why it has no optimal point."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple, TypedDict

from ._numbers import Point, parse, parse_point, parse_points


class RegionJSON(TypedDict, total=False):
    """An item of "weights"."""

    interior: list[str]
    corners: list[list[str]]
    lines: list[list[str]]
    unique: bool


class FaceJSON(TypedDict, total=False):
    """An item of "efficient_faces"."""

    vertices: list[int]
    rays: list[int]
    dimension: int
    weight: list[str]
    rate: str


class _ConstraintJSON(TypedDict, total=False):
    row: int
    variable: int
    name: str
    relation: str
    limit: str
    multiplier: str


class ConflictJSON(TypedDict):
    """The value of "conflict"."""

    constraints: list[_ConstraintJSON]


class WeightRegion(NamedTuple):
    """The weights for which a vertex is optimal: the cone of `corners` and `lines`, with `interior` inside.

    `unique` says whether only one x gives the vertex, if that is known.
    """

    interior: Point
    corners: list[Point]
    lines: list[Point]
    unique: bool | None


class EfficientFace(NamedTuple):
    """A maximal face with no dominated point, by the indices of its vertices and rays, and a weight for it.

    Along an edge between two objectives, the second changes by `rate` for each unit of the first.
    """

    vertices: list[int]
    rays: list[int]
    dimension: int
    weight: Point
    rate: Fraction | None


class ConflictingConstraint(NamedTuple):
    """One side of a `row` or of the bounds of a `variable`, from 0, and its multiplier in the contradiction."""

    row: int | None
    variable: int | None
    name: str | None
    relation: str
    limit: Fraction
    multiplier: Fraction


def from_zero(numbers: list[int]) -> list[int]:
    """Count as Python does."""
    return [k - 1 for k in numbers]


def read_region(item: RegionJSON) -> WeightRegion:
    """Read an item of "weights"."""
    corners, lines = parse_points(item["corners"]), parse_points(item.get("lines", []))
    return WeightRegion(parse_point(item["interior"]), corners, lines, item.get("unique"))


def read_face(item: FaceJSON) -> EfficientFace:
    """Read an item of "efficient_faces"."""
    vertices, rays = from_zero(item["vertices"]), from_zero(item["rays"])
    rate = parse(item["rate"]) if "rate" in item else None
    return EfficientFace(vertices, rays, item["dimension"], parse_point(item["weight"]), rate)


def read_conflict(conflict: ConflictJSON) -> list[ConflictingConstraint]:
    """Read the value of "conflict"."""
    return [
        ConflictingConstraint(
            item["row"] - 1 if "row" in item else None, item["variable"] - 1 if "variable" in item else None,
            item.get("name"), item["relation"], parse(item["limit"]), parse(item["multiplier"]),
        )
        for item in conflict["constraints"]
    ]
