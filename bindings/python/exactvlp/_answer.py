"""The JSON of a result, and the values that are read from it. docs/formats.md describes the keys."""

from __future__ import annotations

import json
from fractions import Fraction
from typing import Literal, NamedTuple, TypedDict

from ._command import Outcome
from ._errors import Error, Stopped
from ._explanations import ConflictJSON, FaceJSON, RegionJSON
from ._numbers import Point, parse_points
from ._orbits import CountsJSON, OrbitsJSON

Status = Literal["solved", "infeasible", "no_solution", "approximate", "stopped"]
Lists = dict[str, list[list[str]]]

PARTS = ("vertices", "rays", "lines", "inequalities", "equations")


class _Approximation(TypedDict, total=False):
    eps: str
    direction: list[str]
    outer: Lists


class _Infeasibility(TypedDict):
    violation: str
    rows: list[int]


class ResultJSON(TypedDict, total=False):
    """The keys that this package reads. A result may have more."""

    status: Status
    names: dict[str, list[str]]
    senses: list[str]
    dimension: int
    image: Lists
    counts: CountsJSON
    orbits: OrbitsJSON
    approximation: _Approximation
    infeasibility: _Infeasibility
    partial: Lists
    solution: Lists
    incidence: list[list[int]]
    adjacency: list[list[int]]
    volume: str
    centroid: list[str]
    weights: list[RegionJSON]
    efficient_faces: list[FaceJSON]
    conflict: ConflictJSON


class Solution(NamedTuple):
    """Points and directions x. Point i maps to vertex i, modulo the lines."""

    points: list[Point]
    directions: list[Point] = []


class Partial(NamedTuple):
    """What a stopped run had proved. The items need not be vertices, extreme rays or facets."""

    points: list[Point]
    directions: list[Point]
    inequalities: list[Point]


class Infeasibility(NamedTuple):
    """The least total violation of the constraints, and the rows, from 0, that cause it."""

    violation: Fraction
    rows: list[int]


class Answer:
    """A result as the command wrote it."""

    def __init__(self, text: bytes, message: str = "") -> None:
        self.text = text
        self.message = message
        self.json: ResultJSON = json.loads(text)
        self._parsed: dict[str, list[Point]] = {}

    @staticmethod
    def of(outcome: Outcome) -> Answer:
        """Read the answer of a run. A stop may have cut it off, and then nothing is known."""
        try:
            return Answer(outcome.output, outcome.message)
        except ValueError:
            if outcome.stopped:
                return Answer(b'{"status": "stopped"}', outcome.message)
            raise

    def check_finished(self) -> None:
        """Raise an error if the run was stopped."""
        if self.json["status"] == "stopped":
            raise Stopped(f"there is no image: {self.message or 'the run was stopped early'}")

    def check_listed(self) -> None:
        """Raise an error if the image is not listed: empty lists would say that the set is empty."""
        self.check_finished()
        if "image" not in self.json and "orbits" in self.json:
            raise Error("this result has one member of each orbit, in its orbits: expand=True lists the image")
        if "image" not in self.json and self.json["status"] != "infeasible":
            raise Error("the options of this run leave out the image: what it found is in the result's json")

    def texts(self, part: str) -> list[list[str]]:
        """Return one of the image's lists as it is spelled."""
        self.check_listed()
        return self.json.get("image", {}).get(part, [])

    def points(self, part: str) -> list[Point]:
        """Return one of the image's lists."""
        if part not in self._parsed:
            self._parsed[part] = parse_points(self.texts(part))
        return self._parsed[part]

    def dimension(self) -> int | None:
        """Return the number of coordinates, which a stopped result does not show."""
        if "orbits" in self.json:
            return len(self.json["orbits"]["vertices"][0]["representative"])
        vertices = self.json.get("image", {}).get("vertices")
        return len(vertices[0]) if vertices else self.json.get("dimension")

    def names(self, kind: str) -> list[str] | None:
        """Return the names of the objectives, variables or constraints."""
        return self.json.get("names", {}).get(kind)
