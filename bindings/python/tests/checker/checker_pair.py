"""Run the Go checker and the Python checker on the same two files."""
import importlib.util
import json
import os
import re
import subprocess
import sys
from collections import defaultdict, namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[4]
TESTDATA = ROOT / "testdata"
SCRIPT = ROOT / "bindings" / "python" / "exactvlp_check.py"

# EXACTVLP_CHECKER_DRAW=10 draws ten times as many problems and mutations.
DRAW = int(os.environ.get("EXACTVLP_CHECKER_DRAW", "1"))
LIMITS = ("--threads", 1, "--time-limit", "5m")

spec = importlib.util.spec_from_file_location("exactvlp_check", SCRIPT)
checker = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(checker)

# The exit status, the outcome of each claim, and the limits of the claim.
Verdict = namedtuple("Verdict", "status claims limits")
REFUSED = Verdict(2, {}, [])

# A problem and a certificate, as text or bytes.
Case = namedtuple("Case", "problem certificate")


def stored_cases():
    """The certificates of each version, by name."""
    return {path.name.split(".")[0]: Case(
        path.with_suffix("").with_suffix(".vlp").read_text(), path.read_text())
        for path in sorted((TESTDATA / "certificates").glob("*.v[0-9].cert"))}


def without(case, *keys):
    """The case without the records that have these keywords."""
    lines = case.certificate.splitlines(keepends=True)
    return Case(case.problem, "".join(line for line in lines if not set(line.split()[:1]) & set(keys)))


def comparable(limits):
    """Go names a projection's coordinates; Python gives their numbers."""
    return [re.sub(r"onto \(.*\)", lambda m: f"of {m[0].count(',') + 1}",
                   limit.replace("·", "*")) for limit in limits]


class Server:
    """`exactvlp serve`, which runs command lines without a process for each."""

    def __init__(self, command):
        self.command, self.process = command, None

    def run(self, *arguments):
        self.process = self.process or subprocess.Popen(
            [self.command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        frames = [*((b"arg", str(word).encode()) for word in arguments), (b"arg", b"--quiet"), (b"run", b"")]
        self.process.stdin.write(b"".join(b"%b %d\n%b" % (kind, len(text), text) for kind, text in frames))
        self.process.stdin.flush()
        answer = defaultdict(bytes)
        while b"exit" not in answer:
            kind, length = self.process.stdout.readline().split()
            answer[kind] += self.process.stdout.read(int(length))
        if b"last" in answer:
            self.close()
        return subprocess.CompletedProcess(
            arguments, int(answer[b"exit"]), answer[b"out"].decode(), answer[b"message"].decode())

    def close(self):
        if self.process:
            self.process.communicate(timeout=60)
        self.process = None


class Pair:
    """Both checkers, and a folder for the files that they read."""

    def __init__(self, server, folder):
        self.run = server.run
        self.problem = str(folder / "problem")
        self.certificate = str(folder / "certificate")

    def write(self, case):
        for path, content in zip((self.problem, self.certificate), case):
            Path(path).write_bytes(
                content.encode() if isinstance(content, str) else content)

    def certify(self, problem, verb, *flags):
        """The solver's certificate, or None if it refuses the problem."""
        self.write(Case(problem, ""))
        done = self.run(verb, self.problem, *LIMITS, *flags,
                        "--certificate", self.certificate)
        if done.returncode == 2:
            return None
        assert done.returncode == 0, (problem, verb, flags, done.stderr)
        return Case(problem, Path(self.certificate).read_text())

    def go(self, case):
        self.write(case)
        done = self.run("verify", self.problem, self.certificate, "--json", *LIMITS)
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
        claims = dict(line.split(":")[0].split() for line in rest if not line.startswith("note: "))
        limits = re.split(", (?=for |with )", first)[1:] if status == 0 else []
        return Verdict(status, claims, comparable(limits))

    def agree(self, case):
        """The verdict, which must be that of both checkers."""
        verdict, other = self.python(case), self.go(case)
        if verdict != other and other.status == 1 and "\nwalk\n" in str(case.certificate):
            other = self.go_without_the_walk(case, verdict)
        assert verdict == other, "\n".join([*map(str, case), *self.report(case)[1], str(other)])
        return verdict

    def go_without_the_walk(self, case, verdict):
        """Go's verdict on what Python checks, which follows no walk."""
        case = without(case, "facet", "skipped", "remainder")
        if "\ngroup " not in case.certificate:
            return self.go(without(case, "walk"))
        # Representatives need the record `walk`. With it, Go may blame a false list on another of these claims.
        other = self.go(case)
        entangled = {"equivalence", "infimizer", "minimality", "irredundancy", "orbits"} & verdict.claims.keys()
        return other._replace(claims={**other.claims, **{claim: verdict.claims[claim] for claim in entangled}})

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
