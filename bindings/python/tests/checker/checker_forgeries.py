"""Certificates with one fault each, and files that must be refused.

A semicolon stands for the end of a line. The claim beside each forgery is
the one that the specification says it breaks.
"""
from checker_pair import Case

SEGMENT = "p vlp min 0 1 0 1 1;o 1 1 1;j 1 d 0 1;e"
ROW = "p vlp min 1 1 1 1 1;a 1 1 1;o 1 1 1;i 1 d 0 1;j 1 d 0 1;e"
HALF_LINE = "p vlp min 0 1 0 1 1;o 1 1 1;j 1 l 0;e"
LINE = "p vlp min 0 1 0 1 1;o 1 1 1;j 1 f;e"
STRIP = "p vlp min 0 2 0 1 1;o 1 1 1;j 1 d 0 1;j 2 f;e"
FIXED = "p vlp min 0 1 0 1 1;o 1 1 1;j 1 s 0;e"
INE = "H-representation;linearity 1 2;begin;2 2 integer;1 1;0 1;end"
EXT = "V-representation;begin;2 2 integer;1 0;0 1;end"
JSON = ('{"sense": "min", "variables": [{"name": "x", "lower": 0}],'
        ' "objectives": [{"coefficients": [1]}], "cone": {"generators": [[1]]}}')
AXIS = "p vlp min 0 1 0 2 1;o 1 1 1;j 1 f;e"
CORNER = "p vlp min 1 2 2 2 2;a 1 1 1;a 1 2 1;o 1 1 1;o 2 2 1;i 1 l 1;j 1 l 0;j 2 l 0;e"
BY_ROWS = "H-representation;begin;3 2 integer;1 1;1 -1;2 1;end"  # [-1, 1], as is the next
BY_POINTS = "V-representation;begin;3 2 integer;1 -1;1 1;1 0;end"

# True certificates, from the status on.
SOLVED = "solved;image 1;vertex 0;ray 1;inequality 0 1;point 1;multipliers"
SHIFT = ("approximate;image 1;vertex 1;ray 1;inequality -1 1;eps 1;shift 1;"
         "outer 1;vertex 0;ray 1;inequality 0 1;point 1 1:1;multipliers")
NORM = SHIFT.replace("shift 1", "norm max") + ";nearest 1:1"
WHOLE = ("solved;projection;image 1;vertex 0;line 1;point 1;"
         "direction 1:1;direction 1:-1")
DESCENT = ("no_solution;image 1;vertex 0;line 1;point 1;direction 1:-1;"
           "descent 1:-1")
POINT = ("solved;projection;image 1;vertex 0;equation 0 1;point 1;"
         "multipliers;multipliers")
MIRROR = "group 2;map 0 -1;vertex_orbit 2 -1;inequality_orbit 2 1 1"
BOTH_SIDES = ("solved;image 1;vertex -1;vertex 1;inequality 1 -1;inequality 1 1;point 1 1:-1;point 2 1:1;"
              f"multipliers;multipliers;{MIRROR}")
ONE_VERTEX = ("solved;image 1;vertex -1;inequality 1 -1;inequality 1 1;point 1 1:-1;multipliers;multipliers;"
              f"{MIRROR};walk;combination 1:1 3:1")
ONE_FACET = ("solved;image 1;vertex -1;vertex 1;inequality 1 1;point 1 1:1;point 2 1:0 2:1;multipliers 1:-1;"
             f"replay generators;{MIRROR};walk;combination 1:1 2:1")
RELABELLED = ("solved;image 2;vertex 0 1;ray 0 1;inequality -1 1 1;inequality 0 0 1;inequality 0 1 0;point 1 2:1;"
              "multipliers 1:1;multipliers;multipliers;group 2;map 0 0 1 0 1 0;vertex_orbit 2 0 1;ray_orbit 2 0 1;"
              "inequality_orbit 1 -1 1 1;inequality_orbit 2 0 0 1;walk;relabelling 2 1")


