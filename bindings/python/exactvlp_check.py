#!/usr/bin/env python3
"""Check a certificate of exactvlp, with none of exactvlp's code.

    python3 exactvlp_check.py PROBLEM CERTIFICATE

PROBLEM is a .vlp, .ine or .ext file, or JSON as `exactvlp export` writes it.
The exit status is 0 if every claim is proved, 1 if one is rejected, 2 for
input that is bad or beyond this checker, 3 if it is stopped, and 4 for a
fault of its own.

The specification, certificate.md, states each check and why it is sound.
Each `require` below is one of those checks, in a function named after its
claim. Indices count from 0 here, and from 1 in files and messages. In the
image's space a point y is (1, y), a direction is (0, y), and the row (b, a)
means b + a.y >= 0. A walk is not followed: its two descriptions are compared
by one enumeration, after each orbit has been listed in full.
"""
import gzip
import hashlib
import json
import re
import sys
import traceback
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from math import gcd, isqrt, lcm
from operator import mul
from typing import Callable, Optional, TypeVar, Union

Vector = tuple[int, ...]  # stands for its positive multiples
Dense = list[Fraction]
Sparse = dict[int, Fraction]
Bounds = tuple[Optional[Fraction], Optional[Fraction]]  # None is infinite
Witness = Union[Sparse, str]  # spelled out, or named by a pattern
Move = Callable[[Vector], Vector]
T = TypeVar("T")
ZERO, ONE = Fraction(0), Fraction(1)
MAX_BYTES = 2**30
MAX_ORBIT = 10**7  # numbers in the list of one orbit, or of the group


class BadInput(Exception):
    """A file is malformed, or beyond this checker."""


class Rejected(Exception):
    """A claim is false, or its witness does not prove it."""


class Undecided(Exception):
    """A claim rests on one that is not proved."""


def expect(condition: object, cause: str) -> None:
    if not condition:
        raise BadInput(cause)


def require(condition: object, cause: str) -> None:
    if not condition:
        raise Rejected(cause)


# Linear algebra, in integers

def dot(u: Vector, v: Vector) -> int:
    return sum(map(mul, u, v))


def negative(v: Vector) -> Vector:
    return tuple(-a for a in v)


def unit(k: int, size: int) -> Vector:
    return tuple(int(i == k) for i in range(size))


