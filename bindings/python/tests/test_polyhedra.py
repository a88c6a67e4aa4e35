import base64
import itertools
import math
import pickle
import random
from fractions import Fraction as F
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import exactvlp
from exactvlp import Polyhedron

TRIANGLE = Polyhedron(vertices=[(0, 0), (1, 0), (0, 1)])
SQUARE = Polyhedron(A=[[1, 0], [-1, 0], [0, 1], [0, -1]], b=[1, 1, 1, 1])
EMPTY = Polyhedron(vertices=[], dimension=2)
QUADRANT = Polyhedron(rays=[(1, 0), (0, 1)])


def test_both_descriptions():
    assert (SQUARE.status, SQUARE.vertices, SQUARE.rays) == ("solved", [(-1, -1), (-1, 1), (1, -1), (1, 1)], [])
    assert sorted(zip(TRIANGLE.A, TRIANGLE.b)) == [((-1, 0), 0), ((0, -1), 0), ((1, 1), 1)]
    assert Polyhedron(A=[], b=[], dimension=2).lines == [(1, 0), (0, 1)]
    assert (EMPTY.status, EMPTY.vertices) == ("infeasible", [])
    for p in (TRIANGLE, EMPTY, QUADRANT, Polyhedron(vertices={(1, 2, 3)}, lines=[(1, 1, 0)])):
        assert Polyhedron(p.A, p.b, A_eq=p.A_eq, b_eq=p.b_eq) == p
    assert Polyhedron(inequalities=QUADRANT.inequalities, equations=[(-2, 1, 0)]).vertices == [(2, 0)]


@pytest.mark.parametrize("expression, vertices", [
    (lambda: TRIANGLE + SQUARE, [(-1, -1), (-1, 2), (1, 2), (2, -1), (2, 1)]),
    (lambda: TRIANGLE + SQUARE - SQUARE, [(0, 0), (0, 1), (1, 0)]),
    (lambda: sum([TRIANGLE] * 3), [(0, 0), (0, 3), (3, 0)]),
    (lambda: (1, 0.5) + TRIANGLE - [0, 1], [(1, F(-1, 2)), (1, F(1, 2)), (2, F(-1, 2))]),
    (lambda: (1, 1) - TRIANGLE, [(0, 1), (1, 0), (1, 1)]),
    (lambda: SQUARE & QUADRANT, [(0, 0), (0, 1), (1, 0), (1, 1)]),
    (lambda: TRIANGLE | -TRIANGLE, [(-1, 0), (0, -1), (0, 1), (1, 0)]),
    (lambda: TRIANGLE * Polyhedron(vertices=[[7]]), [(0, 0, 7), (0, 1, 7), (1, 0, 7)]),
    (lambda: F(1, 2) * TRIANGLE * 3 / 0.5, [(0, 0), (0, 3), (3, 0)]),
    (lambda: [[1, 2]] @ SQUARE, [(-3,), (3,)]),
    (lambda: SQUARE @ [[1], [2]], [(F(-1, 2),), (F(1, 2),)]),
    (lambda: TRIANGLE.image([[0, -1], [1, 0]], offset=[1, 0]), [(0, 0), (1, 0), (1, 1)]),
    (lambda: SQUARE.polar(), [(-1, 0), (0, -1), (0, 1), (1, 0)]),
    (lambda: (SQUARE + (0, 5)).project([1]), [(4,), (6,)]),
    (lambda: TRIANGLE.hull((1, 1), (2, 2)), [(0, 0), (0, 1), (1, 0), (2, 2)]),
])
def test_the_calculus(expression, vertices):
    assert expression().vertices == vertices


def test_cones():
    assert TRIANGLE.conic_hull() == QUADRANT == (SQUARE + QUADRANT).recession_cone()


def test_an_empty_result_keeps_its_dimension():
    nothing = SQUARE & (SQUARE + (5, 5))
    assert nothing == EMPTY and nothing.is_empty() and nothing <= TRIANGLE
    assert nothing.polar().lines == [(1, 0), (0, 1)]
    results = [nothing * SQUARE, [[1, 1]] @ nothing, nothing @ [[1, 0, 0], [0, 1, 0]], nothing.project([0])]
    assert [result.dimension for result in results] == [4, 1, 3, 1]


def test_arrays_on_the_left_of_an_operator():
    np, sparse = pytest.importorskip("numpy"), pytest.importorskip("scipy.sparse")
    assert np.diag([2, 2]) @ SQUARE == sparse.csr_array(2 * np.eye(2)) @ SQUARE == np.float32(2) * SQUARE == SQUARE * 2
    assert np.array([1, 2]) + TRIANGLE == TRIANGLE + (1, 2)
    assert np.array([0.5, 0.5]) in TRIANGLE


def test_containment():
    assert TRIANGLE <= SQUARE and TRIANGLE < SQUARE and SQUARE > TRIANGLE and SQUARE >= SQUARE
    assert not (SQUARE <= TRIANGLE or SQUARE < SQUARE or SQUARE > SQUARE or TRIANGLE >= SQUARE or SQUARE == TRIANGLE)
    assert SQUARE != Polyhedron(vertices=[[0]]) and SQUARE != "square"
    assert (0.9, 0.1) in TRIANGLE and (0.9, F(1, 10) + F(1, 10**50)) not in TRIANGLE
    no = TRIANGLE.contains(SQUARE)
    assert not no and no.point in SQUARE
    assert no.inequality[0] + sum(a * y for a, y in zip(no.inequality[1:], no.point)) < 0


