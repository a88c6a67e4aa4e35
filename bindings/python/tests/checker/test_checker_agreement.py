"""The two checkers give each claim the same outcome, on true and false."""
import random
import re
from collections import Counter

import pytest

from checker_forgeries import SYMMETRIC
from checker_mutations import INSERTIONS, mutations
from checker_pair import DRAW, TESTDATA, Case, stored_cases
from checker_problems import draw, draw_rounded_projection, draw_symmetric

STORED = stored_cases()

# With 43680 vertices, Example 10 is too large for the Python checker.
CASES = [path.name for path in sorted((TESTDATA / "cases").glob("*.vlp"))
         if "example-10" not in path.name]


def sample(items, count, seed):
    return random.Random(seed).sample(items, min(count, len(items)))


def mutants(case, count, seed, at=""):
    """Mutations of two lines, of which the first matches at. Listing all of a long certificate takes too long."""
    lines = case.certificate.splitlines(keepends=True)
    k = random.Random(seed).choice([k for k in range(2, len(lines) - 1) if re.match(at, lines[k])])
    return [Case(case.problem, "".join([*lines[:k], middle, *lines[k + 2:]]))
            for middle in sample(mutations("".join(lines[k:k + 2])), count, seed)]


def features(certificate):
    records = [line.split() for line in certificate.splitlines()]
    return {words[key in ("status", "replay")] for words in records
            for key in words[:1]}


@pytest.mark.parametrize("name", STORED)
def test_stored_certificates(pair, name):
    assert pair.agree(STORED[name]).status == 0


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("verb", ["solve", "project"])
def test_cases(pair, name, verb):
    case = pair.certify((TESTDATA / "cases" / name).read_text(), verb)
    assert pair.agree(case).status == 0


@pytest.mark.parametrize("problem, certificate, status", [
    ("square", "cr-hidden", 2), ("square", "cr-separator", 2),
    ("square", "eps", 0), ("square", "projection", 0), ("line", "ray-in-L", 0),
    ("fractions", "fractions", 0), ("nonpointed", "nonpointed", 0)])
def test_certificates_that_once_misled(pair, problem, certificate, status):
    case = Case((TESTDATA / "faults" / f"{problem}.vlp").read_bytes(),
                (TESTDATA / "faults" / f"{certificate}.cert").read_bytes())
    assert pair.agree(case).status == status


@pytest.mark.parametrize("batch", range(DRAW))
def test_random_certificates_and_mutations_of_each(pair, batch):
    seen, statuses = Counter(), Counter()
    for seed in range(300 * batch, 300 * (batch + 1)):
        case = pair.certify(*draw(seed))
        if case is None:  # The cone has a line, or no direction for --eps.
            continue
        assert pair.agree(case).status == 0
        seen.update(features(case.certificate))
        statuses.update(pair.agree(other).status for other in mutants(case, 3, seed))
    assert seen["end"] > 270 and set(statuses) == {0, 1, 2}
    assert set(seen) >= set(
        "solved no_solution infeasible approximate projection relax fractions "
        "line equation shift norm direction named_point named_direction "
        "named_multipliers farkas descent generators inequalities".split())


@pytest.mark.parametrize("batch", range(DRAW))
def test_points_that_are_named_with_their_vertex(pair, batch):
    record, statuses = r"named_point .*\+\n", Counter()
    for seed in range(4 * batch, 4 * (batch + 1)):
        case = pair.certify(*draw_rounded_projection(seed))
        assert pair.agree(case).status == 0
        if re.search(record, case.certificate):
            statuses.update(pair.agree(other).status for other in mutants(case, 5, seed, record))
    assert statuses[1]


@pytest.mark.parametrize("batch", range(DRAW))
def test_random_walks_and_orbits_and_mutations_of_each(pair, batch):
    seen, statuses = Counter(), Counter()
    walk = ["--algorithm", "adjacency"]
    for seed in range(60 * batch, 60 * (batch + 1)):
        flags = [walk, ["--symmetry"], [*walk, "--symmetry"], [*walk, "--symmetry"]][seed % 4]
        case = pair.certify(*draw_symmetric(seed), *flags)
        assert pair.agree(case).status == pair.go(case).status == 0
        seen.update(features(case.certificate))
        statuses.update(pair.agree(other).status for k in range(4) for other in mutants(case, 1, f"{seed}/{k}"))
    assert set(statuses) == {0, 1, 2}
    assert set(seen) >= set("walk group map vertex_orbit ray_orbit inequality_orbit relabelling combination "
                            "generators inequalities no_solution line".split())


@pytest.mark.parametrize("name", [*STORED, *SYMMETRIC])
def test_mutations_of_a_certificate(pair, name):
    """A draw of 3 or more takes every mutation, but of the cut polytope, whose large group is slow to list."""
    problem, certificate = STORED.get(name) or pair.stamp(SYMMETRIC[name])
    every = mutations(certificate, INSERTIONS)
    count = 40 * DRAW if name == "cut" else len(every) * DRAW // 3
    statuses = {pair.agree(Case(problem, text)).status for text in sample(every, count, name)}
    assert statuses >= {1, 2}


@pytest.mark.parametrize("number", range(DRAW))
def test_mutations_of_a_short_random_certificate(pair, number):
    """A draw of 10 or more takes every mutation."""
    wanted = [{"line", "equation"}, {"norm", "direction"}, {"shift", "ray"}, {"descent"}, {"solved", "direction"}]
    cases = filter(None, (pair.certify(*draw(f"{number}/{k}")) for k in range(999)))
    problem, certificate = next(case for case in cases if 300 < len(case.certificate) < 600
                                and features(case.certificate) >= wanted[number % len(wanted)])
    every = mutations(certificate, INSERTIONS)
    assert {pair.agree(Case(problem, text)).status
            for text in sample(every, len(every) * DRAW // 10, number)} == {0, 1, 2}


@pytest.mark.parametrize("name", [*STORED, "json", "ine", "ext"])
def test_mutations_of_a_problem(pair, name):
    """Python may refuse a problem, but what it reads, it reads as Go does.

    The certificate gets the new digest, so that the other checks are reached.
    """
    if name in STORED:
        problem, certificate = STORED[name]
    else:
        mark = {"json": "{", "ine": "* rows", "ext": "V-representation"}[name]
        problem, certificate = next(filter(None, (pair.certify(*d) for d in map(draw, range(999)) if mark in d[0])))
    every = mutations(problem)
    cases = (pair.stamp(Case(text, certificate))
             for text in sample(every, len(every), name))
    readable = [case for _, case in zip(range(30 * DRAW), filter(None, cases))]
    assert {pair.agree(case).status for case in readable} - {2}