def primitive(v: Sequence[Union[int, Fraction]]) -> Vector:
    """Scale v by a positive factor to integers without a common divisor."""
    scale = lcm(*(a.denominator for a in v))
    whole = [a.numerator * (scale // a.denominator) for a in v]
    divisor = gcd(*whole) or 1
    return tuple(a // divisor for a in whole)


def meet(u: Vector, at_u: int, v: Vector, at_v: int) -> Vector:
    """Add to v the multiple of u that makes a form 0, given at_u > 0."""
    return primitive([at_u * b - at_v * a for a, b in zip(u, v)])


def weighted_sum(weights: Sparse, vectors: list[Dense]) -> Dense:
    return [sum((a * vectors[k][j] for k, a in weights.items()), ZERO) for j in range(len(vectors[0]))]


def bits(mask: int) -> Iterator[int]:
    while mask:
        k = mask.bit_length() - 1
        mask ^= 1 << k
        yield k


def common(masks: Sequence[int], chosen: int, everything: int) -> int:
    """Intersect the masks whose numbers are the bits of chosen."""
    for k in bits(chosen):
        everything &= masks[k]
    return everything


class Span:
    """A linear subspace, held as a basis in echelon form."""

    def __init__(self, vectors: Iterable[Vector]) -> None:
        self.basis: list[tuple[int, Vector]] = []
        for v in map(self.reduce, vectors):
            if any(v):
                k = next(k for k, a in enumerate(v) if a)
                self.basis.append((k, v if v[k] > 0 else negative(v)))

    def reduce(self, v: Vector) -> Vector:
        """The normal form of a primitive v, modulo the subspace."""
        for k, u in self.basis:
            v = meet(u, u[k], v, v[k])
        return v

    def __contains__(self, v: Vector) -> bool:
        return not any(self.reduce(v))


class Matrix:
    """Sparse vectors, also held as integers over one denominator."""

    def __init__(self, vectors: list[Sparse]) -> None:
        self.vectors = vectors
        self.scale = lcm(*{a.denominator for v in vectors for a in v.values()})
        self.whole = [[(j, int(a * self.scale)) for j, a in v.items()] for v in vectors]

    def combine(self, weights: Sparse) -> Sparse:
        """The non-zero entries of the weighted sum of the vectors."""
        scale = lcm(*{w.denominator for w in weights.values()})
        sums: dict[int, int] = {}
        for i, w in weights.items():
            factor = w.numerator * (scale // w.denominator)
            for j, a in self.whole[i]:
                sums[j] = sums.get(j, 0) + factor * a
        scale *= self.scale
        return {j: Fraction(a, scale) for j, a in sums.items() if a}


def solve(equations: list[tuple[Sparse, Fraction]], known: Sparse, unknown: set[int], name: str) -> Sparse:
    """Complete known to the one x with form.x = value in each equation.

    This is Gaussian elimination, shortest row first. Key -1 is the constant.
    """
    rows: list[dict[int, int]] = []
    for form, value in equations:
        part = {j: a for j, a in form.items() if j in unknown}
        part[-1] = sum((form[j] * known[j] for j in form if j in known), -value)
        whole = primitive(list(part.values()))
        rows.append({j: a for j, a in zip(part, whole) if a})
    uses = Counter(j for row in rows for j in row)
    pivots = []
    while rows:
        rows.sort(key=len, reverse=True)
        row = rows.pop()
        k = min(row.keys() - {-1}, key=uses.__getitem__, default=None)
        if k is None:
            require(not row, f"the pattern of {name} has no solution")
            continue
        pivots.append((k, row))
        for i, other in enumerate(rows):
            if k in other:
                keys = row.keys() | other.keys()
                whole = primitive([row[k] * other.get(j, 0) - other[k] * row.get(j, 0) for j in keys])
                rows[i] = {j: a for j, a in zip(keys, whole) if a}
    require(len(pivots) == len(unknown), f"the pattern of {name} has several solutions")
    x = {-1: ONE}
    for k, row in reversed(pivots):
        x[k] = -sum((a * x[j] for j, a in row.items() if j in x), ZERO)
        x[k] /= row[k]
    return {**known, **{k: x[k] for k, _ in pivots}}


def enumerate_cone(rows: list[Vector], equations: list[Vector], size: int) -> tuple[list[Vector], list[Vector]]:
    """The extreme rays and the lines of {v: rows.v >= 0, equations.v = 0}.

    This is the double description method: see Fukuda and Prodon, "Double
    description method revisited", 1996. It starts from the whole space.
    Each row that is independent of those before turns a line into a ray,
    and each such equation removes a line. The other rows then cut the cone.
    """
    lines = [unit(k, size) for k in range(size)]
    rays: list[Vector] = []
    later = []
    for i, row in enumerate(equations + rows):
        line = next((v for v in lines if dot(row, v)), None)
        if line is None:
            later.append(row)
            continue
        lines.remove(line)
        line = line if dot(row, line) > 0 else negative(line)
        lines, rays = ([meet(line, dot(row, line), v, dot(row, v)) for v in vs] for vs in (lines, rays))
        if i >= len(equations):
            rays.append(line)
    return cut(rays, later), lines


def cut(simplex: list[Vector], rows: list[Vector]) -> list[Vector]:
    """The extreme rays of a simplicial cone, cut by each row in turn."""
    rays = dict(enumerate(simplex))
    alive = (1 << len(simplex)) - 1
    # Bit i of rows_of[r], and bit r of rays_of[i]: ray r is tight on row i.
    # The first rows are the simplex's facets, each opposite one of its rays.
    rows_of = {r: alive ^ (1 << r) for r in rays}
    rays_of = list(rows_of.values())
    for row in rows:
        value = {r: sum(map(mul, row, v)) for r, v in rays.items()}
        removed = [r for r, a in value.items() if a < 0]
        if not removed:
            continue
        new = []
        for r in removed:
            # The ends of an edge share at least len(simplex) - 2 rows.
            # sharing[k] holds the rays that share k or more with r.
            sharing = [alive] + [0] * (len(simplex) - 2)
            for i in bits(rows_of[r]):
                for k in range(len(sharing) - 1, 0, -1):
                    sharing[k] |= sharing[k - 1] & rays_of[i]
            for s in (s for s in bits(sharing[-1]) if value[s] > 0):
                both = rows_of[r] & rows_of[s]
                if common(rays_of, both, alive) == (1 << r) | (1 << s):
                    ray = meet(rays[s], value[s], rays[r], value[r])
                    new.append((ray, both))
        for r in removed:
            del rays[r]
            alive ^= 1 << r
            for i in bits(rows_of.pop(r)):
                rays_of[i] ^= 1 << r
        tight = [r for r, a in value.items() if a == 0]
        for ray, both in new:
            r = (~alive & (alive + 1)).bit_length() - 1  # the least free one
            rays[r], rows_of[r] = ray, both
            alive |= 1 << r
            tight.append(r)
            for i in bits(both):
                rays_of[i] |= 1 << r
        for r in tight:
            rows_of[r] |= 1 << len(rays_of)
        rays_of.append(sum(1 << r for r in tight))
    return list(rays.values())


@dataclass
class Cone:
    """Two descriptions, which are equal for K, and claimed so for a set."""

    generators: list[Vector]
    lines: list[Vector]
    rows: list[Vector]
    equations: list[Vector]

    def __contains__(self, v: Vector) -> bool:
        return all(dot(row, v) >= 0 for row in self.rows) and not any(dot(row, v) for row in self.equations)

    @cached_property
    def lineality(self) -> Span:
        return Span(self.lines)

    def dual(self) -> "Cone":
        return Cone(self.rows, self.equations, self.generators, self.lines)

    def tight_rows(self, v: Vector) -> int:
        return sum(1 << i for i, row in enumerate(self.rows) if not dot(row, v))


def orbit(start: Vector, moves: Sequence[Move], key: Callable[[Vector], object] = tuple) -> list[Vector]:
    """The start, and all that the moves make of it: one vector for each key."""
    found, keys = [start], {key(start)}
    for w in (move(v) for v in found for move in moves):
        if key(w) not in keys:
            keys.add(key(w))
            found.append(w)
            expect(len(found) * len(w) <= MAX_ORBIT, "an orbit or a group too large to list is beyond this checker")
    return found


def moved(matrix: Sequence[Vector], flats: Span, v: Vector) -> Vector:
    return flats.reduce(primitive([dot(row, v) for row in matrix]))


def compose(g: Vector, h: Vector) -> Vector:
    return tuple(g[i] for i in h)


# Reading files

class Source:
    """The text of a file, and the number of the line that is being read."""

    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            data = (gzip.open(file) if packed else file).read(MAX_BYTES + 1)
        expect(len(data) <= MAX_BYTES, "a file so long is beyond this checker")
        if data[:2] == b"\xff\xfe" or data[1:2] == b"\0":
            text = data.decode("utf-16-le")
        elif data[:2] == b"\xfe\xff" or data[:1] == b"\0":
            text = data.decode("utf-16-be")
        else:  # A byte that is not UTF-8 is the character of that number.
            text = re.sub("[\udc80-\udcff]", lambda c: chr(ord(c[0]) & 255), data.decode("utf-8", "surrogateescape"))
        self.text, self.line = text.removeprefix("\ufeff"), 0

    def records(self, comment: str) -> Iterator[list[str]]:
        """The words of each line that is neither blank nor a comment."""
        for self.line, line in enumerate(re.split("\r\n?|\n", self.text), 1):
            words = re.findall("[^ \t]+", line)
            if words and not re.fullmatch(comment, words[0]):
                yield words


def read(path: str, reader: Callable[[Source], T]) -> T:
    source = None
    try:
        source = Source(path)
        return reader(source)
    except (BadInput, OSError, EOFError, zlib.error, UnicodeError, json.JSONDecodeError, RecursionError) as error:
        line = f":{source.line}" if source and source.line else ""
        raise BadInput(f"{path}{line}: {error}") from None


def integer(word: str, low: int = 0, high: int = 10**6) -> int:
    expect(re.fullmatch("0*[0-9]{1,10}", word) and low <= int(word) <= high,
           f"{word[:40]!a} is no integer from {low} to {high}")
    return int(word)


def index(word: str, count: int = 2**31 - 2) -> int:
    return integer(word, 1, count) - 1


def number(word: str) -> Fraction:
    if len(word) > 10**6 or not re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", word):
        raise BadInput(f"{word[:40]!a} is no integer or fraction")
    return Fraction(*map(int, word.split("/")))


def decimal(word: str, fractions: bool) -> Fraction:
    """A number of a problem: with fractions, the one that it rounds."""
    if not re.fullmatch(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)" r"([eE][-+]?0*[0-9]{1,4})?", word):
        return number(word)
    x = Fraction(word)
    places = 0
    while fractions and 10**places % x.denominator:
        places += 1
    within = places - max(0, len(str(abs(x * 10**places).numerator)) - 17)
    if within < 8:
        return x
    near = x.limit_denominator(min(10**4, isqrt(10**(within - 8))))
    error = min(abs(x - near), abs(x - Fraction(float(near))))
    return near if 2 * error * 10**places <= 1 else x


@dataclass
class Problem:
    sense: str
    objectives: list[Sparse]  # P
    offset: Dense
    rows: list[Sparse]  # B
    row_bounds: list[Bounds]
    column_bounds: list[Bounds]
    cone: str = "generators"  # or "inequalities", or "orthant"
    vectors: list[Sparse] = field(default_factory=list)

    def digest(self) -> str:
        def entries(v: Sparse) -> str:
            return "".join(f" {j + 1}:{v[j]}" for j in sorted(v) if v[j])

        def ends(bounds: Bounds) -> str:
            return " ".join(infinite if a is None else str(a) for a, infinite in zip(bounds, ("-inf", "inf")))

        lines = [f"{self.sense} {len(self.objectives)} {len(self.rows)} {len(self.column_bounds)}",
                 *("objective" + entries(v) for v in self.objectives),
                 "offset" + entries(dict(enumerate(self.offset))),
                 *(f"row {ends(bounds)}{entries(v)}" for v, bounds in zip(self.rows, self.row_bounds)),
                 *("column " + ends(bounds) for bounds in self.column_bounds),
                 self.cone, *("vector" + entries(v) for v in self.vectors), ""]
        return "sha256:" + hashlib.sha256("\n".join(lines).encode()).hexdigest()


def read_problem(source: Source, fractions: bool) -> Problem:
    def value(word: object) -> Fraction:
        return decimal(typed(word, str), fractions)

    try:
        if source.text.lstrip().startswith("{"):
            return read_json(source.text, value)
        if next(source.records("c|#.*"), [])[:2] == ["p", "vlp"]:
            return read_vlp(source.records("c|#.*"), value)
        if ["begin"] in source.records("[*#%].*"):
            return read_polyhedron(source.records("[*#%].*"), value)
        source.line = 0
        raise BadInput("this format is beyond this checker")
    except BadInput as error:
        raise BadInput(f"{error}. If exactvlp reads the file, give the output"
                       " of `exactvlp export FILE --format json`") from None


def read_vlp(records: Iterator[list[str]], value: Callable[[object], Fraction]) -> Problem:
    head = next(records)
    expect(re.fullmatch(r"p vlp m(in|ax)( \d+){5}( (dual)?cone \d+ \d+)?", " ".join(head)), "the p line is malformed")
    m, n, q = integer(head[3]), integer(head[4]), integer(head[6], 1, 2000)
    kind, count = head[8:10] or ("", "0")
    shapes = {"a": (m, n), "o": (q, n), "k": (q, integer(count))}
    matrices: dict[str, list[Sparse]] = {key: [{} for _ in range(shapes[key][0])] for key in shapes}
    bounds: dict[str, dict[int, Bounds]] = {"i": {}, "j": {}}
    for key, *words in records:
        if key in shapes and len(words) == 3:
            row = matrices[key][index(words[0], shapes[key][0])]
            # Column -1 of k is the duality parameter, which plays no part.
            j = integer(words[1], int(key != "k"), shapes[key][1]) - 1
            expect(j not in row, "the entry is repeated")
            row[j] = value(words[2])
        elif key in bounds and len(words) >= 2:
            i, letter = index(words[0], m if key == "i" else n), words[1]
            ends = [value(word) for word in words[2:]]
            expect(len(ends) == dict(f=0, l=1, u=1, s=1, d=2).get(letter), "the bounds are malformed")
            expect(i not in bounds[key], "the bounds are repeated")
            bounds[key][i] = (ends[0] if letter in "lsd" else None, ends[-1] if letter in "usd" else None)
        else:
            expect(key == "e" and not words, "this line is not understood")
            expect(next(records, None) is None, "this line follows the end")
            break
    else:
        raise BadInput("the file ends before its line `e`")
    return Problem(
        head[2], matrices["o"], [ZERO] * q, matrices["a"],
        [bounds["i"].get(i, (None, None)) for i in range(m)],
        [bounds["j"].get(j, (ZERO, ZERO)) for j in range(n)],
        dict(cone="generators", dualcone="inequalities").get(kind, "orthant"),
        [{i: row[j] for i, row in enumerate(matrices["k"]) if j in row} for j in range(integer(count))])


def read_polyhedron(records: Iterator[list[str]], value: Callable[[object], Fraction]) -> Problem:
    generators, linear = False, set[int]()
    for words in iter(records.__next__, ["begin"]):
        if words in (["H-representation"], ["V-representation"]):
            generators = words[0][0] == "V"
        elif words[0] == "linearity" and words[1:] and not linear:
            linear = set(map(index, words[2:]))
            expect(len(linear) == integer(words[1]), "the count is wrong")
        else:
            skip_remark(words)
    stream = (word for words in records for word in words)
    m, size = integer(next(stream, "")), integer(next(stream, ""), 2, 2001)
    expect(next(stream, "") in ("integer", "rational", "real"), "the type of the numbers is not understood")
    matrix = [[value(next(stream, "")) for _ in range(size)] for _ in range(m)]
    expect(next(stream, "") == "end", "expected `end`")
    expect(all(i < m for i in linear), "linearity names a row beyond the last")
    for word in stream:
        skip_remark([word])
    signed = [row for i, row in enumerate(matrix) if i not in linear]
    free = [matrix[i] for i in sorted(linear)]
    q = size - 1
    if not generators:
        return Problem(
            "min", [{k: ONE} for k in range(q)], [ZERO] * q,
            [dict(enumerate(row[1:])) for row in signed + free],
            [*((-row[0], None) for row in signed), *((-row[0], -row[0]) for row in free)], [(None, None)] * q)
    expect(all(v[0] >= 0 for v in signed) and not any(v[0] for v in free),
           "a first entry below 0, or not 0 in a line, is beyond this checker")
    vertices = [[a / v[0] for a in v] for v in signed if v[0]]
    if matrix and not vertices:
        vertices = [[ONE] + [ZERO] * q]
    columns = vertices + [v for v in signed if not v[0]] + free
    rows = [{j: v[k] for j, v in enumerate(columns)} for k in range(size)]
    return Problem("min", rows[1:], [ZERO] * q, rows[:1], [(ONE, ONE)],
                   [*[(ZERO, None)] * (len(columns) - len(free)), *[(None, None)] * len(free)])


def skip_remark(words: list[str]) -> None:
    """Pass over a title or an option, unless it may change the polyhedron."""
    expect(not re.search(
        r"(?i)\b([hv]-representation|linearity|equality|partial_enum|hull"
        r"|nonnegative|voronoi|begin)\b", " ".join(words)),
        "this option, or its place, is beyond this checker")


def typed(item: object, kind: type[T]) -> T:
    if not isinstance(item, kind):
        raise BadInput(f"{ascii(item)[:40]} is not understood here")
    return item


def read_json(text: str, value: Callable[[object], Fraction]) -> Problem:
    def fields(item: object, keys: Iterable[str]) -> dict[str, object]:
        pairs = typed(item, tuple)
        expect(len(dict(pairs)) == len(pairs), "a key is repeated")
        for key, _ in pairs:
            expect(key in keys, f"the key {key!a} is beyond this checker")
        return dict(pairs)

    def objects(key: str, keys: str) -> list[dict[str, object]]:
        return [fields(item, keys.split()) for item in typed(top.get(key, []), list)]

    def dense(item: object, size: int) -> Sparse:
        entries = typed(item, list)
        expect(len(entries) == size, f"a list needs {size} entries")
        return dict(enumerate(map(value, entries)))

    def form(item: dict[str, object]) -> Sparse:
        entries = item.get("coefficients")
        if isinstance(entries, list):
            return dense(entries, len(variables))
        return {names[k]: value(a) for k, a in fields(entries, names).items()}

    def bounds(item: dict[str, object]) -> Bounds:
        expect("equals" not in item or not item.keys() & {"lower", "upper"}, "`equals` stands beside another bound")
        low, high = (item.get(k, item.get("equals")) for k in ("lower", "upper"))
        return (None if low is None else value(low), None if high is None else value(high))

    # A number stays text, and an object becomes a tuple of its pairs.
    top = fields(json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=tuple),
                 "name sense variables objectives constraints cone duality_parameter".split())
    variables = objects("variables", "name lower upper equals")
    objectives = objects("objectives", "name coefficients offset sense")
    rows = objects("constraints", "name coefficients lower upper equals")
    names = {typed(v.get("name", str(j + 1)), str): j for j, v in enumerate(variables)}
    expect(len(names) == len(variables), "two variables have one name")
    expect(objectives, "there is no objective")
    sense, q = top.get("sense", "min"), len(objectives)
    senses = sense if isinstance(sense, list) else [sense] * q
    expect(len(senses) == q, "the senses are not one for each objective")
    own = [v.get("sense", default) for v, default in zip(objectives, senses)]
    expect(all(word in ("min", "max") for word in senses + own), "a sense is neither min nor max")
    expect(own == senses or not isinstance(sense, list), "an objective's sense contradicts the list")
    cone = fields(top["cone"], ("generators", "inequalities")) if "cone" in top else {"orthant": []}
    if "min" in own and "max" in own:
        expect("cone" not in top, "a cone stands beside senses that differ")
        signs = ["1" if word == "min" else "-1" for word in own]
        cone = {"generators": [["0"] * k + [sign] + ["0"] * (q - 1 - k) for k, sign in enumerate(signs)]}
    expect(len(cone) == 1, "the cone needs one description")
    kind, vectors = cone.popitem()
    return Problem("min" if "min" in own else "max", list(map(form, objectives)),
                   [value(v.get("offset", "0")) for v in objectives], list(map(form, rows)), list(map(bounds, rows)),
                   list(map(bounds, variables)), kind, [dense(v, q) for v in typed(vectors, list)])


def sparse(words: list[str]) -> Sparse:
    pairs = [word.partition(":") for word in words]
    v = {index(j): number(a) for j, _, a in pairs}
    expect(len(v) == len(pairs) and list(v) == sorted(v), "the indices do not increase")
    return v


def numbers(words: list[str], size: int, *first: Fraction) -> Dense:
    expect(len(first) + len(words) == size, f"this record needs {size - len(first)} numbers")
    return [*first, *map(number, words)]


def positive(word: str) -> int:
    expect(re.fullmatch("0*[1-9][0-9]*", word), f"{word[:40]!a} is no positive integer")
    return int(word)


def pattern(words: list[str]) -> str:
    expect(re.fullmatch(r"[?0lu+.-]+", " ".join(words)), "expected a pattern")
    return words[0]


@dataclass
class Polyhedron:
    dimension: int
    vertices: list[Dense]
    rays: list[Dense]
    lines: list[Dense]
    inequalities: list[Dense]
    equations: list[Dense]

    @cached_property
    def cone(self) -> Cone:
        """The cone over the polyhedron. Its row 0 is the trivial row."""
        trivial = [ONE] + [ZERO] * self.dimension
        return Cone(*([primitive(v) for v in vectors] for vectors in (
            self.vertices + self.rays, self.lines, [trivial] + self.inequalities, self.equations)))


SINCE = dict(norm=2, nearest=2, named_point=2, named_direction=2, named_multipliers=2, group=3, walk=3)


class Certificate:
    """The records of a certificate, read in the order of the format."""

    def __init__(self, source: Source) -> None:
        if hidden := re.search(
                "\r(?!\n)|[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200e\u200f"
                "\u2028-\u202e\u2066-\u2069]", source.text):
            source.line = source.text.count("\n", 0, hidden.start()) + 1
            raise BadInput(f"the control character {hidden[0]!a} is refused")
        self.records = source.records("#.*")
        self.record: list[str] = next(self.records, [])
        expect(self.record[:-1] == ["exactvlp", "certificate"], "this is no certificate of exactvlp")
        self.version = integer(self.record[-1])
        expect(1 <= self.version <= 3, f"version {self.version} is beyond this checker, which knows 1 to 3")
        self.record = next(self.records, [])
        self.digest = self.one("digest", str)
        expect(re.fullmatch("sha256:[0-9a-f]{64}", self.digest), "the digest is malformed")
        self.status = self.one("status", str, *CLAIMS)
        self.projection: Optional[list[tuple[bool, int]]] = None
        for words in self.take("projection", most=1):
            self.projection = [(w[0] == "x", index(w.removeprefix("x"))) for w in words]
            expect(self.version > 1 or "x" not in "".join(words), "a variable in a projection needs version 2")
        self.relax, self.fractions = self.flag("relax"), self.flag("fractions")
        self.image = self.polyhedron("image") if self.at("image") else None
        self.eps, self.outer = ZERO, None
        self.shift: Optional[Dense] = None  # None with `norm max`
        if self.at("eps"):
            self.eps = self.one("eps", number)
            for words in self.take("shift", most=1):
                self.shift = [number(word) for word in words]
            if self.shift is None:
                self.one("norm", str, "max")
            self.outer = self.polyhedron("outer")
        self.points: list[tuple[int, Witness]] = [(index("".join(w[:1])), sparse(w[1:])) for w in self.take("point")]
        self.points += [(index("".join(w[:1])), pattern(w[1:])) for w in self.take("named_point")]
        self.directions: list[Witness] = list(map(sparse, self.take("direction")))
        self.directions += map(pattern, self.take("named_direction"))
        self.multipliers: list[Witness] = []
        while self.at("multipliers") or self.at("named_multipliers"):
            self.multipliers += map(sparse, self.take("multipliers"))
            self.multipliers += map(pattern, self.take("named_multipliers"))
        self.nearest = list(map(sparse, self.take("nearest")))
        self.farkas: Sparse = dict(*map(sparse, self.take("farkas", 1)))
        self.descent: Sparse = dict(*map(sparse, self.take("descent", 1)))
        self.replay, self.order = "inequalities", list[int]()
        if self.at("replay"):
            self.replay = self.one("replay", str, "inequalities", "generators")
            self.order = [index(k) for w in self.take("order") for k in w]
        self.group, self.walk = 0, False  # the order of the group, or 0 without one
        self.maps: list[Dense] = []
        self.orbits: list[list[tuple[int, Vector]]] = []  # of the generators, and of the rows
        self.relabellings: list[list[int]] = []
        self.combinations: list[Sparse] = []
        if self.image:
            self.orbits_and_walk(self.image.dimension)
        expect(self.flag("end"), "expected `end`: the file is cut short, or this record is out of place or unknown")
        expect(not self.record, "a record follows `end`")

    def orbits_and_walk(self, q: int) -> None:
        def orbits(key: str, *first: Fraction) -> list[tuple[int, Vector]]:
            return [(positive("".join(w[:1])), primitive(numbers(w[1:], q + 1, *first))) for w in self.take(key)]

        if self.at("group"):
            self.group = self.one("group", positive)
            self.maps = [numbers(words, q * (q + 1)) for words in self.take("map")]
            self.orbits = [orbits("vertex_orbit", ONE) + orbits("ray_orbit", ZERO), orbits("inequality_orbit")]
        if self.flag("walk"):
            self.walk = True
            self.relabellings = [list(map(index, words)) for words in self.take("relabelling")]
            self.combinations = list(map(sparse, self.take("combination")))
            self.skip_list(q, 1)

    def skip_list(self, q: int, level: int, of_remainder: bool = False) -> None:
        """Pass over a list of the walk and those within it, checking only their form."""
        def at(*keys: str) -> bool:
            return any(map(self.at, keys)) and integer("".join(self.record[1:2]), 1, 2 * q + 3) == level

        expect(at("facet", "skipped") or not of_remainder, "the remainder is empty")
        while at("facet", "skipped"):
            key = self.record[0]
            for words in self.take(key, most=1):
                numbers(words[1:], q + 1)
            if key == "facet":
                self.skip_list(q, level + 1)
        if at("remainder") and not of_remainder:
            self.one("remainder", index)
            self.skip_list(q, level + 1, of_remainder=True)

    def at(self, key: str) -> bool:
        return self.record[:1] == [key]

    def take(self, key: str, most: int = -1) -> Iterator[list[str]]:
        """The words of each of the next records that have this keyword."""
        while self.at(key) and most:
            expect(self.version >= SINCE.get(key, 1), f"`{key}` needs a later version")
            yield self.record[1:]
            self.record, most = next(self.records, []), most - 1

    def one(self, key: str, parse: Callable[[str], T], *among: str) -> T:
        expect(self.at(key) and len(self.record) == 2, f"expected `{key}` and one word")
        expect(not among or self.record[1] in among, f"this {key} is beyond this checker")
        return [parse(words[0]) for words in self.take(key, most=1)][0]

    def flag(self, key: str) -> bool:
        return self.record == [key] and bool(list(self.take(key, most=1)))

    def polyhedron(self, key: str) -> Polyhedron:
        def vectors(kind: str, *first: Fraction) -> list[Dense]:
            return [numbers(words, q + 1, *first) for words in self.take(kind)]

        q = self.one(key, index) + 1
        return Polyhedron(q, vectors("vertex", ONE), vectors("ray", ZERO), vectors("line", ZERO),
                          vectors("inequality"), vectors("equation"))


# The claims

ENCLOSURE = ("feasibility", "validity", "equivalence")
CLAIMS = {  # of each status, after the premises; symmetry and orbits only if there is a group
    "solved": ("symmetry", *ENCLOSURE, "infimizer", "minimality", "irredundancy", "orbits"),
    "no_solution": ("symmetry", *ENCLOSURE, "infimizer", "irredundancy", "orbits", "no_solution"),
    "approximate": ("symmetry", *ENCLOSURE, "approximation"),
    "infeasible": ("infeasibility",),
}


def projected(p: Problem, words: list[tuple[bool, int]]) -> Problem:
    q, n = len(p.objectives), len(p.column_bounds)
    require(all(k < (n if variable else q) for variable, k in words),
            "the projection names a coordinate that the problem lacks")
    require(len(set(words)) == len(words), "the projection repeats a word")
    kept = [({k: ONE}, ZERO) if variable else (p.objectives[k], p.offset[k])
            for variable, k in words or [(False, k) for k in range(q)]]
    return replace(p, objectives=[form for form, _ in kept], vectors=[],
                   offset=[offset for _, offset in kept], cone="generators")


def ordering_cone(p: Problem) -> Cone:
    """K, as a cone of directions (0, y)."""
    q, sign = len(p.objectives), 1 if p.sense == "min" else -1
    given = [{k: ONE} for k in range(q)] if p.cone == "orthant" else p.vectors
    vectors = [primitive([0, *(sign * v.get(k, ZERO) for k in range(q))]) for v in given if any(v.values())]
    first = [unit(0, q + 1)] if p.cone == "inequalities" else []
    rays, lines = enumerate_cone(vectors, first, q + 1)
    cone = Cone(rays, lines, vectors, first)
    cone = cone if p.cone == "inequalities" else cone.dual()
    expect(not cone.lines and not any(negative(g) in cone for g in cone.generators),
           "the problem's ordering cone contains a line")
    return cone


def same_cone(cone: Cone, order: Iterable[int], size: int, what: str) -> None:
    """Check that the generators give all that the rows cut out."""
    rays, lines = enumerate_cone([cone.rows[i] for i in order], cone.equations, size)
    require(all(v in cone.lineality for v in lines), f"the {what} lack a line or an equation")
    listed = set(map(cone.lineality.reduce, cone.generators))
    for ray in rays:
        require(cone.lineality.reduce(ray) in listed, f"the {what} lack {ray}")


class Proof:
    """A certificate whose premises hold, with a method for each claim."""

    def __init__(self, p: Problem, c: Certificate) -> None:
        require(c.digest == p.digest(), f"the certificate is not about this problem, {p.digest()}")
        p = p if c.projection is None else projected(p, c.projection)
        self.c, self.offset, self.K = c, [ONE, *p.offset], ordering_cone(p)
        self.q, self.m, self.n = len(p.objectives), len(p.rows), len(p.column_bounds)
        # The forms are the n variables, the m rows of B and the q rows of P.
        self.bounds = p.column_bounds + p.row_bounds
        self.names = [*(f"variable {j + 1}" for j in range(self.n)), *(f"row {i + 1}" for i in range(self.m))]
        forms = [{j: ONE} for j in range(self.n)] + [{j: a for j, a in v.items() if a} for v in p.rows + p.objectives]
        columns: list[Sparse] = [{} for _ in range(self.n)]
        for k, form in enumerate(forms):
            for j, a in form.items():
                columns[j][k] = a
        self.forms, self.columns = Matrix(forms), Matrix(columns)
        self.image = c.image or Polyhedron(self.q, [], [], [], [], [])
        self.outer = c.outer or self.image
        both_signs = [[sign * a for a in row] for row in self.outer.equations for sign in (1, -1)]
        self.proven_rows = self.outer.inequalities + both_signs
        self.premises()
        self.whole = self.image.cone  # to which `symmetry` adds the items that are not listed
        self.moves: list[list[Move]] = []  # of the generators, and of the rows
        self.outcomes = {"premises": "proved"}

    def rests_on(self, *claims: str) -> None:
        if any(self.outcomes[claim] != "proved" for claim in claims):
            raise Undecided

    def premises(self) -> None:
        c, image, n, m = self.c, self.image, self.n, self.m
        require((c.image is None) == (c.status == "infeasible") and (c.outer is None) == (c.status != "approximate"),
                "the sets that are listed do not fit the status")
        require(all(i < m for i in c.farkas) and all(j < n for j in c.descent),
                "an index of farkas or descent is out of range")
        require(c.status in ("solved", "no_solution") or not (c.walk or c.group), "the status allows no walk or orbits")
        if c.status == "infeasible":
            return
        for part in image, self.outer:
            require(part.dimension == self.q, "a set has the wrong dimension")
            require(part.vertices, "a set has no vertex")
        if c.shift is not None:
            require(len(c.shift) == self.q, "the shift has the wrong length")
        elif c.outer:
            count = len(image.vertices + image.rays + image.lines)
            require(len(c.nearest) == len(c.outer.vertices), "each outer vertex needs one nearest record")
            require(all(k < count for v in c.nearest for k in v), "an index of nearest is out of range")
        require(all(k < len(image.vertices) for k, _ in c.points), "a point names a vertex that is not listed")
        for witnesses, size, letters in (
                ([x for _, x in c.points], n, f"[lu0?]{{{n}}}[lu.]{{{m}}}[+]?"),
                (c.directions, n, f"[-+0?]{{{n}}}[0.]{{{m}}}"),
                (c.multipliers, m, f"[0.]{{{n}}}[0?]{{{m}}}")):
            for w in witnesses:
                if isinstance(w, str):
                    require(re.fullmatch(letters, w), f"{w} does not fit")
                else:
                    require(all(k < size for k in w), "an index of a witness is out of range")
        require(len(c.multipliers) == len(self.proven_rows), "the multipliers are not one for each row to be proved")
        count = len(image.inequalities if c.replay == "inequalities" else image.vertices + image.rays)
        require(not c.order or sorted(c.order) == list(range(count)), "the order is no permutation")
        items = count + (c.replay == "inequalities")  # with the trivial row
        require(all(k < items for v in c.combinations for k in v), "an index of a combination is out of range")
        require(len(c.relabellings) in (0, len(c.maps)), "the relabellings are not one for each map")

    def spell_out(self, letters: str, name: str, vertex: Sequence[Fraction] = ()) -> Sparse:
        """The point or direction that a pattern names."""
        known, equations = {}, []
        if letters[self.n + self.m:] == "+":
            objectives = self.forms.vectors[self.n + self.m:]
            equations = [(form, v - o) for form, v, o in zip(objectives, vertex[1:], self.offset[1:])]
        for k, (letter, (low, high)) in enumerate(zip(letters, self.bounds)):
            if letter not in "?.":
                value = {"l": low, "u": high, "+": ONE, "-": -ONE, "0": ZERO}[letter]
                require(value is not None, f"{name} names an infinite bound")
                if k >= self.n:
                    equations.append((self.forms.vectors[k], value or ZERO))
                elif value:
                    known[k] = value
        unknown = {j for j in range(self.n) if letters[j] == "?"}
        return solve(equations, known, unknown, name)

    def feasible_image(self, x: Sparse, t: int, name: str) -> Vector:
        """The image of a point (t = 1), or of a direction (t = 0), of S."""
        values = self.columns.combine(x)
        for k, (low, high) in enumerate(self.bounds):
            value = values.get(k, ZERO)
            require(low is None or value >= (low if t else ZERO), f"{name} breaks the lower bound of {self.names[k]}")
            require(high is None or value <= (high if t else ZERO), f"{name} breaks the upper bound of {self.names[k]}")
        y = [ZERO, *(values.get(self.n + self.m + k, ZERO) for k in range(self.q))]
        return primitive([a + t * b for a, b in zip(y, self.offset)])

    def feasibility(self) -> None:
        """Also record the images, for the claims that rest on this one."""
        require(self.c.points, "there is no point")
        reduce = self.image.cone.lineality.reduce
        self.points: list[Vector] = []
        self.directions: list[Vector] = []
        x: Sparse = {}
        for i, (k, w) in enumerate(self.c.points, 1):
            name = f"point {i}"
            x = self.spell_out(w, name, self.image.vertices[k]) if isinstance(w, str) else {**x, **w}
            x = {j: a for j, a in x.items() if a}
            y = self.feasible_image(x, 1, name)
            require(reduce(y) == reduce(self.image.cone.generators[k]), f"{name} does not map to vertex {k + 1}")
            self.points.append(y)
        for i, w in enumerate(self.c.directions, 1):
            name = f"direction {i}"
            d = self.spell_out(w, name) if isinstance(w, str) else w
            require(any(d.values()), f"{name} is 0")
            y = self.feasible_image(d, 0, name)
            require(self.c.projection is None or any(y), f"{name} maps to 0")
            self.directions.append(y)

    @cached_property
    def tightened(self) -> list[Bounds]:
        """The bounds, with each row of one entry applied to its variable."""
        bounds = list(self.bounds)
        for k in range(self.n, self.n + self.m):
            if len(self.forms.vectors[k]) == 1:
                (j, a), = self.forms.vectors[k].items()
                ends = [None if b is None else b / a for b in bounds[k]]
                lows, highs = zip(bounds[j], ends if a > 0 else ends[::-1])
                bounds[j] = (
                    max((b for b in lows if b is not None), default=None),
                    min((b for b in highs if b is not None), default=None))
        return bounds

    def beta(self, a: Dense, pi: Witness, name: str) -> Fraction:
        """The lower bound on a.Px over S that the multipliers pi prove."""
        n, m = self.n, self.m
        # With these weights, a and -pi, the forms add up to aP - pi B.
        weights = {n + m + k: b for k, b in enumerate(a)}
        if isinstance(pi, str):
            unknown = {k for k in range(n, n + m) if pi[k] == "?"}
            weights = solve([(self.columns.vectors[j], ZERO) for j in range(n) if pi[j] == "0"], weights, unknown, name)
        else:
            weights.update((n + i, -b) for i, b in pi.items())
        factors = self.forms.combine(weights)
        factors.update((k, -b) for k, b in weights.items() if b and k < n + m)
        total = ZERO
        for k, factor in factors.items():
            bound = self.tightened[k][0 if factor.numerator > 0 else 1]
            require(bound is not None, f"{name} need an infinite bound of {self.names[k]}")
            if bound:
                total += factor * bound
        return total

    def validity(self) -> None:
        for i, (row, pi) in enumerate(zip(self.proven_rows, self.c.multipliers), 1):
            require(all(dot(primitive(row), g) >= 0 for g in self.K.generators), f"the row of multipliers {i} cuts K")
            least = self.beta(row[1:], pi, f"multipliers {i}")
            require(least + sum(map(mul, row, self.offset)) >= 0, f"multipliers {i} do not prove their row")

    def symmetry(self) -> None:
        """Also complete the description that lists only representatives."""
        c, size = self.c, self.q + 1
        entries = [primitive([ONE, *[ZERO] * self.q, *a]) for a in c.maps]
        matrices = [[a[k:k + size] for k in range(0, len(a), size)] for a in entries]
        require(all(len(Span(a).basis) == size for a in matrices), "a map is not invertible")
        sides = [self.whole, self.whole.dual()]
        self.moves = [[partial(moved, a, sides[0].lineality) for a in matrices],
                      [partial(moved, list(zip(*a)), sides[1].lineality) for a in matrices]]
        short = int(c.replay == "generators") if c.walk else None
        for k, side in enumerate(sides):
            items = sorted(map(side.lineality.reduce, side.generators))
            for move in self.moves[k] if k != short else []:
                require(not any(any(move(v)) for v in side.lines), "a map does not keep the lines or equations")
                require(sorted(map(move, items)) == items, "a map does not permute the items")
        if short is None or not c.maps:
            return
        if c.relabellings:
            self.relabellings(matrices)
        else:
            self.combinations(sides[1 - short])
        # A facet is known by its tight set, and those are finitely many even if the list is false.
        side, key = sides[short], cache(sides[short].tight_rows)
        images = [w for v in side.generators for w in orbit(v, self.moves[short], key)[1:]]
        side = replace(side, generators=side.generators + images)
        self.whole = side.dual() if short else side

    def constraints(self) -> Iterator[Sparse]:
        """Each finite bound as b + a.x >= 0 in coprime integers, those of the rows first. Key -1 holds b."""
        for k in [*range(self.n, self.n + self.m), *range(self.n)]:
            for bound, sign in zip(self.bounds[k], (1, -1)):
                if bound is not None:
                    form = {-1: -bound, **self.forms.vectors[k]}
                    yield {j: Fraction(sign * a) for j, a in zip(form, primitive(list(form.values()))) if a}

    def relabellings(self, matrices: list[list[Vector]]) -> None:
        """Check that each map comes from a permutation of the variables that keeps S."""
        columns = [[ZERO, *(v.get(self.n + self.m + k, ZERO) for k in range(self.q))] for v in self.columns.vectors]
        constraints = {frozenset(v.items()) for v in self.constraints()}
        for a, to in zip(matrices, self.c.relabellings):  # The map is a / a[0][0].
            require(sorted(to) == list(range(self.n)), "a relabelling is no permutation")
            for v, w in [(self.offset, self.offset), *zip(columns, (columns[j] for j in to))]:
                require([sum(map(mul, row, v)) for row in a] == [a[0][0] * b for b in w],
                        "a map does not fit its relabelling")
            require(all(moved(a, Span([]), g) in self.K for g in self.K.generators), "a map does not keep K")
            require(all(frozenset((to[j] if j >= 0 else j, b) for j, b in v) in constraints for v in constraints),
                    "a relabelling does not keep the constraints")

    def combinations(self, side: Cone) -> None:
        """Check that the whole description implies each vector that the problem gives."""
        n, m, image = self.n, self.m, self.image
        objectives = self.forms.vectors[n + m:]
        require(not self.K.generators and not any(self.offset[1:]), "the maps need relabellings")
        if self.c.replay == "inequalities":
            require(objectives == self.forms.vectors[:n], "P is not the identity")
            listed = [[ONE] + [ZERO] * n, *image.inequalities]
            given = [primitive([v.get(j, ZERO) for j in range(-1, n)]) for v in self.constraints()]
        else:
            require(self.bounds[n:n + 1] == [(ONE, ONE)], "the first row is not bounded by 1 on both sides")
            listed, given = image.vertices + image.rays, []
            for j, (low, _) in enumerate(self.bounds[:n]):
                v = primitive([form.get(j, ZERO) for form in [self.forms.vectors[n], *objectives]])
                given += [v] if low is not None and low >= 0 else [v, negative(v)]
        items = set(map(side.lineality.reduce, side.generators))
        needed = [v for v in map(side.lineality.reduce, given) if any(v) and v not in items]
        require(len(needed) <= len(self.c.combinations), f"{len(needed)} combinations are needed")
        for v, weights in zip(needed, self.c.combinations):
            require(all(a >= 0 for a in weights.values()), "a combination has a negative weight")
            require(side.lineality.reduce(primitive(weighted_sum(weights, listed))) == v, f"no combination gives {v}")

    def equivalence(self) -> None:
        if self.c.group:
            self.rests_on("symmetry")
        sets = [(self.whole, self.c.replay, self.c.order, "")]
        if self.c.outer:
            sets.append((self.c.outer.cone, "inequalities", [], "outer "))
        for cone, side, order, name in sets:
            for v in [*cone.generators, *cone.lines, *map(negative, cone.lines)]:
                require(v in cone, f"the {name}generator {v} breaks a row")
            if side == "inequalities":
                rows = [0, *(i + 1 for i in order)]
                same_cone(cone, rows if order else range(len(cone.rows)), self.q + 1, name + "generators")
            else:
                same_cone(cone.dual(), order or range(len(cone.generators)), self.q + 1, name + "rows")

    def span_lineality(self, directions: list[Vector]) -> bool:
        """Whether those in L, of these and of K's, span L positively."""
        span = self.image.cone.lineality
        inside = [v for v in directions + self.K.generators if v in span]
        rays, lines = enumerate_cone(inside, [], self.q + 1)
        return not rays and len(lines) + len(span.basis) == self.q + 1

    def infimizer(self) -> None:
        self.rests_on(*ENCLOSURE)
        cone = self.image.cone
        members = set(map(cone.lineality.reduce, self.points + self.directions + self.K.generators))
        for v in cone.generators:
            require(v in cone.lineality or cone.lineality.reduce(v) in members, f"nothing maps to the generator {v}")
        require(self.span_lineality(self.directions), "the directions do not generate the lines")

    def minimality(self) -> None:
        self.rests_on("infimizer")
        cone = self.whole
        rising = [sum(1 << i for i, row in enumerate(cone.rows) if dot(row, g) > 0) for g in self.K.generators]
        for y in self.points + self.directions if rising else []:
            tight = cone.tight_rows(y)
            require(all(tight & rows for rows in rising), f"{y} is dominated")

    def irredundancy(self) -> None:
        self.rests_on("equivalence")
        cone, span = self.whole, self.whole.lineality
        rows_of = [cone.tight_rows(v) for v in cone.generators]
        generators_of = [0] * len(cone.rows)
        for k, rows in enumerate(rows_of):
            for i in bits(rows):
                generators_of[i] |= 1 << k
        for side, tight, other, start, name in (
                (cone, rows_of, generators_of, 0, "generator"),
                (cone.dual(), generators_of, rows_of, 1, "row")):
            require(len(side.lineality.basis) == len(side.lines), "the lines or the equations are dependent")
            # An item that repeats another has its tight set, so fails here.
            for k in range(start, len(tight)):
                what = f"the {name} {side.generators[k]}"
                require(tight[k] != (1 << len(other)) - 1, f"{what} is tight on the whole other side")
                require(common(other, tight[k], (1 << len(tight)) - 1) == 1 << k, f"{what} is redundant")
        if self.c.status != "solved":
            return
        self.rests_on("infimizer")
        require(len({k for k, _ in self.c.points}) == len(self.points), "two points map to one vertex")
        wanted = set(map(span.reduce, self.image.cone.generators))
        wanted -= set(map(span.reduce, self.K.generators))
        for i, y in enumerate(self.directions):
            if y in span:
                rest = self.directions[:i] + self.directions[i + 1:]
                require(not self.span_lineality(rest), f"the lines do not need direction {i + 1}")
            else:
                require(span.reduce(y) in wanted, f"no ray needs direction {i + 1}")
                wanted.discard(span.reduce(y))

    def orbits(self) -> None:
        self.rests_on("irredundancy")
        actions = []
        for k, (side, moves) in enumerate(zip([self.whole, self.whole.dual()], self.moves)):
            items = {side.lineality.reduce(v): i for i, v in enumerate(side.generators)}
            covered = list(items)[:k]  # The trivial row needs no record.
            listed = set(map(side.lineality.reduce, (self.image.cone.generators, self.image.cone.rows)[k]))
            for size, v in self.c.orbits[k]:
                require(side.lineality.reduce(v) in listed, f"the representative {v} is not listed")
                found = orbit(side.lineality.reduce(v), moves)
                require(len(found) == size, f"the orbit of {v} has {len(found)} items")
                covered += found
            require(sorted(covered) == sorted(items), "an orbit is left out, or stated twice")
            actions.append((len(items), [tuple(items[move(v)] for v in items) for move in moves]))
        count, permutations = min(actions)  # What fixes all of one description fixes all of the other.
        group = orbit(tuple(range(count)), [partial(compose, g) for g in permutations])
        require(len(group) == self.c.group, f"the group has the order {len(group)}")

    def no_solution(self) -> None:
        self.rests_on("feasibility")
        y = self.feasible_image(self.c.descent, 0, "the descent")
        require(any(y), "the descent maps to 0")
        require(negative(y) in self.K, "the descent does not dominate")

    def approximation(self) -> None:
        self.rests_on(*ENCLOSURE)
        c, inner, outer = self.c, self.image, self.outer
        require(c.eps >= 0, "eps is negative")
        self.infimizer()
        # The members lie in the outer set, so check 3 follows from check 4.
        for v in [*map(primitive, outer.rays), *outer.cone.lines, *map(negative, outer.cone.lines)]:
            require(v in inner.cone, f"the inner set lacks the direction {v}")
        if c.shift is not None:
            shift = [ZERO, *c.shift]
            require(primitive(shift) in self.K, "the shift leaves the cone")
            for i, u in enumerate(outer.vertices, 1):
                moved = primitive([a + c.eps * b for a, b in zip(u, shift)])
                require(moved in inner.cone, f"outer vertex {i} is too far")
            return
        listed = inner.vertices + inner.rays + inner.lines
        for i, (u, weights) in enumerate(zip(outer.vertices, c.nearest), 1):
            require(all(a >= 0 for k, a in weights.items() if k < len(inner.cone.generators)),
                    f"nearest {i} has a negative weight")
            w = weighted_sum(weights, listed)
            require(w[0] == 1, f"the weights of nearest {i} do not add to 1")
            require(all(abs(a - b) <= c.eps for a, b in zip(u, w)),
                    f"outer vertex {i} is too far from its nearest point")

    def infeasibility(self) -> None:
        if not any(low is not None and high is not None and low > high for low, high in self.tightened):
            require(self.beta([], self.c.farkas, "the Farkas multipliers") > 0,
                    "the Farkas multipliers give no contradiction")


# The report

def outcomes(problem: Problem, c: Certificate) -> dict[str, str]:
    """For each claim: proved, undecided, or rejected and why."""
    claims = [claim for claim in CLAIMS[c.status] if c.group or claim not in ("symmetry", "orbits")]
    try:
        proof = Proof(problem, c)
    except Rejected as cause:
        return {"premises": f"rejected: {cause}", **dict.fromkeys(claims, "undecided")}
    for claim in claims:
        try:
            getattr(proof, claim)()
            proof.outcomes[claim] = "proved"
        except Rejected as cause:
            proof.outcomes[claim] = f"rejected: {cause}"
        except Undecided:
            proof.outcomes[claim] = "undecided"
    return proof.outcomes


def limits(p: Problem, c: Certificate) -> Iterator[str]:
    """Each way in which the claim is less than the whole, exact answer."""
    everything = [(False, k) for k in range(len(p.objectives))]
    words = c.projection or everything
    has_cone = p.cone != "generators" or p.vectors
    if c.projection is not None and (words != everything or has_cone):
        yield "for a projection onto ({})".format(", ".join(
            f"{'variable' if x else 'objective'} {k + 1}" for x, k in words))
    if c.relax:
        yield "for the relaxation"
    if c.fractions:
        yield "with decimals read as fractions"
    if c.shift is not None:
        yield "with the error eps*c = ({})".format(", ".join(str(c.eps * a) for a in c.shift))
    elif c.outer:
        yield f"with an error of at most {c.eps} in each coordinate"


def check(problem_path: str, certificate_path: str) -> tuple[int, list[str]]:
    """The exit status, and the lines of the report."""
    getattr(sys, "set_int_max_str_digits", int)(0)  # lift it where it exists
    try:
        c = read(certificate_path, Certificate)
        problem = read(problem_path, lambda s: read_problem(s, c.fractions))
        found = outcomes(problem, c)
    except BadInput as error:
        return 2, [f"error: {error}"]
    proved = all(outcome == "proved" for outcome in found.values())
    verdict = "verified: the certificate proves" if proved else "rejected: the certificate does not prove"
    report = [", ".join([f"{verdict} the status {c.status}", *limits(problem, c)])]
    report += [f"  {claim:<14}{outcome}" for claim, outcome in found.items()]
    if c.walk:
        report.append("note: the walk itself was not followed; one enumeration of the whole lists takes its place")
    return 0 if proved else 1, report


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        asked = arguments in (["-h"], ["--help"])
        print(__doc__, file=sys.stdout if asked else sys.stderr)
        return 0 if asked else 2
    try:
        status, report = check(*arguments)
    except (KeyboardInterrupt, MemoryError) as cause:
        status, report = 3, [f"stopped: {type(cause).__name__}"]
    except Exception:  # Python's own status for this, 1, would mean rejected.
        status, report = 4, [traceback.format_exc()]
    (sys.stdout if status < 2 else sys.stderr).write("\n".join(report) + "\n")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
