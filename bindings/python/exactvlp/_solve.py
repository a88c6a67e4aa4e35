"""The three ways to an image: solve, project and convert."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Union

from . import _arrays
from ._arrays import MatrixLike, VectorLike
from ._document import FilePath, Readable, Source, source_of
from ._errors import bad_argument
from ._numbers import Number
from ._options import Option, Overrides, coordinates
from ._polyhedron import Coordinates, Polyhedron, Result
from ._problem import Bounds, Cone, Names, Problem, Senses
from ._run import compute

Objectives = Union[MatrixLike, VectorLike, Problem, FilePath]


def solve(
    P: Objectives,
    A_ub: MatrixLike | None = None,
    b_ub: VectorLike | Number | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: VectorLike | Number | None = None,
    bounds: Bounds | Overrides | None = None,
    cone: Cone | None = None,
    maximize: Senses = False,
    *,
    offset: VectorLike | None = None,
    names: Names = None,
    variable_names: Names = None,
    constraint_names: Names = None,
    **options: Option,
) -> Result:
    """Compute the image P[S] + cone of S = {x : A_ub x <= b_ub, A_eq x = b_eq, bounds}, or P[S] - cone to maximize.

    The arguments are those of Problem, so x >= 0 by default. In their place, P may be a Problem
    or the path of a file. `bounds` may also map names of variables or constraints to pairs or to
    single values, which replace their own.

    The options are the flags of `exactvlp solve`, such as `solution=True`, `certificate=True`,
    `weights=True`, `eps=0.01`, `time_limit=60` and `threads=1`.
    """
    if "A" in options:
        raise TypeError("solve takes its constraints as A_ub and b_ub, or A_eq and b_eq, not as A")
    if isinstance(bounds, Mapping):
        options["bound"], bounds = bounds, None
    if isinstance(P, (str, os.PathLike, Readable)):
        _refuse_arrays(
            A_ub=A_ub, b_ub=b_ub, A_eq=A_eq, b_eq=b_eq, bounds=bounds, cone=cone, maximize=maximize, offset=offset,
            names=names, variable_names=variable_names, constraint_names=constraint_names,
        )
    else:
        P = Problem(
            P, A_ub, b_ub, A_eq, b_eq, bounds, cone, maximize,
            offset=offset, names=names, variable_names=variable_names, constraint_names=constraint_names,
        )
    return Result(compute(["solve"], _input(P), options))


def project(
    P: Objectives | Polyhedron | None = None,
    A_ub: MatrixLike | None = None,
    b_ub: VectorLike | Number | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: VectorLike | Number | None = None,
    bounds: Bounds | Overrides | None = None,
    *,
    keep: Coordinates | None = None,
    eliminate: Coordinates | None = None,
    offset: VectorLike | None = None,
    names: Names = None,
    variable_names: Names = None,
    constraint_names: Names = None,
    **options: Option,
) -> Result:
    """Compute P[S], with no ordering cone. The arguments are those of `solve`, and P may also be a Polyhedron.

    `keep` or `eliminate` picks coordinates: by the names of objectives or variables, or by the
    indices of objectives from 0. Without P, the coordinates are the variables.
    """
    if isinstance(bounds, Mapping):
        options["bound"], bounds = bounds, None
    if isinstance(P, (str, os.PathLike, Readable)):
        _refuse_arrays(
            A_ub=A_ub, b_ub=b_ub, A_eq=A_eq, b_eq=b_eq, bounds=bounds, offset=offset,
            names=names, variable_names=variable_names, constraint_names=constraint_names,
        )
    else:
        if P is None:
            _refuse_arrays("it describes the rows of P, and there is no P", offset=offset, names=names)
            n = _count_variables(A_ub=A_ub, A_eq=A_eq)
            P, keep = [0] * n, range(n) if keep is None and eliminate is None else keep
            keep = None if keep is None else coordinates(keep, "keep", "variable:")
            eliminate = None if eliminate is None else coordinates(eliminate, "eliminate", "variable:")
        P = Problem(
            P, A_ub, b_ub, A_eq, b_eq, bounds,
            offset=offset, names=names, variable_names=variable_names, constraint_names=constraint_names,
        )
    options.update(keep=keep, eliminate=eliminate)
    return Result(compute(["project"], _input(P), options))


def convert(polyhedron: Polyhedron | FilePath | MatrixLike, **options: Option) -> Result:
    """Compute both descriptions of a Polyhedron, of the one in a file, or of the hull of a matrix's rows.

    The options are the flags of `exactvlp convert`, such as `eps=1e-9` and `certificate=True`.
    """
    if not isinstance(polyhedron, (str, os.PathLike, Readable)):
        polyhedron = Polyhedron(vertices=polyhedron)
    return Result(compute(["convert"], {"polyhedron": source_of(polyhedron, "polyhedron")}, options))


def _input(P: FilePath | Readable) -> dict[str, Source]:
    return {"problem" if isinstance(P, Problem) else "P": source_of(P, "P")}


def _refuse_arrays(cause: str = "it goes with a matrix P, and this P is a whole problem", **arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None and value is not False:
            raise bad_argument(name, cause)


def _count_variables(**matrices: object) -> int:
    for name, matrix in matrices.items():
        if width := _arrays.shown_width(matrix):
            return width
        if isinstance(matrix, (list, tuple)) and (width := _arrays.matrix(matrix[:1], name).width):
            return width
    raise bad_argument("P", "it is missing, and no list or array A_ub or A_eq shows the number of variables")
