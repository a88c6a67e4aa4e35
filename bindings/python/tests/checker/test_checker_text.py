"""Encodings, spellings, long numbers, and the checker as a command."""
import gzip
import shutil
import subprocess
import sys

import pytest

from checker_forgeries import SEGMENT, SOLVED, edited, forge
from checker_pair import SCRIPT, Case, stored_cases

STORED = stored_cases()
PROBLEM, TEXT = STORED["solved"]


def with_comment(comment):
    return TEXT.encode().replace(b"\nend", b"\n# " + comment + b" .\nend")


@pytest.mark.parametrize("status, certificate", [
    (0, gzip.compress(TEXT.encode())),
    (0, gzip.compress(TEXT[:99].encode()) + gzip.compress(TEXT[99:].encode())),
    (2, gzip.compress(TEXT.encode())[:-3]),
    (2, gzip.compress(TEXT.encode())[:-8] + bytes(8)),
    *((0, (mark + TEXT).encode(code)) for mark in ("", "\ufeff")
      for code in ("utf-8", "utf-16-le", "utf-16-be")),
    (2, "\ufeff\ufeff" + TEXT), (2, ""), (0, TEXT.rstrip()),
    (0, TEXT.replace("\n", "\r\n")), (2, TEXT.replace("\n", "\r")),
    (2, TEXT.rstrip() + "\r"), (0, TEXT.replace(" ", " \t")),
    (0, "\n #first\n" + TEXT + "\n# last"), (2, TEXT + "# \x07"),
    (2, TEXT.replace("end", "END")),
    *((0, with_comment(c.encode())) for c in "\t~\xa0\xe9\u200d\u202f\ufeff"),
    *((2, with_comment(c.encode())) for c in "\0\x08\x0b\x0c\r\x1f\x7f\x85\x9f"
      "\u061c\u200e\u200f\u2028\u2029\u202a\u202e\u2066\u2069"),
    (0, with_comment(b"\xe9")), (2, with_comment(b"\x9b")),
    (2, with_comment(b"\xe2\x80")),
    (0, edited(TEXT, "vertex -1 1", "vertex -002/02 1", "y 0 1", "y -0/5 1")),
    (0, edited(TEXT, "point 1 2:1", "point 01 " + "0" * 30 + "2:1")),
    (0, edited(TEXT, "order 3 1 2 4", "order\norder 3 1\norder 2 4")),
    (0, edited(TEXT, "image 2", "image 02")),
    (1, edited(TEXT, "point 1 ", "point 2147483646 ")),
    (0, edited(TEXT, "certificate 1", "certificate 01")),
    (2, edited(TEXT, "sha256:bc", "sha256:BC")),
    (2, edited(TEXT, "sha256:bc", "sha256:b")),
    (0, edited(TEXT, "ray 1 0", "ray 1 " + "0" * 10**6)),
    (2, edited(TEXT, "ray 1 0", "ray 1 -" + "0" * 10**6)),
], ids=lambda value: str(value) if isinstance(value, int) else "text")
def test_spellings(pair, status, certificate):
    assert pair.agree(Case(PROBLEM, certificate)).status == status


def test_a_problem_may_be_packed_or_encoded(pair):
    for problem in (gzip.compress(PROBLEM.encode()), PROBLEM.encode("utf-16"),
                    PROBLEM.replace("\n", "\r"),
                    PROBLEM.replace("Loehne", "L\xf6hne").encode("latin-1")):
        assert pair.agree(Case(problem, TEXT)).status == 0


@pytest.mark.parametrize("word, meaning", [
    ("0.333333333", "1/3"), ("0.33333333333333331", "1/3"),
    ("0.10000000000000001", "1/10"), ("0.333333", None),
    ("0.66666666666666", None), ("0.30000000000000004", None)])
def test_the_documented_rounded_fractions(pair, word, meaning):
    def digest(bound, *changes):
        case = forge(edited(SEGMENT, "d 0 1", f"d 0 {bound}"), SOLVED, *changes)
        return pair.stamp(case).certificate.splitlines()[1]

    assert digest(word, "image", "fractions;image") == digest(meaning or word)


def run(folder, *arguments):
    """Run a copy of the checker that can import only the standard library."""
    copy = shutil.copy(SCRIPT, folder)
    return subprocess.run([sys.executable, "-I", "-S", copy, *arguments],
                          capture_output=True, text=True, timeout=300)


def test_the_first_line_states_every_limit(pair):
    def first(name):
        return pair.report(STORED[name])[1][0].partition(" the status ")[2]

    assert first("solved") == "solved"
    assert first("projection") == (
        "solved, for a projection onto (objective 2), for the relaxation, "
        "with decimals read as fractions")
    assert first("variables").endswith("onto (variable 2, objective 1)")
    assert first("approximate").endswith("with the error eps*c = (1/2, 1/2)")
    assert first("max-norm").endswith("at most 1/2 in each coordinate")


def test_numbers_beyond_pythons_limit_on_digits(pair, tmp_path):
    problem = f"p vlp min 0 1 0 1 1\no 1 1 1\nj 1 l {'7' * 6000}/3\ne\n"
    assert pair.agree(pair.certify(problem, "solve")).status == 0
    done = run(tmp_path, pair.problem, pair.certificate)
    assert (done.returncode, done.stdout.split(":")[0]) == (0, "verified")


@pytest.mark.parametrize("old, new, status, message", [
    ("vertex 1 -1", "vertex 1 -2", 1, "point 2 does not map to vertex 2"),
    ("certificate 1", "certificate 4", 2, ":1: version 4 is beyond this"),
    ("replay", "symmetry 2 1\nreplay", 2, ":18: expected `end`"),
    ("ray 1 0", "ray 1 O", 2, ":8: 'O' is no integer or fraction")])
def test_failure_is_explained(pair, tmp_path, old, new, status, message):
    pair.write(Case(PROBLEM, edited(TEXT, old, new)))
    done = run(tmp_path, pair.problem, pair.certificate)
    assert done.returncode == status
    assert message in (done.stdout if status == 1 else done.stderr)
    assert "verified" not in done.stdout + done.stderr


def test_bad_usage(tmp_path):
    for arguments in [], ["absent.vlp", "absent.cert"]:
        done = run(tmp_path, *arguments)
        assert (done.returncode, done.stdout) == (2, "")
        assert "Traceback" not in done.stderr
