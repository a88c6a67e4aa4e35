"""Each check of the Python checker is needed, and Go makes it too."""
import ast
import sys

import pytest

from checker_forgeries import (BAD_PROBLEMS, BEYOND, FORGERIES, GENUINE,
                               MALFORMED, SEGMENT, SOLVED, SYMMETRIC, forge)
from checker_pair import REFUSED, SCRIPT, checker

NOT_POINTED = [
    forge(f"p vlp min 0 1 0 1 1 {cone};o 1 1 1;j 1 d 0 1;e", SOLVED)
    for cone in ("cone 2 2;k 1 1 1;k 1 2 -1", "dualcone 1 0")]


@pytest.mark.parametrize("case", GENUINE)
def test_the_originals_of_the_forgeries_are_verified(pair, case):
    assert pair.agree(pair.stamp(case)).status == 0


@pytest.mark.parametrize("claim, case", FORGERIES)
def test_a_forgery_is_rejected(pair, claim, case):
    assert pair.agree(pair.stamp(case)).claims[claim] == "rejected"


def test_a_walk_is_not_followed_and_the_report_says_so(pair):
    case = pair.stamp(forge(SEGMENT, SOLVED + ";walk;facet 1 0 -1"))
    status, report = pair.report(case)
    assert (status, pair.go(case).status) == (0, 1)
    assert "the walk itself was not followed" in report[-1]


def test_too_large_an_orbit_is_beyond_the_checker(pair, monkeypatch):
    monkeypatch.setattr(checker, "MAX_ORBIT", 3)
    for case in SYMMETRIC.values():
        assert pair.report(pair.stamp(case)) == (
            2, ["error: an orbit or a group too large to list is beyond this checker"])


def test_a_wrong_digest_is_rejected(pair):
    assert pair.agree(GENUINE[0]).claims["premises"] == "rejected"


@pytest.mark.parametrize("case", MALFORMED + BAD_PROBLEMS + NOT_POINTED)
def test_bad_input_is_refused(pair, case):
    assert pair.agree(pair.stamp(case) or case) == REFUSED


@pytest.mark.parametrize("case", BEYOND)
def test_a_problem_that_is_not_understood_is_refused(pair, case):
    assert pair.python(case) == REFUSED


@pytest.mark.parametrize("guard", ["require", "expect"])
def test_disabling_any_one_check_changes_a_verdict(pair, monkeypatch, guard):
    cases = [case for _, case in FORGERIES]
    cases += MALFORMED + BAD_PROBLEMS + NOT_POINTED + BEYOND
    cases.append(forge(SEGMENT, SOLVED, ";end", ";end;#" + "." * 2000))
    monkeypatch.setattr(checker, "MAX_BYTES", 1000)
    cases.append(SYMMETRIC["one-vertex"])
    # That case must exceed the limit. And without a `require`, an orbit may have no end.
    monkeypatch.setattr(checker, "MAX_ORBIT", 1 if guard == "expect" else 100)
    cases = [GENUINE[0], *(pair.stamp(case) or case for case in cases)]
    real, failed, disabled = getattr(checker, guard), [], []

    def switched(condition, cause):
        line = sys._getframe(1).f_lineno
        if not condition and line not in disabled:
            failed.append(line)
            real(condition, cause)

    def verdict(case):
        try:
            return pair.python(case)
        except Exception as error:
            return type(error)

    monkeypatch.setattr(checker, guard, switched)
    needed = set()
    for case in cases:
        failed[:], disabled[:] = [], []
        before = pair.python(case)
        for line in set(failed) - needed:
            disabled[:] = [line]
            if verdict(case) != before:
                needed.add(line)
    source = SCRIPT.read_text()
    unneeded = [ast.get_source_segment(source, node)
                for node in ast.walk(ast.parse(source))
                if isinstance(node, ast.Call) and node.lineno not in needed
                and getattr(node.func, "id", None) == guard]
    assert not unneeded
