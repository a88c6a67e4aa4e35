"""A result up to symmetry, and the counts of a result."""

from __future__ import annotations

from typing import NamedTuple, TypedDict

from ._numbers import Point, parse_point, parse_points


class _OrbitJSON(TypedDict):
    representative: list[str]
    size: int


class OrbitsJSON(TypedDict):
    """The value of "orbits"."""

    order: int
    vertices: list[_OrbitJSON]
    rays: list[_OrbitJSON]
    inequalities: list[_OrbitJSON]
    lines: list[list[str]]
    equations: list[list[str]]
    maps: list[list[list[str]]]


class CountsJSON(TypedDict):
    """The value of "counts"."""

    vertices: int
    rays: int
    inequalities: int


class Counts(NamedTuple):
    """The numbers of vertices, extreme rays and facets."""

    vertices: int
    rays: int
    inequalities: int


class Orbit(NamedTuple):
    """A vertex, a ray or a row (b, a...) for b + a y >= 0, with the number of its images under the group."""

    representative: Point
    size: int


class Orbits(NamedTuple):
    """A polyhedron up to a group of symmetries, with all its lines and equations.

    The `maps` generate the group. Each has a row (t, m...) for each coordinate t + m y of the image of y.
    """

    order: int
    vertices: list[Orbit]
    rays: list[Orbit]
    inequalities: list[Orbit]
    lines: list[Point]
    equations: list[Point]
    maps: list[list[Point]]


def read_counts(counts: CountsJSON) -> Counts:
    """Read the value of "counts"."""
    return Counts(counts["vertices"], counts["rays"], counts["inequalities"])


def read_orbits(orbits: OrbitsJSON) -> Orbits:
    """Read the value of "orbits"."""
    return Orbits(
        orbits["order"],
        _read_list(orbits["vertices"]),
        _read_list(orbits["rays"]),
        _read_list(orbits["inequalities"]),
        parse_points(orbits["lines"]),
        parse_points(orbits["equations"]),
        [parse_points(rows) for rows in orbits["maps"]],
    )


def _read_list(orbits: list[_OrbitJSON]) -> list[Orbit]:
    return [Orbit(parse_point(orbit["representative"]), orbit["size"]) for orbit in orbits]
