import math

import pytest

import exactvlp


def cube(d):
    rows = [[sign * (i == j) for j in range(d)] for sign in (1, -1) for i in range(d)]
    return exactvlp.Polyhedron(A=rows, b=[1] * (2 * d))


def test_orbits_and_counts_are_exact_integers(tmp_path):
    result = exactvlp.convert(cube(18), symmetry=True)
    assert result.orbits.order == 2**18 * math.factorial(18)
    assert result.counts == exactvlp.Counts(vertices=2**18, rays=0, inequalities=36)
    (corner,) = result.orbits.vertices
    assert corner.size == 2**18 and {abs(x) for x in corner.representative} == {1}
    assert result.dimension == 18
    assert "262144 vertices" in repr(result)
    result.save(tmp_path / "cube.txt")
    assert "vertices, in 1 orbit" in (tmp_path / "cube.txt").read_text()


def test_representatives_do_not_stand_for_the_set(tmp_path):
    result = exactvlp.convert(cube(3), symmetry=True, certificate=True)
    assert result.verify()
    for use in (lambda: result.vertices, lambda: result + result, lambda: result.save(tmp_path / "cube.ine")):
        with pytest.raises(exactvlp.Error, match="expand"):
            use()
    assert exactvlp.convert(cube(3), symmetry=True, expand=True).vertices == cube(3).vertices


def test_a_given_group(diet, tmp_path):
    (tmp_path / "swap.txt").write_text("(1,2)\n")
    orbits = exactvlp.solve(**diet, group=tmp_path / "swap.txt").orbits
    assert sorted(orbit.size for orbit in orbits.vertices) == [1, 2]
    assert orbits.maps == [[(0, 0, 1), (0, 1, 0)]]
    plain = exactvlp.solve(**diet)
    assert plain.orbits is None and plain.counts == (3, 2, 4)
