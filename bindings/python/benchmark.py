"""Measures what a small call costs: python3 benchmark.py [CALLS].

Each call makes its input from lists, and reads the answer into fractions.
"""

from __future__ import annotations

import statistics
import sys
import time
from collections.abc import Callable

import exactvlp
from exactvlp import Polyhedron


def _square(size: int) -> Polyhedron:
    return Polyhedron(A=[[1, 0], [-1, 0], [0, 1], [0, -1]], b=[size] * 4)


def _triangle(size: int) -> Polyhedron:
    return Polyhedron(vertices=[[0, 0], [size, 0], [0, 0.5]])


_CALLS: dict[str, Callable[[int], object]] = {
    "solve": lambda k: exactvlp.solve([[1, 0], [0, 1]], A_ub=[[-2, -1], [-1, -2]], b_ub=[-k, -1]).vertices,
    "project": lambda k: exactvlp.project([[1, 0, 1], [0, 1, 1]], A_ub=[[1, 1, 1]], b_ub=[k]).vertices,
    "convert": lambda k: _square(k).vertices,
    "sum": lambda k: (_square(k) + _triangle(k)).vertices,
    "contains": lambda k: _triangle(k) <= _square(k),
}


def _milliseconds(call: Callable[[int], object], k: int) -> float:
    began = time.perf_counter()
    call(k)
    return 1000 * (time.perf_counter() - began)


def main() -> None:
    """Print the times of each kind of call."""
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    print(f"the first call, which starts the child: {_milliseconds(_CALLS['solve'], 1):.1f} ms")
    print(f"{'ms a call':10}{'mean':>8}{'median':>8}{'99%':>8}")
    for name, call in _CALLS.items():
        times = sorted(_milliseconds(call, k) for k in range(1, count + 1))
        print(f"{name:10}{statistics.mean(times):8.2f}{statistics.median(times):8.2f}{times[count * 99 // 100]:8.2f}")


if __name__ == "__main__":
    main()
