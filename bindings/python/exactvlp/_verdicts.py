"""The verdicts on a certificate, and on the result of another solver."""

from __future__ import annotations

import json
from typing import NamedTuple, TypedDict, Union

from . import _arrays
from ._answer import Solution
from ._command import call
from ._document import Document, FilePath, ObjectWriter, Readable, Source, is_path, json_numbers, path_of, source_of
from ._errors import bad_argument
from ._numbers import Number, Point, parse_point, show
from ._options import Option, Options
from ._questions import SetLike

Certificate = Union[bytes, FilePath]

_MOST_SHOWN = 20


class _CheckJSON(TypedDict, total=False):
    claim: str
    outcome: str
    item: str
    detail: str
    counterexample: list[str]


class VerificationJSON(TypedDict, total=False):
    """The keys that this package reads. A report has more."""

    verified: bool
    subject: str
    status: str
    limits: list[str]
    checks: list[_CheckJSON]


class _FindingJSON(TypedDict, total=False):
    kind: str
    verdict: str
    wrong: bool
    value: list[str]
    truth: list[str]
    detail: str


class ComparisonJSON(TypedDict, total=False):
    """The keys that this package reads. A report has more."""

    agrees: bool
    exact: bool
    rejection: str
    limits: list[str]
    flaws: list[str]
    notes: list[str]
    findings: list[_FindingJSON]
    solution: VerificationJSON


class Verification:
    """The report of `verify`. It is true if every claim is proved.

    `limits` lists what narrows the claim, such as a projection or an approximation.
    """

    def __init__(self, report: VerificationJSON) -> None:
        self.json = report
        self.verified = report["verified"]
        self.status = report["status"]
        self.limits = report.get("limits", [])

    def __bool__(self) -> bool:
        return self.verified

    def __repr__(self) -> str:
        verdict = "verified" if self else "rejected"
        lines = [", ".join([f"{verdict}: the {self.json['subject']}, with the status {self.status}", *self.limits])]
        for item in self.json["checks"]:
            line = f"  {item['outcome']:<10} {item['claim']:<14} {item['detail']}"
            lines.append(line + (f": {show(item['counterexample'])}" if "counterexample" in item else ""))
        return "\n".join(lines)


class Finding(NamedTuple):
    """The verdict on one item. `truth` is the true item that it is paired with, or else the nearest."""

    kind: str
    verdict: str
    wrong: bool
    value: Point
    truth: Point | None
    detail: str


class Comparison:
    """The report of `check`. It is true if the result agrees, and `exact` if that needed no rounding."""

    def __init__(self, report: ComparisonJSON) -> None:
        self.json = report
        self.agrees = report["agrees"]
        self.exact = report["exact"]
        self.limits = report.get("limits", [])

    @property
    def findings(self) -> list[Finding]:
        """The verdict on each reported item, and the missing ones."""
        return [
            Finding(
                f["kind"], f["verdict"], f["wrong"], parse_point(f["value"]),
                parse_point(f["truth"]) if "truth" in f else None, f.get("detail", ""),
            )
            for f in self.json.get("findings", [])
        ]

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        report = self.json
        if "rejection" in report:
            return "rejected: " + report["rejection"]
        verdict = "agrees exactly" if self and self.exact else "agrees up to rounding" if self else "disagrees"
        lines = [", ".join([verdict, *self.limits]), *report.get("flaws", [])]
        wrong = [f for f in report.get("findings", []) if f["wrong"]]
        for f in wrong[:_MOST_SHOWN]:
            lines.append(f"  {f['verdict']}: {f['kind']} {show(f['value'])} {f.get('detail', '')}".rstrip())
        if len(wrong) > _MOST_SHOWN:
            lines.append(f"  and {len(wrong) - _MOST_SHOWN} more")
        lines += ["note: " + note for note in report.get("notes", [])]
        if "solution" in report:
            lines.append(repr(Verification(report["solution"])))
        return "\n".join(lines)


def verify(problem: SetLike, certificate: Certificate, *, strict: bool = False, **options: Option) -> Verification:
    """Check a certificate, given as a path or as its bytes, without trusting the solver.

    A certificate from someone else may be about a projection, a relaxation or an approximation.
    `strict` rejects all of these that the options do not ask for.
    """
    return verify_source(source_of(problem, "problem"), certificate, {**options, "strict": strict})


def verify_source(problem: Source, certificate: Certificate, options: Options) -> Verification:
    """Do the work of `verify`."""
    line = call(["verify"], {"problem": problem, "certificate": _certificate(certificate)})
    return Verification(json.loads(line.ask(options).complete()))


def check(
    problem: SetLike,
    result: _arrays.MatrixLike | Solution | FilePath | Readable,
    *,
    tol: Number | None = None,
    certificate: Certificate | None = None,
    **options: Option,
) -> Comparison:
    """Judge another solver's result against the exact, verified image.

    The result is a file, a matrix with a row for each vertex, a Result, or a Solution. `tol` only
    pairs rounded numbers with exact ones. A certificate spares solving the problem again.
    """
    line = call(["check"], {"problem": source_of(problem, "problem")}).add("result", _reported(result), streamed=True)
    if certificate is not None:
        line.add("certificate", _certificate(certificate), flag="--certificate=")
    return Comparison(json.loads(line.ask({**options, "tol": tol}).complete()))


def _certificate(certificate: Certificate) -> Source:
    return Document(certificate) if isinstance(certificate, bytes) else path_of(certificate, "certificate")


def _reported(result: object) -> Source:
    if isinstance(result, Readable):
        return result._as_result()
    if is_path(result):
        return path_of(result, "result")
    if isinstance(result, Solution):
        out = ObjectWriter()
        for key, rows in result._asdict().items():
            out.rows(key, **{key: map(json_numbers, _arrays.matrix(rows, key, ordered=False).dense())})
        return out.finish()
    points = _arrays.matrix(result, "result", ordered=False)
    if not points.rows:
        raise bad_argument("result", "it lists no vertex")
    # The header and the index leave the reader of tables nothing to guess.
    lines = [",".join(["index", *(f"y{k + 1}" for k in range(points.width or 0))])]
    lines += [",".join([str(i), *row]) for i, row in enumerate(points.dense())]
    return Document("\n".join(lines).encode())