def test_operands_must_fit():
    for bad, argument in [
        (lambda: (1, 2, 3) in SQUARE, "other"), (lambda: SQUARE + Polyhedron(vertices=[[0]]), "other"),
        (lambda: [[1, 2, 3]] @ SQUARE, "matrix"), (lambda: SQUARE.support([1]), "direction"),
        (lambda: SQUARE.image([[1, 2]], [1, 2]), "offset"), (lambda: SQUARE * math.nan, "factor"),
    ]:
        with pytest.raises(exactvlp.InputError) as caught:
            bad()
        assert caught.value.argument == argument
    for bad in (lambda: SQUARE + 1, lambda: 1 + SQUARE, lambda: SQUARE & (0, 0), lambda: SQUARE < 1):
        with pytest.raises(TypeError):
            bad()


def test_questions_need_no_enumeration():
    n = 40
    rows = [[sign * (i == j) for j in range(n)] for i in range(n) for sign in (1, -1)]
    cube = Polyhedron(rows + [[1] * n], [1] * 2 * n + [n])
    assert [1] * n in cube and cube.is_bounded() and not cube.is_empty()
    assert cube.support(range(1, n + 1)) == (n * (n + 1) // 2, (1,) * n, None)
    assert cube.ball() == (1, (0,) * n, None)
    assert cube.redundant() == ([2 * n], [], False)
    assert repr(cube) == "<Polyhedron in 40 coordinates>"
    assert "40 coordinates" in cube._repr_html_()  # it gives up on the 2^40 vertices


def test_unbounded_and_empty_answers():
    assert QUADRANT.support((1, -1)).value is None and QUADRANT.ball(1).radius is None
    assert EMPTY.support((1, 0)) is None and EMPTY.describe().affine_dimension == -1


def test_a_stopped_question_raises(cases):
    with pytest.raises(exactvlp.Stopped):
        exactvlp.describe(cases / "paper-example-10.vlp", time_limit=1e-9)


def test_structure():
    assert (TRIANGLE.volume, TRIANGLE.centroid, QUADRANT.volume, EMPTY.volume) == (F(1, 2), (F(1, 3),) * 2, math.inf, 0)
    source = random.Random(3)
    p = exactvlp.convert([[source.randint(-9, 9) for _ in range(3)] for _ in range(15)])
    on = [
        [k for k, (b, *a) in enumerate(p.inequalities) if b + sum(x * y for x, y in zip(a, v)) == 0]
        for v in p.vertices
    ]
    assert p.incidence == on
    for i, j in itertools.permutations(range(len(on)), 2):
        assert (j in p.adjacency[i]) == (len({*on[i]} & {*on[j]}) == 2)


@pytest.mark.parametrize("extension", ["json", "json.gz", "ine", "ext", "csv"])
def test_a_saved_set_is_read_again(tmp_path, extension):
    for p in (TRIANGLE, TRIANGLE + QUADRANT, EMPTY, EMPTY + SQUARE):
        if p.vertices or extension != "csv":
            p.save(tmp_path / f"set.{extension}")
            assert exactvlp.contains(tmp_path / f"set.{extension}", p, equal=True)
    assert len(list(tmp_path.iterdir())) == 1


def test_a_saved_result_keeps_its_solution(tmp_path):
    result = exactvlp.solve([[7]], bounds=(3, 4), solution=True)
    result.save(tmp_path / "result.csv")
    assert (tmp_path / "result.csv").read_text().splitlines()[-1] == "point,,,3"


def test_values_can_be_pickled(diet):
    result = pickle.loads(pickle.dumps(exactvlp.solve(**diet, certificate=True)))
    assert result.verify() and len(result.vertices) == 3
    with pytest.raises(exactvlp.InputError) as caught:
        Polyhedron(A=[[1]])
    assert pickle.loads(pickle.dumps(caught.value)).argument == "b"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = {}, []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags[tag] = dict(attrs)

    def handle_data(self, data):
        self.texts.append(data)


def test_names_stay_text_in_a_notebook(diet):
    names = ["<script>alert(1)</script>", '"><b>&amp;']
    for p in (exactvlp.solve(**diet, names=names), Polyhedron(vertices=TRIANGLE.vertices, names=names)):
        page = Page(p._repr_html_())
        assert not {"script", "b"} & page.tags.keys() and {*names} <= {*page.texts}
        assert base64.b64decode(page.tags["img"]["src"].partition(",")[2]).decode() == p._repr_svg_()
        picture = ElementTree.fromstring(p._repr_svg_())
        assert picture.tag.endswith("svg") and not any(node.tag.endswith("script") for node in picture.iter())
        assert names[1] in "".join(picture.itertext())
    turning = Polyhedron(vertices=[(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], names=[*names, "z"]).plot(format="html")
    assert Page(turning._repr_html_()).tags.keys() == {"iframe"}


def test_what_cannot_be_drawn_still_shows(cases):
    stopped = exactvlp.solve(cases / "paper-example-10-molp.vlp", time_limit=1e-9)
    for p, word in ((EMPTY, "infeasible"), (SQUARE * SQUARE, "and 4 more"), (stopped, "stopped")):
        assert p._repr_svg_() is None and word in p._repr_html_()


def test_pictures(tmp_path, diet):
    result = exactvlp.solve(**diet)
    assert result.plot().content == exactvlp.plot(exactvlp.Problem(**diet)).content
    assert result.plot(tmp_path / "a.png")._repr_png_() == (tmp_path / "a.png").read_bytes()
    assert (SQUARE * SQUARE).plot(keep=[0, 1, 3], view=(30, 20), format="pdf").content.startswith(b"%PDF")
    assert exactvlp.solve(**diet, eps=1)._repr_svg_()
    corners = exactvlp.solve([[1, 0, 0], [0, 1, 0], [0, 0, 1]], A_ub=[[-1, -1, -1]], b_ub=[-1])
    assert corners.plot(weights=True).content != corners.plot().content
