"""Run the Go checker and the Python checker on the same two files."""
import importlib.util
import json
import os
import re
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[4]
TESTDATA = ROOT / "testdata"
SCRIPT = ROOT / "bindings" / "python" / "exactvlp_check.py"

# EXACTVLP_CHECKER_DRAW=15 draws 15 times as many problems and mutations.
DRAW = int(os.environ.get("EXACTVLP_CHECKER_DRAW", "1"))

spec = importlib.util.spec_from_file_location("exactvlp_check", SCRIPT)
checker = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(checker)

# The exit status, the outcome of each claim, and the limits of the claim.
Verdict = namedtuple("Verdict", "status claims limits")
REFUSED = Verdict(2, {}, [])

# A problem and a certificate, as text or bytes.
Case = namedtuple("Case", "problem certificate")


def stored_cases():
    """The certificates of each format version, by name."""
    return {path.name.split(".")[0]: Case(
        path.with_suffix("").with_suffix(".vlp").read_text(), path.read_text())
        for path in sorted((TESTDATA / "certificates").glob("*.cert"))}


def comparable(limits):
    """Go names a projection's coordinates; Python gives their numbers."""
    return [re.sub(r"onto \(.*\)", lambda m: f"of {m[0].count(',') + 1}",
                   limit.replace("·", "*")) for limit in limits]


class Pair:
    """Both checkers, and a folder for the files that they read."""

    def __init__(self, command, folder):
        self.command = command
        self.problem = str(folder / "problem")
        self.certificate = str(folder / "certificate")

    def run(self, *arguments):
        return subprocess.run([self.command, *map(str, arguments), "--quiet"],
                              capture_output=True, text=True, timeout=300)

    def write(self, case):
        for path, content in zip((self.problem, self.certificate), case):
            Path(path).write_bytes(
                content.encode() if isinstance(content, str) else content)

    def certify(self, problem, verb, *flags):
        """The solver's certificate, or None if it refuses the problem."""
        self.write(Case(problem, ""))
        done = self.run(verb, self.problem, "--threads", 1, *flags,
                        "--certificate", self.certificate)
        if done.returncode == 2:
            return None
        assert done.returncode == 0, (problem, verb, flags, done.stderr)
        return Case(problem, Path(self.certificate).read_text())

    def go(self, case):
        self.write(case)
        done = self.run("verify", self.problem, self.certificate, "--json",
                        "--threads", 1)
        if done.returncode == 2:
            return REFUSED
        assert done.returncode in (0, 1), (case, done.stderr)
        report = json.loads(done.stdout)
        claims = {c["claim"]: c["outcome"] for c in report["checks"]}
        limits = report.get("limits", []) if done.returncode == 0 else []
        return Verdict(done.returncode, claims, comparable(limits))

    def report(self, case):
        self.write(case)
        return checker.check(self.problem, self.certificate)

    def python(self, case):
        status, (first, *rest) = self.report(case)
        assert first.startswith(("verified: ", "rejected: ", "error: ")[status])
        if status == 2:
            return REFUSED
        claims = dict(line.split(":")[0].split() for line in rest)
        limits = re.split(", (?=for |with )", first)[1:] if status == 0 else []
        return Verdict(status, claims, comparable(limits))

    def agree(self, case):
        """The verdict, which must be that of both checkers."""
        verdict = self.python(case)
        assert verdict == self.go(case), "\n".join(
            [*map(str, case), *self.report(case)[1]])
        return verdict

    def stamp(self, case):
        """The case with the digest of its problem, if Python can read that."""
        self.write(case)
        fractions = "\nfractions\n" in case.certificate
        try:
            problem = checker.read(
                self.problem, lambda s: checker.read_problem(s, fractions))
        except checker.BadInput:
            return None
        return Case(case.problem, re.sub(
            "sha256:[0-9a-f]{64}", problem.digest(), case.certificate))
