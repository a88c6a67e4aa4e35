import math
from fractions import Fraction as F

import pytest

import exactvlp
from exactvlp import Polyhedron, Problem, Solution, check, solve, testing, verify

CORNERS = [(0, 1), (F(1, 3), F(1, 3)), (1, 0)]
TRIANGLE = Polyhedron(vertices=[(0, 0), (1, 0), (0, 1)])


def test_a_certificate_proves_its_own_problem_only(diet):
    result = solve(**diet, certificate=True)
    assert result.verify(strict=True) and verify(Problem(**diet), result.certificate).status == "solved"
    assert not verify(Problem(**diet | {"b_ub": [-1, -2]}), result.certificate)
    forged = verify(Problem(**diet), result.certificate.replace(b"1/3", b"1/4"))
    assert not forged and not forged.verified and "rejected" in repr(forged)
    with pytest.raises(exactvlp.InputError, match="^certificate: "):
        verify(Problem(**diet), b"nonsense")
    with pytest.raises(exactvlp.InputError, match="^certificate: "):
        solve(**diet).verify()


def test_a_certificate_is_about_the_saved_problem(diet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = Problem(**diet, names=["cost", "risk"])
    problem.save("p.json")
    results = [solve(problem, certificate="p.cert"), TRIANGLE.sum(TRIANGLE, certificate="sum.cert")]
    assert verify("p.json", "p.cert", strict=True) and verify("sum.problem.json", "sum.cert")
    monkeypatch.chdir(tmp_path.parent)
    assert all(result.verify() for result in results)


def test_every_kind_of_result_can_be_verified_strictly(diet):
    for result in (
        exactvlp.project(**diet, keep=[1], certificate=True), exactvlp.convert(TRIANGLE, certificate=True),
        exactvlp.project(**diet, certificate=True), TRIANGLE.polar(certificate=True),
        exactvlp.project(A_ub=[[1, 1]], b_ub=1, eliminate=0, certificate=True), TRIANGLE.project(0, certificate=True),
        solve([1], [[1]], [-1], certificate=True),
        solve([1], bounds=(1 / 3, 1), fractions=True, quiet=True, certificate=True),
    ):
        assert result.verify(strict=True, quiet=True)


def test_another_solvers_vertices_are_judged(diet, tmp_path):
    problem, rounded = Problem(**diet), [[0, 1], [0.33333333, 0.33333333], [1, 0]]
    assert check(problem, CORNERS).exact and check(problem, solve(problem)).exact
    report = check(problem, rounded, certificate=solve(problem, certificate=True).certificate)
    assert report and not report.exact
    assert not check(problem, rounded, tol=1e-12)
    report = check(problem, [[0, 1], CORNERS[1], [0.75, 0]])
    assert [(f.verdict, f.value) for f in report.findings if f.wrong] == [("outside", (0.75, 0)), ("missing", (1, 0))]
    (tmp_path / "mine.csv").write_text("0,1\n1,0\n")
    assert "missing: vertex (1/3, 1/3)" in repr(check(problem, tmp_path / "mine.csv"))
    with pytest.raises(exactvlp.InputError, match="^result: "):
        check(problem, [[0, 1, 2]])
    assert check(Problem([[1]], bounds=(2, 3)), [[2]]).exact


def test_a_polyhedron_claims_no_status(cases):
    problem = cases / "line-in-cone.vlp"
    image = solve(problem, quiet=True)
    assert image.status == "no_solution"
    with pytest.raises(exactvlp.InputError, match="^result: "):
        check(problem, Polyhedron(vertices=image.vertices, rays=image.rays, lines=image.lines))


def fails(message):
    return pytest.raises(AssertionError, match=message)


def test_equal_vertices(diet):
    testing.assert_equal_vertices([("1/3", "1/3"), (1, 0), (0, 1.0)], solve(**diet))
    with fails(r"missing vertices \(1\):\n  \(1/3, 1/2\)\nextra vertices \(1\):\n  \(1/3, 1/3\)"):
        testing.assert_equal_vertices([("1/3", "1/2"), (1, 0), (0, 1)], CORNERS)
    with fails("extra"):
        testing.assert_equal_vertices(CORNERS, CORNERS + CORNERS[:1])


def test_vertices_in_delta_pair_one_to_one():
    testing.assert_vertices_in_delta(CORNERS, [[0.333333333333, 0.333333333334], [1, 0], [1e-17, 1]], 1e-9)
    testing.assert_vertices_in_delta([[2], [1], [0]], [[1], [2], [3]], 1)  # the nearest partner is the wrong one
    for want, got in (([[0], [1e-12]], [[0]]), ([[0]], [[0], [0]]), ([[0, 0]], [[0, 2e-9]]), ([[0, 0]], [[0]])):
        with fails("differ"):
            testing.assert_vertices_in_delta(want, got, 1e-9)
    with fails("nan"):
        testing.assert_vertices_in_delta([[0]], [[math.nan]], 1e300)


def test_assertions_about_sets(diet):
    image = Polyhedron(inequalities=[(-1, 2, 1), (-2, 2, 4), (0, 1, 0), (0, 0, 1), (5, 1, 1)])
    testing.assert_equal_polyhedra(Problem(**diet), image)
    testing.assert_contains(image, image + (1, 1))
    testing.assert_not_contains(image, TRIANGLE)
    testing.assert_contains_points(image, [(0.5, 0.5), (0, 7)])
    with fails(r"missing rays \(2\)"):
        testing.assert_equal_polyhedra(Problem(**diet), TRIANGLE)
    with fails("want 2 coordinates, got 1"):
        testing.assert_equal_polyhedra(TRIANGLE, Polyhedron(vertices=[[0]]))
    with fails(r"the point \(0, 0\) violates"):
        testing.assert_contains(image, TRIANGLE)
    with fails("contains the second"):
        testing.assert_not_contains(image, image)
    with fails(r"outside the set\n  the point \(0, 1/2\) [^\n]*$"):
        testing.assert_contains_points(image, [(1, 1), (0, 0.5)])


def test_solutions(diet):
    testing.assert_is_solution(Problem(**diet), CORNERS + [("2/3", "1/6")])
    testing.assert_is_solution(Problem(**diet), solve(**diet, solution=True).solution)
    assert not check(Problem(**diet), Solution(CORNERS + [(5, 5)]))
    with fails("rejected +infimizer"):
        testing.assert_is_solution(Problem(**diet), CORNERS[1:])


def test_golden_files(tmp_path, monkeypatch):
    path = tmp_path / "new" / "image.json"
    monkeypatch.delenv("VLPTEST_UPDATE", raising=False)
    with fails("VLPTEST_UPDATE=1"):
        testing.assert_golden(path, TRIANGLE)
    monkeypatch.setenv("VLPTEST_UPDATE", "1")
    testing.assert_golden(path, TRIANGLE)
    monkeypatch.setenv("VLPTEST_UPDATE", "0")
    testing.assert_golden(path, TRIANGLE & TRIANGLE)
    with fails(r"extra vertices \(2\)"):
        testing.assert_golden(path, 2 * TRIANGLE)
