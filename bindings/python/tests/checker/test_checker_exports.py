"""The checker reads what `export` writes, and verifies the bundles that hold it."""
import json
import re
import shlex
import subprocess
import sys

import pytest

from checker_pair import LIMITS, SCRIPT, TESTDATA, Case

MIXED = {"variables": [{"lower": 0, "upper": 2}] * 2, "constraints": [{"coefficients": [1, -1], "lower": 0}]}
UNITS = [{"coefficients": [1, 0]}, {"coefficients": [0, 1]}]


def exported(pair, path, *flags):
    done = pair.run("export", path, "--format", "json", *flags)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("name, verb", [
    *((f"formats/blend{end}", "solve") for end in (".vlp", ".lp", ".mop", "-fixed.mop", ".json", ".mof.json")),
    *((name, "solve") for name in ("faults/portfolio.lp", "faults/toy-sbml.xml", "faults/export-duality.json",
                                   "models/ferment.xml", "models/ferment.json")),
    *((name, "convert") for name in ("faults/incidence.ine", "formats/points.csv", "faults/volume.ext"))])
def test_a_problem_of_any_format_is_checked_as_json(pair, name, verb):
    assert pair.run(verb, TESTDATA / name, *LIMITS, "--certificate", pair.certificate).returncode == 0
    with open(pair.certificate) as file:
        assert pair.agree(Case(exported(pair, TESTDATA / name), file.read())).status == 0


@pytest.mark.parametrize("keys, vertices", [
    ({"sense": ["min", "max"], "objectives": UNITS}, ["0 0", "2 2"]),
    ({"sense": ["max", "min"], "objectives": UNITS}, ["2 0"]),
    ({"objectives": [UNITS[0], {**UNITS[1], "sense": "max"}]}, ["0 0", "2 2"]),
    ({"sense": "min", "objectives": [{**row, "sense": "max"} for row in UNITS]}, ["2 2"])])
def test_each_objective_may_have_its_own_sense(pair, keys, vertices):
    case = pair.certify(json.dumps({**MIXED, **keys}), "solve")
    assert re.findall("^vertex (.*)", case.certificate, re.M) == vertices
    assert pair.agree(case).status == 0
    assert pair.agree(Case(exported(pair, pair.problem), case.certificate)).status == 0


@pytest.mark.parametrize("verb, name, flags", [
    ("solve", "faults/portfolio.lp", []),
    ("project", "formats/blend.lp", ["--keep", "x,quality"]),
    ("convert", "formats/wedge.ine", [])])
def test_a_bundle_is_verified_by_its_own_checker(pair, tmp_path, verb, name, flags):
    bundle = tmp_path / "bundle"
    done = pair.run(verb, TESTDATA / name, *LIMITS, *flags, "--bundle", bundle)
    assert done.returncode == 0, done.stderr
    assert (bundle / SCRIPT.name).read_bytes() == SCRIPT.read_bytes()
    command, = re.findall(r"^\s*python3 (exactvlp_check\.py .*)", (bundle / "README.txt").read_text(), re.M)
    done = subprocess.run([sys.executable, "-I", "-S", *shlex.split(command)],
                          cwd=bundle, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout.split(":")[0]) == (0, "verified"), done.stderr