def edited(text, *changes):
    for old, new in zip(changes[::2], changes[1::2]):
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def forge(problem, body, *changes):
    """The case, edited. Its digest is still to be stamped."""
    text = f"exactvlp certificate 3;digest sha256:{'0' * 64};status {body};end;"
    return Case((problem + ";").replace(";", "\n"),
                edited(text, *changes).replace(";", "\n"))


SYMMETRIC = {"both-sides": forge(BY_ROWS, BOTH_SIDES), "one-vertex": forge(BY_ROWS, ONE_VERTEX),
             "one-facet": forge(BY_POINTS, ONE_FACET), "relabelled": forge(CORNER, RELABELLED)}

GENUINE = [forge(SEGMENT, SOLVED), forge(ROW, SOLVED), forge(STRIP, SOLVED),
           forge(HALF_LINE, SOLVED), forge(JSON, SOLVED), forge(INE, POINT),
           forge(SEGMENT, SHIFT), forge(SEGMENT, NORM), forge(LINE, WHOLE),
           forge(LINE, DESCENT), forge(FIXED, POINT), forge(SEGMENT, SOLVED + ";walk"),
           forge(SEGMENT, SHIFT, "point 1 1:1", "named_point 1 ?+"),
           forge(edited(JSON, "[1]}]", '[2], "offset": -3}]'), SHIFT, "point 1 1:1", "named_point 1 ?+",
                 "vertex 0", "vertex -3", "inequality 0", "inequality 3", "eps 1", "eps 4"),
           *SYMMETRIC.values()]

