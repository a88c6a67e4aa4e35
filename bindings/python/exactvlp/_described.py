"""What can be read off a polyhedron: its two descriptions, its structure and its picture."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from . import _display
from ._answer import PARTS, Answer, ResultJSON, Status
from ._command import call
from ._document import FilePath, Readable
from ._errors import InputError, Stopped, bad_argument
from ._explanations import from_zero
from ._numbers import Point, nearest_float, parse, parse_point
from ._options import Option
from ._pictures import Format, Picture, plot

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

Part = Literal["vertices", "rays", "lines", "inequalities", "equations", "A", "b", "A_eq", "b_eq"]

# Showing a value in a notebook starts no more work than this, for the lists and again for the picture.
_GLANCE: dict[str, Option] = {"time_limit": 2, "quiet": True}
_MOST_DRAWN = 5000  # vertices; more would swell the notebook


class Described(Readable):
    """A set whose lists are computed when they are first used.

    The lists are irredundant, sorted and the same on every run. Those of the empty set are all empty.
    """

    _answer: Answer | None = None
    _structure: ResultJSON | None = None
    _svg: str | None = None

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        raise NotImplementedError

    def _evaluate(self, **options: Option) -> Answer:
        if self._answer is None:
            self._answer = Answer(call(["convert"], {"polyhedron": self._as_document()}).ask(options).complete())
        return self._answer

    @property
    def status(self) -> Status:
        """"solved", or "infeasible" for the empty set; for a Result also "no_solution", "approximate" or "stopped"."""
        return self._evaluate().json["status"]

    @property
    def vertices(self) -> list[Point]:
        """The vertices. With lines, a point of each minimal face, orthogonal to them."""
        return self._evaluate().points("vertices")

    @property
    def rays(self) -> list[Point]:
        """The extreme rays, as coprime integers."""
        return self._evaluate().points("rays")

    @property
    def lines(self) -> list[Point]:
        """A basis of the lineality space."""
        return self._evaluate().points("lines")

    @property
    def inequalities(self) -> list[Point]:
        """The facets. A row (b, *a) means b + a y >= 0."""
        return self._evaluate().points("inequalities")

    @property
    def equations(self) -> list[Point]:
        """The affine hull. A row (b, *a) means b + a y = 0."""
        return self._evaluate().points("equations")

    @property
    def A(self) -> list[Point]:
        """The set is {y : A y <= b, A_eq y = b_eq}. For the empty set that is 0 <= -1."""
        if self.status == "infeasible":
            return [(Fraction(0),) * self.dimension]
        return [tuple(-x for x in row[1:]) for row in self.inequalities]

    @property
    def b(self) -> list[Fraction]:
        """The right-hand side of A."""
        return [Fraction(-1)] if self.status == "infeasible" else [row[0] for row in self.inequalities]

    @property
    def A_eq(self) -> list[Point]:
        """The equations A_eq y = b_eq."""
        return [row[1:] for row in self.equations]

    @property
    def b_eq(self) -> list[Fraction]:
        """The right-hand side of A_eq."""
        return [-row[0] for row in self.equations]

    def to_numpy(self, part: Part = "vertices") -> NDArray[float64]:
        """Return a list as an array of correctly rounded floats. Only this method needs NumPy."""
        import numpy

        if part in ("b", "b_eq"):
            return numpy.array([nearest_float(x) for x in getattr(self, part)], dtype=float)
        if part not in (*PARTS, "A", "A_eq"):
            raise bad_argument("part", f"expected one of {', '.join(PARTS)}, A, b, A_eq and b_eq")
        rows = [[nearest_float(x) for x in row] for row in getattr(self, part)]
        return numpy.array(rows, dtype=float).reshape(len(rows), self.dimension + (part in PARTS[3:]))

    def _with(self, key: Literal["volume", "incidence"]) -> ResultJSON:
        """Return a result that has the key, from the run that made the set or else from a new one."""
        if self._answer is not None and key in self._answer.json:
            return self._answer.json
        if self._structure is None or key not in self._structure:
            answer = Answer(call(["convert"], {"polyhedron": self._as_document()}).ask({key: True}).complete())
            self._structure = answer.json if self._structure is None else self._structure | answer.json
            self._answer = self._answer or answer
        return self._structure

    @property
    def volume(self) -> Fraction | float:
        """The exact volume, which is 0 for a flat set; or math.inf."""
        text = self._with("volume")["volume"]
        return math.inf if text == "inf" else parse(text)

    @property
    def centroid(self) -> Point | None:
        """The centre of mass within the affine hull, unless the set is empty or unbounded."""
        texts = self._with("volume").get("centroid")
        return None if texts is None else parse_point(texts)

    @property
    def incidence(self) -> list[list[int]]:
        """For each vertex and then each ray, the indices of the inequalities that it lies on."""
        return [from_zero(numbers) for numbers in self._with("incidence").get("incidence", [])]

    @property
    def adjacency(self) -> list[list[int]]:
        """For each vertex and then each ray, the indices of its neighbours among these."""
        return [from_zero(numbers) for numbers in self._with("incidence").get("adjacency", [])]

    def plot(self, path: FilePath | None = None, *, format: Format | None = None, **options: Option) -> Picture:
        """Draw the set, as `exactvlp.plot` does."""
        return plot(self, path, format=format, **options)

    def __repr__(self) -> str:
        if self._answer is None:
            return f"<{type(self).__name__} in {self.dimension} coordinates>"
        return f"<{type(self).__name__}: {_display.headline(self._answer)}>"

    def _glance(self) -> Answer | None:
        try:
            return self._evaluate(**_GLANCE)
        except Stopped:
            return None

    def _repr_svg_(self) -> str | None:
        if self._svg is None:
            self._svg, answer = "", self._glance()
            if answer is not None and "image" in answer.json and _is_small_picture(answer):
                try:
                    self._svg = plot(self, None, format="svg", **_GLANCE)._repr_svg_()
                except (Stopped, InputError):  # the lists still show
                    pass
        return self._svg or None

    def _repr_html_(self) -> str:
        svg = self._repr_svg_()
        return _display.as_html(repr(self)[1:-1], self._answer, svg)


def _is_small_picture(answer: Answer) -> bool:
    return answer.dimension() in (2, 3) and len(answer.texts("vertices")) <= _MOST_DRAWN
