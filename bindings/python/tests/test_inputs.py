import math
import random
import sys
import tracemalloc
from decimal import Decimal
from fractions import Fraction as F

import pytest

import exactvlp
from exactvlp import Polyhedron, Problem, solve


def through(x):
    """Return the number that the command reads for x."""
    return exactvlp.convert(Polyhedron(vertices=[[x]]), quiet=True).vertices[0][0]


@pytest.fixture
def np():
    return pytest.importorskip("numpy")


@pytest.fixture
def sparse():
    return pytest.importorskip("scipy.sparse")


@pytest.mark.parametrize("given, meant", [
    (0.1, F(1, 10)), (0.1 + 0.2, F(30000000000000004, 10**17)), (1e23, 10**23), (5e-324, F(5, 10**324)), (-0.0, 0),
    (2**64 + 1, 2**64 + 1), (True, 1), (F(-2, 6), F(-1, 3)), (Decimal("1.10E+3"), 1100), (" -2/6", F(-1, 3)),
    ("1e-400", F(1, 10**400)),
])
def test_numbers_are_exact(given, meant):
    assert through(given) == meant


def test_huge_numbers_pass_both_ways_and_leave_pythons_limit_alone():
    if not hasattr(sys, "set_int_max_str_digits"):
        pytest.skip("this Python has no limit on digits")
    source, before = random.Random(2), sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        numbers = [10**600, 10**600 - 1, -10**5000, 10**5000 + 1, F(-3**20000, 2**30000 + 1)]
        for x in numbers + [source.getrandbits(source.randrange(1900, 30000)) for _ in range(20)]:
            assert through(x) == x
        huge = 7**9000
        result = solve([[-huge]], A_ub=[[1]], b_ub=[huge], solution=True, certificate=True)
        assert result.vertices == [(-huge**2,)] and result.solution.points == [(huge,)]
        assert result.verify() and repr(result.verify()) and "..." in result._repr_html_()
        assert (result / huge).vertices == [(-huge,)]
        assert "missing" in repr(exactvlp.check(Problem([[-huge]], [[1]], [1]), [[0]]))
        assert sys.get_int_max_str_digits() == 640
    finally:
        sys.set_int_max_str_digits(before)


def test_a_float_of_numpy_is_shortest_in_its_own_precision(np):
    for kind in (np.float16, np.float32, np.float64, np.longdouble):
        tenth = kind("0.1")
        assert through(tenth) == through(np.array(tenth)) == F(1, 10)
        assert solve(np.array([[tenth]]), bounds=np.array([tenth, np.inf], kind)).vertices == [(F(1, 100),)]
    assert (through(np.uint64(2**64 - 1)), through(np.int8(-128)), through(np.bool_(True))) == (2**64 - 1, -128, 1)


def test_all_kinds_of_arrays_give_the_same_answer(np, sparse, diet):
    want = solve(**diet).vertices
    for kind in (
        np.array, np.asfortranarray, sparse.csr_matrix, sparse.csc_array, sparse.coo_array, sparse.dok_array,
        sparse.lil_matrix, sparse.dia_matrix, lambda a: sparse.csr_array(a, dtype=np.float32),
        lambda a: sparse.csr_matrix(a).todense(), lambda a: np.array(a, dtype=object), lambda a: map(iter, a),
        lambda a: list(sparse.csr_matrix(a)),
    ):
        for names in (None, ["2", "1"]):
            got = solve(kind(diet["P"]), kind(diet["A_ub"]), kind([[-1], [-1]]), variable_names=names)
            assert got.vertices == want
        assert Polyhedron(kind(diet["A_ub"]), np.array([-1, -1])).vertices == [want[1]]
    assert solve(**diet, A_eq=np.zeros((0, 2)), b_eq=np.zeros(0)).vertices == want


def test_the_bounds_of_scipy():
    optimize = pytest.importorskip("scipy.optimize")
    assert solve([[1, 0], [0, -1]], bounds=optimize.Bounds(-1, [math.inf, 2])).vertices == [(-1, -2)]


def test_a_data_frame_keeps_the_type_of_each_column(np):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"u": [2**60 + 1], "v": np.float32([0.1])})
    assert Polyhedron(vertices=frame).vertices == [(2**60 + 1, F(1, 10))]


def test_repeated_sparse_entries_add_up_and_the_array_is_left_alone(sparse):
    repeated = sparse.csr_matrix(([1, 2], [0, 0], [0, 2]), shape=(1, 1))
    assert solve(repeated, bounds=(1, 2)).vertices == [(3,)]
    assert repeated.nnz == 2


def test_sparse_arrays_stay_sparse(np, sparse):
    n = 20000
    tracemalloc.start()
    problem = Problem(np.ones(n), -sparse.identity(n), -np.ones(n))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < n * n / 10
    assert solve(problem).vertices == [(n,)]


def test_floats_on_request(np):
    result = Polyhedron(vertices=[[F(1, 3), -10**400, F(10**400 + 1, 3 * 10**400)]])
    assert result.to_numpy().tolist() == [[1 / 3, -math.inf, 1 / 3]]
    shapes = [result.to_numpy(part).shape for part in ("rays", "inequalities", "equations", "A_eq", "b_eq")]
    assert shapes == [(0, 3), (0, 4), (3, 4), (3, 3), (3,)]