FORGERIES = [(claim, forge(*parts)) for claim, cases in {
    "premises": [
        (SEGMENT, SOLVED, "image", "projection 2;image"),
        (SEGMENT, SOLVED, "image", "projection x2;image"),
        (SEGMENT, "infeasible;projection 1 01"),
        (SEGMENT, SOLVED, "solved", "approximate"),
        (SEGMENT, SOLVED, "solved", "infeasible"),
        (SEGMENT, SHIFT, "approximate", "solved"),
        (SEGMENT, "solved"),
        (SEGMENT, SOLVED + ";farkas 1:0"),
        (SEGMENT, SOLVED + ";descent 2:0"),
        (SEGMENT, "solved;image 2;vertex 0 0;point 1"),
        (SEGMENT, SHIFT, "outer 1;vertex 0", "outer 1"),
        (SEGMENT, SHIFT, "shift 1", "shift 1 1"),
        (SEGMENT, NORM, ";nearest 1:1", ""),
        (SEGMENT, NORM, "nearest 1:1", "nearest 1:1 3:0"),
        (SEGMENT, SOLVED, "point 1", "point 2"),
        (SEGMENT, SOLVED, "point 1", "point 1 2:0"),
        (SEGMENT, SOLVED, "point 1", "named_point 1 l."),
        (SEGMENT, SOLVED, "point 1", "named_point 1 +"),
        (SEGMENT, SOLVED, "multipliers", "multipliers 1:0"),
        (SEGMENT, SOLVED, ";multipliers", ""),
        (SEGMENT, SOLVED + ";replay generators;order 1 1"),
        (SEGMENT, SOLVED, "point 1", "named_point 1 l++"),
        (SEGMENT, SOLVED, "multipliers", "named_multipliers .+"),
        (SEGMENT, SHIFT + ";walk"),
        (SEGMENT, SHIFT + ";group 1"),
        (CORNER, RELABELLED + ";relabelling 2 1"),
        (BY_ROWS, ONE_VERTEX, "1:1 3:1", "1:1 3:1 4:0"),
    ],
    "symmetry": [
        (LINE, WHOLE + ";group 1;map 0 0;vertex_orbit 1 0"),
        (AXIS, "solved;projection;image 2;vertex 0 0;line 1 0;equation 0 0 1;point 1;direction 1:1;direction 1:-1;"
         "multipliers;multipliers;group 1;map 0 0 1 0 1 0;vertex_orbit 1 0 0"),
        (BY_ROWS, BOTH_SIDES, "map 0 -1", "map 0 -2"),
        (CORNER, RELABELLED + " 1"),
        (CORNER, RELABELLED, "relabelling 2 1", "relabelling 1 2"),
        (CORNER, RELABELLED, ";relabelling 2 1", ""),
        (edited(CORNER, "2 2 2;", "2 2 2 cone 1 1;k 1 1 1;"), RELABELLED),
        (edited(CORNER, "j 2 l 0", "j 2 d 0 5"), RELABELLED),
        (edited(SEGMENT, "o 1 1 1", "o 1 1 2", "d 0", "d -1"), ONE_VERTEX,
         "image", "projection;image", ";combination 1:1 3:1", ""),
        ("p vlp min 1 2 2 1 2;a 1 1 1;a 1 2 1;o 1 1 -1;o 1 2 1;i 1 d 1 2;j 1 l 0;j 2 l 0;e", ONE_FACET,
         "image", "projection;image", ";combination 1:1 2:1", ""),
        (BY_ROWS, ONE_VERTEX, ";combination 1:1 3:1", ""),
        (BY_ROWS, ONE_VERTEX, "1:1 3:1", "1:3 2:-1"),
        (BY_ROWS, ONE_VERTEX, "1:1 3:1", "1:1"),
        # The listed vertex or facet is true, and its mirror image is not.
        (edited(BY_ROWS, "2 1;", "1 -2;"), ONE_VERTEX, "1:1 3:1", "1:-1 2:2"),
        (edited(BY_POINTS, "1 0;", "1 2;"), ONE_FACET, "1:1 2:1", "1:-1 2:3"),
    ],
    "orbits": [
        (BY_ROWS, ONE_VERTEX, "vertex_orbit 2 -1", "vertex_orbit 2 1"),
        (BY_ROWS, BOTH_SIDES, "vertex_orbit 2", "vertex_orbit 1"),
        (BY_ROWS, BOTH_SIDES, "vertex_orbit", "vertex_orbit 2 1;vertex_orbit"),
        (BY_ROWS, BOTH_SIDES, "vertex_orbit 2 -1;", ""),
        (BY_ROWS, BOTH_SIDES, "group 2", "group 4"),
    ],
    "feasibility": [
        (SEGMENT, SOLVED, "point 1;", ""),
        (SEGMENT, SOLVED, "point 1", "point 1 1:1"),
        (SEGMENT, SHIFT, "vertex 1", "vertex -1", "1:1", "1:-1"),
        (SEGMENT, SHIFT, "vertex 1", "vertex 2", "1:1", "1:2"),
        (SEGMENT, SHIFT, "multipliers", "direction 1:1;multipliers"),
        (SEGMENT, SHIFT, "multipliers", "direction 1:0;multipliers"),
        (STRIP, SOLVED, "image", "projection;image",
         "multipliers", "direction 2:1;multipliers"),
        (ROW, SOLVED, "point 1", "named_point 1 lu"),
        (ROW, SOLVED, "point 1", "named_point 1 ?."),
        (HALF_LINE, SOLVED, "point 1", "named_point 1 u"),
        (SEGMENT, SOLVED, "point 1", "named_point 1 u+"),
        (STRIP, SOLVED, "point 1", "named_point 1 ??+"),
    ],
    "validity": [
        (LINE, SOLVED),
        (SEGMENT, SOLVED, "vertex 0", "vertex 1", "y 0", "y -1",
         "point 1", "point 1 1:1"),
        (FIXED, POINT, "projection;", ""),
        (SEGMENT, POINT),
        (ROW, SOLVED, "multipliers", "named_multipliers .?"),
        (ROW, SOLVED, "multipliers", "named_multipliers 00"),
    ],
    "equivalence": [
        (SEGMENT, SOLVED, "ray 1", "ray 1;ray -1"),
        (SEGMENT, SOLVED, "ray 1", "line 1"),
        (SEGMENT, SOLVED, "ray 1;", ""),
        (SEGMENT, SOLVED + ";replay generators", "y 0 1", "y 1 1"),
        (LINE, "solved;projection;image 1;vertex 0;point 1"),
        (LINE, "solved;projection;image 1;vertex 0;point 1;replay generators"),
        (SEGMENT, SHIFT, "vertex 0", "vertex 1"),
        (CORNER, RELABELLED, "ray 0 1;", ""),
        # The images of this false ray never end.
        (edited(CORNER, "i 1 l 1", "i 1 f"), "solved;projection;image 2;vertex 0 0;ray 1 1;inequality 0 0 1;"
         "inequality 0 1 0;point 1;multipliers;multipliers;group 1;map 0 2 0 0 0 1;walk"),
    ],
    "infimizer": [
        (SEGMENT, SOLVED, "image", "projection;image"),
        (LINE, WHOLE, ";direction 1:-1", ""),
        (LINE, WHOLE, ";direction 1:1;direction 1:-1", ""),
    ],
    "minimality": [
        (LINE, DESCENT, "no_solution", "solved"),
        (HALF_LINE, SOLVED, "multipliers", "direction 1:1;multipliers"),
    ],
    "irredundancy": [
        (SEGMENT, SOLVED, "ray 1", "ray 1;ray 2"),
        (SEGMENT, SOLVED, "ray 1", "ray 1;ray 0"),
        (SEGMENT, SOLVED, "ray 1", "ray 1;ray 2", "point 1;", ""),
        (SEGMENT, SOLVED + ";multipliers", "y 0 1", "y 0 1;inequality 1 0"),
        (SEGMENT, SOLVED, "point 1", "point 1;point 1"),
        (FIXED, POINT + ";multipliers", "equation", "inequality 0 1;equation"),
        (FIXED, POINT + ";multipliers;multipliers",
         "equation", "equation 0 2;equation"),
        (LINE, WHOLE, "line 1", "line 1;line 2"),
        (LINE, WHOLE + ";direction 1:2"),
        (HALF_LINE, SOLVED, "image", "projection;image",
         "multipliers", "direction 1:1;direction 1:2;multipliers"),
    ],
    "no_solution": [
        (LINE, DESCENT, ";descent 1:-1", ""),
        (LINE, DESCENT, "descent 1:-1", "descent 1:1"),
        (STRIP, SOLVED + ";descent 2:1", "solved", "no_solution"),
        (SEGMENT, SOLVED + ";descent 1:-1", "solved", "no_solution"),
    ],
    "approximation": [
        (SEGMENT, SHIFT, "eps 1", "eps 1/2"),
        (SEGMENT, SHIFT, "vertex 1", "vertex 0", "y -1", "y 0", " 1:1", "",
         "eps 1;shift 1", "eps -1;shift 0"),
        (SEGMENT, SHIFT, "vertex 1", "vertex 0", "y -1", "y 0", " 1:1", "",
         "eps 1;shift 1", "eps 0;shift -1"),
        (LINE, "approximate;image 1;vertex 0;ray 1;inequality 0 1;eps 1;"
         "shift 1;outer 1;vertex 0;line 1;point 1"),
        (SEGMENT, SHIFT, "image", "projection;image", "eps 1;shift 1",
         "eps 1;norm max", ";end", ";nearest 1:1;end"),
        (SEGMENT, NORM, "eps 1", "eps 1/2"),
        (SEGMENT, NORM, "eps 1", "eps 0", "nearest 1:1", "nearest 1:1 2:-1"),
        (SEGMENT, NORM, "nearest 1:1", "nearest 1:1/2"),
    ],
    "infeasibility": [
        (SEGMENT, "infeasible"),
        (ROW, "infeasible;farkas 1:1"),
    ],
}.items() for parts in cases]

