import json
import random
import warnings
from datetime import timedelta
from fractions import Fraction as F

import pytest

import exactvlp
from exactvlp import Polyhedron, Problem, solve
from exactvlp._answer import Answer

CORNERS = [(0, 1), (F(1, 3), F(1, 3)), (1, 0)]
EXAMPLE_8 = {"P": [[1, -1], [1, 1]], "A_ub": [[-1, 1], [-1, -1]], "b_ub": [1, 1], "bounds": [(0, None), (None, None)]}


def test_lists_of_tuples_of_fractions_and_x_is_nonnegative_by_default(diet):
    result = solve(**diet)
    assert (result.status, result.vertices, result.rays, result.lines) == ("solved", CORNERS, [(0, 1), (1, 0)], [])
    assert {type(x) for row in result.vertices + result.rays for x in row} == {F}
    assert solve(**diet, bounds=(None, None)).rays == [(-1, 2), (2, -1)]


@pytest.mark.parametrize("cone", [
    {"inequalities": [[-1, 2], [2, 1]]},
    {"generators": [[2, 1], [-1, 2]]},
    [[2, 1], [-1, 2]],
    Polyhedron(A=[[1, -2], [-2, -1]], b=[0, 0]),
], ids=["inequalities", "generators", "matrix", "polyhedron"])
def test_example_8_of_the_paper(cone):
    result = solve(**EXAMPLE_8, cone=cone, solution=True)
    assert (result.vertices, result.rays) == ([(-1, 1), (1, -1)], [(-1, 2), (1, 0)])
    assert result.solution.points == [(0, 1), (0, -1)]


def test_the_bundled_cases(cases):
    answers = sorted(cases.glob("*.json"))
    assert len(answers) > 10
    for answer in answers:
        want, got = json.loads(answer.read_text()), solve(answer.with_suffix(".vlp"), quiet=True)
        assert got.status == want["status"], answer
        for part, rows in want.get("image", {}).items():
            assert getattr(got, part) == [tuple(map(F, row)) for row in rows], answer


def test_one_objective_agrees_with_linprog():
    optimize = pytest.importorskip("scipy.optimize")
    source, seen = random.Random(1), set()

    def numbers(n):
        return [source.randint(-30, 30) / 10 for _ in range(n)]

    for _ in range(150):
        pairs = [(source.choice([None, -2, 0, float("-inf")]), source.choice([None, 1, 3.5])) for _ in range(3)]
        arguments = {"A_ub": [numbers(3) for _ in range(4)], "b_ub": numbers(4)}
        arguments |= source.choice([{}, {"A_eq": [numbers(3)], "b_eq": numbers(1)}])
        arguments |= source.choice([{}, {"bounds": None}, {"bounds": pairs[0]}, {"bounds": pairs}])
        c = numbers(3)
        want, got = optimize.linprog(c, **arguments, options={"presolve": False}), solve(c, **arguments)
        assert got.status == {0: "solved", 2: "infeasible", 3: "no_solution"}[want.status]
        if want.status == 0:
            assert float(got.vertices[0][0]) == pytest.approx(want.fun)
        seen.add(got.status)
    assert len(seen) == 3


def test_maximising_with_an_offset_and_the_cone_of_the_origin():
    box = {"P": [[1, 0], [0, 1]], "bounds": [(0, 1), (0, 2)]}
    result = solve(**box, maximize=True, offset=[10, "1/2"])
    assert (result.vertices, result.rays) == ([(11, F(5, 2))], [(-1, 0), (0, -1)])
    assert solve(**box, cone=[]).vertices == [(0, 0), (0, 2), (1, 0), (1, 2)]


def test_each_objective_may_have_its_own_sense():
    result = solve([[1, 0], [0, 1]], A_ub=[[-2, 1]], b_ub=[0], bounds=(0, 2), maximize=[False, True], certificate=True)
    assert (result.vertices, result.rays) == ([(0, 0), (1, 2)], [(0, -1), (1, 0)])
    assert result.verify(strict=True) and result._repr_svg_()
    with pytest.raises(exactvlp.InputError, match="^cone: "):
        solve([[1, 0], [0, 1]], maximize=[False, True], cone=[[1, 0]])


def test_the_weights_of_a_vertex_lie_between_the_normals_of_its_facets(diet):
    result = solve(**diet, weights=True)
    assert sorted(result.weights[1].corners) == [(F(1, 3), F(2, 3)), (F(2, 3), F(1, 3))]
    for vertex, region in zip(result.vertices, result.weights):
        costs = sorted((sum(w * y for w, y in zip(region.interior, v)), v) for v in CORNERS)
        assert costs[0][1] == vertex and costs[0][0] < costs[1][0] and region.unique
    assert [(face.vertices, face.rate) for face in result.efficient_faces] == [([0, 1], -2), ([1, 2], F(-1, 2))]
    assert solve(**diet).weights is None


def test_a_conflict_leaves_out_what_plays_no_part():
    result = solve([1, 1], A_ub=[[0, 1], [1, 0]], b_ub=[5, -1], constraint_names=["spare", "cap"])
    assert [item[:5] for item in result.conflict] == [(1, None, "cap", "<=", -1), (None, 0, None, ">=", 0)]