@pytest.mark.parametrize("change, message", [
    ({"P": [[1, math.nan], [0, 1]]}, "P[0][1]: expected a finite number, got 'nan'"),
    ({"P": []}, "P: it needs a row"),
    ({"P": None}, "P: expected a list or an array, got None"),
    ({"P": [[[1, 2]]]}, "P[0][0]: expected a real number, got a list"),
    ({"A_ub": [[1, 2], [3]]}, "A_ub[1]: this row has 1 entries, and row 0 has 2"),
    ({"A_ub": [[1, 2, 3]] * 2}, "A_ub: it has 3 columns, and P has 2"),
    ({"A_ub": [1, 2]}, "A_ub: expected a matrix"),
    ({"A_ub": {(1, 2), (3, 4)}}, "A_ub: expected a list or an array, got a set"),
    ({"A_ub": [[1, 2], {0: 1, 1: 2}]}, "A_ub[1]: expected a list or an array, got a dict"),
    ({"A_ub": [[1, 2], [1j, 2]]}, "A_ub[1][0]: expected a real number, got a complex"),
    ({"A_ub": [[1, 2], [1, '2","3']]}, "A_ub[1][1]: expected a finite number"),
    ({"A_ub": [[1, 2], [1, "1/0"]]}, "A_ub[1][1]: expected a finite number"),
    ({"A_ub": [[1, 2], [1, "1e99999"]]}, "A_ub[1]: "),
    ({"A_ub": None}, "A_ub: it is missing"),
    ({"b_ub": None}, "b_ub: it is missing"),
    ({"b_ub": [1]}, "b_ub: it has 1 entries, and A_ub has 2 rows"),
    ({"b_ub": [1, math.inf]}, "b_ub[1]: expected a finite number, got 'inf'"),
    ({"b_ub": [[1, 2], [3, 4]]}, "b_ub: expected a vector"),
    ({"A_eq": [[1, None]], "b_eq": 1}, "A_eq[0][1]: expected a real number, got None"),
    ({"bounds": [(0, 1)] * 3}, "bounds: it has 3 pairs"),
    ({"bounds": (0, 1, 2)}, "bounds: expected a pair"),
    ({"bounds": [(0, 1), (math.inf, None)]}, "bounds[1][0]: expected a finite number"),
    ({"bounds": (0, math.nan)}, "bounds[1]: expected a finite number"),
    ({"cone": [[1, 0, 0]]}, "cone: its rows have 3 entries"),
    ({"cone": {"rays": [[1, 0]]}}, "cone: expected one key"),
    ({"cone": [[1, 0], [-1, 0]]}, "cone: "),
    ({"cone": Polyhedron(vertices=[[1, 1]])}, "cone: this polyhedron is no pointed cone"),
    ({"maximize": "min"}, "maximize: expected True or False"),
    ({"offset": [1]}, "offset: it has 1 objectives"),
    ({"names": "uv"}, "names: expected a list"),
    ({"names": ["u"]}, "names: it has 1 names"),
    ({"variable_names": ["u", "u"]}, "variable_names[1]: 'u' is taken"),
    ({"eps": -1}, "eps: it must not be negative"),
    ({"eps": 0.1, "direction": [1, 2, 3]}, "direction: "),
    ({"time_limit": 0}, "time_limit: give a positive time"),
    ({"threads": -1}, "threads: "),
    ({"algorithm": "quick"}, "algorithm: "),
    ({"epsilon": 1}, "epsilon: solve has no such option"),
    ({"output": "out.csv"}, "output: this is no option here"),
    ({"certificate": "no/such/folder"}, "certificate: cannot write"),
    ({"P": "problem.vlp"}, "A_ub: it goes with a matrix P"),
])
def test_an_error_names_the_argument(diet, change, message):
    with pytest.raises(ValueError) as caught:
        solve(**diet | change)
    assert isinstance(caught.value, exactvlp.InputError)
    assert str(caught.value).startswith(message)
    assert caught.value.argument == message.partition(":")[0].partition("[")[0]


def test_errors_in_arrays(np, sparse):
    with pytest.raises(exactvlp.InputError, match=r"^P\[1\]\[2\]: .*nan"):
        solve(sparse.csr_array(np.array([[1, 0, 0], [0, 0, np.nan]])))
    with pytest.raises(exactvlp.InputError, match="^P: .*masked"):
        solve(np.ma.array([[1, 2]], mask=[[False, True]]))
    with pytest.raises(exactvlp.InputError, match=r"^P\[0\]\[0\]: .*complex"):
        solve(np.eye(2, dtype=complex))


def test_an_error_in_a_file_names_its_line(tmp_path):
    path = tmp_path / "bad.vlp"
    with pytest.raises(exactvlp.InputError, match="bad.vlp"):
        solve(path)
    path.write_text("p vlp min 1 1 1 1 1\na 1 1 --one\ne\n")
    with pytest.raises(exactvlp.InputError, match="bad.vlp:2: .*--one"):
        solve(path)


@pytest.mark.parametrize("arguments, message", [
    ({}, "A: give either"),
    ({"A": [[1]], "b": [1], "rays": [[1]]}, "vertices: give either"),
    ({"vertices": []}, "dimension: "),
    ({"vertices": [[0, 0]], "rays": [[1]]}, "rays: it has 1 coordinates, and vertices has 2"),
    ({"A": [[1, 0]], "b": [1], "names": ["u"]}, "names: it has 1 coordinates"),
    ({"A": [[1, 0]]}, "b: it is missing"),
    ({"vertices": [[0]], "dimension": 1.5}, "dimension: "),
])
def test_a_bad_polyhedron_is_refused_at_once(arguments, message):
    with pytest.raises(exactvlp.InputError, match="^" + message):
        Polyhedron(**arguments)


@pytest.mark.parametrize("keep, message", [([2], "index 2"), ([-1], "from 0"), ([], "empty"), (["z"], '"z"')])
def test_a_bad_selection(diet, keep, message):
    with pytest.raises(exactvlp.InputError, match="^keep: .*" + message):
        exactvlp.project(**diet, keep=keep)