# Certificates that break the format, or that are of a later version.
MALFORMED = [forge(SEGMENT, SOLVED, *changes) for changes in [
    ("exactvlp", "inexact"), ("certificate 3", "certificate 4"),
    ("solved", "symmetric"), ("solved", "solved solved"),
    ("sha256", "md5"), ("image", "relax 1;image"),
    ("image", "fractions;relax;image"), ("image 1", "image 0"),
    ("certificate 3", "certificate 2", ";end", ";walk;end"),
    (";end", ";group 0;end"), (";end", ";map 0 1;end"), (";end", ";walk;facet 2 0 1;end"),
    (";end", ";walk;skipped 1 0 1;remainder 1;end"), (";end", ";group 1;map 0 1 0;end"),
    (";end", ";walk;facet 1 0;end"), (";end", ";walk;skipped 1 0 1;facet 2 0 1;end"),
    (";end", ";walk" + "".join(f";facet {level} 0 1" for level in range(1, 7)) + ";end"),
    ("certificate 3", "certificate 1", "image", "projection x1;image"),
    ("certificate 3", "certificate 1", "point 1", "named_point 1 l"),
    ("vertex 0", "vertex 0 0"), ("vertex 0", "vertex 0.0"),
    ("vertex 0", "vertex +0"), ("vertex 0", "vertex 0/0"),
    ("vertex 0", "vertex 0/-1"), ("vertex 0", "vertex 0_0"),
    ("vertex 0", "vertex \u0660"), ("vertex 0", "vertex\u00a00"),
    ("vertex 0", "vertex 0 # a remark"), ("ray 1", "ray 1;# \x1b[1A"),
    ("point 1", "point"), ("point 1", "point 1 1:1 1:0"),
    ("point 1", "point 1 0:0"), ("point 1", "point 2147483647"),
    ("point 1", "named_point 1 L"), ("point 1", "named_point 1 l l"),
    (";end", ""), (";end", ";end;end"), (";end", ";order;end"),
    (";end", ";piece 1;end"), (";end", ";replay outer;end"),
]]