def test_bounds_by_name(diet):
    problem = Problem(**diet, variable_names=["a=b", 'c "d"'], constraint_names=["first", "second"])
    result = solve(problem, bounds={"a=b": (0.5, None), "first": (None, None)}, certificate=True)
    assert result.vertices == [(F(1, 2), F(1, 4)), (1, 0)]
    assert result.verify(strict=True) and result._repr_svg_()
    assert solve(problem, bounds={'c "d"': 2}).vertices == [(0, 2)]
    for bad in ({"third": 1}, {"first": (1, 2, 3)}, {0: 1}):
        with pytest.raises(exactvlp.InputError) as caught:
            solve(problem, bounds=bad)
        assert caught.value.argument == "bounds"


def test_a_production_envelope_from_sbml(repository):
    model = repository / "testdata" / "faults" / "toy-sbml.xml"
    assert exactvlp.project(model, keep=["growth", "product"], quiet=True).vertices == [(0, 0), (0, 5), (2, 0)]


def test_an_infeasible_problem(cases):
    result = solve([[1], [2]], A_ub=[[1], [1]], b_ub=[5, -3])
    assert (result.status, result.vertices, result.rays, result.dimension) == ("infeasible", [], [], 2)
    assert result.infeasibility == (3, [1])
    assert result == Polyhedron(vertices=[], dimension=2)
    assert exactvlp.project(cases / "infeasible-by-a-hair.vlp", keep=iter([0])).dimension == 1


def test_projections():
    simplex = {"A_ub": [[1, 2, 4]], "b_ub": [4]}
    triangle = [(0, 0), (0, 1), (4, 0)]
    assert exactvlp.project([[1, 0, 0], [0, 0, 1]], **simplex).vertices == triangle
    assert exactvlp.project(**simplex, keep=[0, 2]).vertices == triangle
    assert exactvlp.project(**simplex, eliminate=1).vertices == triangle
    assert exactvlp.project(**simplex).vertices == [(0, 0, 0), (0, 0, 1), (0, 2, 0), (4, 0, 0)]
    names = ['a,"b"', "ü (", "\\n"]
    named = exactvlp.project(**simplex, variable_names=names, keep=[names[0], names[2]])
    assert (named.vertices, named.names) == (triangle, [names[0], names[2]])
    mixed = exactvlp.project(Problem([0, 0, 1], **simplex, names=["cost"]), keep=["x1", "cost"])
    assert (mixed.vertices, mixed.names) == (triangle, ["x1", "cost"])


def test_an_approximation_encloses_the_image():
    tangents = [(F(k, 20), 1 - F(k, 20)) for k in range(21)]
    problem = Problem([[1, 0], [0, 1]], [[-u, -v] for u, v in tangents], [-u * v for u, v in tangents])
    exact, rough = solve(problem), solve(problem, eps=0.05, direction=[1, 2], certificate=True)
    assert (rough.status, exact.eps) == ("approximate", 0)
    assert 0 < rough.eps <= F(1, 20)
    assert rough.outer + [rough.eps * x for x in rough.direction] <= rough.inner < exact < rough.outer
    assert rough.vertices == rough.inner.vertices
    assert rough.verify() and rough.verify().limits and not rough.verify(strict=True)
    with pytest.raises(exactvlp.InputError, match="inner or its outer"):
        rough + rough


@pytest.mark.parametrize("limit", [1e-12, "1ms", timedelta(milliseconds=1)])
def test_a_stopped_result_has_no_lists_to_mistake_for_an_answer(cases, diet, limit):
    result = solve(cases / "paper-example-10-molp.vlp", time_limit=limit, certificate=True)
    assert (result.status, result.certificate) == ("stopped", None)
    assert "stopped early" in result.message and "stopped" in repr(result)
    assert isinstance(result.partial.points, list)
    for use in (lambda: result.vertices, lambda: result + result, result.verify, result.plot):
        with pytest.raises(exactvlp.Stopped):
            use()
    assert solve(**diet).vertices == CORNERS


def test_an_image_that_is_left_out_is_not_the_empty_set():
    with pytest.raises(exactvlp.Error, match="leave out the image"):
        Answer(b'{"status": "solved"}').points("vertices")


def test_a_warning_names_the_argument_and_the_callers_line():
    with pytest.warns(exactvlp.InputWarning, match=r"A_ub\[1\]: .*1/3.*option fractions") as caught:
        result = solve([-1], A_ub=[[0], [1 / 3]], b_ub=[1, 1])
    assert caught[0].filename == __file__
    assert result.vertices == [(-1 / F("0.3333333333333333"),)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(exactvlp.InputWarning):
            solve([-1], A_ub=[[1 / 3]], b_ub=[1])
        assert solve([-1], A_ub=[[1 / 3]], b_ub=[1], fractions=True, quiet=True).vertices == [(-3,)]


def test_a_bundle_holds_a_problem_from_memory(diet, tmp_path, recwarn):
    solve(**diet, bundle=tmp_path / "bundle")
    assert solve(tmp_path / "bundle" / "problem.json").vertices == CORNERS
    assert not recwarn


@pytest.mark.parametrize("name", ["-", "--help", "<a>", "a b'ü\".json"])
def test_a_path_is_always_a_file(diet, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Problem(**diet).save(name, format="json")
    assert (tmp_path / name).exists()
    assert solve(name).vertices == CORNERS


def test_any_command_can_be_run(diet):
    assert exactvlp.run("export", Problem(**diet), format="vlp").count("\na ") == 4
    assert exactvlp.run("--version").startswith("exactvlp version")
