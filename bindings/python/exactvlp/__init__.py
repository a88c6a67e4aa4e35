"""Vector linear programs and polyhedra in exact arithmetic, with proof.

>>> import exactvlp
>>> exactvlp.solve([[1, 0], [0, 1]], A_ub=[[-2, -1], [-1, -2]], b_ub=[-1, -1]).vertices[1]
(Fraction(1, 3), Fraction(1, 3))

The package holds no mathematics: it drives the command exactvlp, which comes with it.
"""

from ._answer import Infeasibility, Partial, Solution
from ._command import run
from ._errors import Error, InputError, InputWarning, InternalError, Stopped
from ._explanations import ConflictingConstraint, EfficientFace, WeightRegion
from ._orbits import Counts, Orbit, Orbits
from ._pictures import Picture, plot
from ._polyhedron import Polyhedron, Result
from ._problem import Problem
from ._questions import Ball, Containment, Description, Redundancy, Support, contains, describe, redundant
from ._solve import convert, project, solve
from ._verdicts import Comparison, Finding, Verification, check, verify

__version__ = "0.1.0"

__all__ = [
    "Ball",
    "Comparison",
    "ConflictingConstraint",
    "Containment",
    "Counts",
    "Description",
    "EfficientFace",
    "Error",
    "Finding",
    "Infeasibility",
    "InputError",
    "InputWarning",
    "InternalError",
    "Orbit",
    "Orbits",
    "Partial",
    "Picture",
    "Polyhedron",
    "Problem",
    "Redundancy",
    "Result",
    "Solution",
    "Stopped",
    "Support",
    "Verification",
    "WeightRegion",
    "check",
    "contains",
    "convert",
    "describe",
    "plot",
    "project",
    "redundant",
    "run",
    "solve",
    "verify",
]