# Problems that both checkers refuse.
BAD_PROBLEMS = [forge(edited(*parts), SOLVED) for parts in [
    (ROW, "min", "mid"), (ROW, "a 1 1 1", "a 1 1 1;a 1 1 2"),
    (ROW, "a 1 1 1", "a 1 2 1"), (ROW, "a 1 1 1", "a 1 1 nan"),
    (ROW, "i 1 d 0 1", "i 1 d 0"), (ROW, "i 1 d 0 1", "i 1 f;i 1 d 0 1"),
    (ROW, ";e", ""), (ROW, ";e", ";z"),
    (INE, "1 2;", "2 2;"), (INE, "1 2;", "1 3;"), (INE, ";end", ""),
    (INE, "integer", "complex"), (INE, "0 1;", ""),
    (JSON, '"min"', '"mid"'), (JSON, '"min"', '"min", "sense": "max"'),
    (JSON, '"lower"', '"low"'), (JSON, "[1]}]", "[1, 1]}]"),
    (JSON, '"lower": 0', '"lower": 0, "equals": 1'), (JSON, "0}", "true}"),
    (JSON, "0}", "NaN}"), (JSON, "}}", "}"), (JSON, "[1]}]", '{"y": 1}}]'),
    (JSON, "0}", '0}, {"name": "x"}', "[1]}]", '{"x": 1}}]'),
    (JSON, '{"coefficients": [1]}', "", "[[1]]", "[]"),
    (JSON, "[[1]]", '[[1]], "inequalities": [[1]]'),
    (JSON, '"min"', '["min"]', "[1]}]", '[1], "sense": "max"}]'),
    (JSON, '"min"', "[]"),
    (JSON, "[1]}]", '[1], "sense": "mid"}]'),
    (JSON, "[1]}]", '[1]}, {"coefficients": [1], "sense": "max"}]', "[[1]]", "[[1, 0]]"),
]]

# Problems that the Go checker may read, and the Python checker does not.
BEYOND = [forge(problem, SOLVED) for problem in [
    "Minimize;x;Subject To;x >= 0;End", ROW + ";a 1 1 2",
    '{"P": [[1]], "bounds": [0, 1]}', "nonnegative;" + INE, EXT + ";hull",
    "linearity 1 1;" + EXT, edited(ROW, "d 0 1", "d 0 inf"),
]]
