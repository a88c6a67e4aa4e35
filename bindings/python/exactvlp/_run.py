"""A run that computes an image, and what must be kept to verify or draw its result later."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast

from . import _arrays
from ._answer import Answer
from ._command import Call
from ._document import Document, Source, path_of
from ._errors import bad_argument
from ._options import READING, SELECTION, Option, Options, subset


@dataclass
class Run:
    """An answer, with the problem that its certificate is about and the options that were used to read that."""

    answer: Answer
    command: str = ""
    problem: Source | None = None
    reading: Options = field(default_factory=dict)
    selection: Options = field(default_factory=dict)
    certificate: bytes | str | None = None

    def question(self) -> Options:
        """Return the options that tell the checker what was asked."""
        return {**self.reading, **self.selection, "project": self.command in ("project", "calc")}


def compute(command: Sequence[str], inputs: Mapping[str, Source], options: Options) -> Run:
    """Run solve, project, convert or calc. With `certificate=True`, the certificate is kept in memory."""
    if options.get("certificate") is not True:
        return _compute(command, inputs, options)
    with tempfile.TemporaryDirectory(prefix="exactvlp-") as folder:
        run = _compute(command, inputs, {**options, "certificate": os.path.join(folder, "result.cert")})
        if isinstance(run.certificate, str):
            run.certificate = _read(run.certificate)
            if run.command == "calc" and isinstance(run.problem, str):
                run.problem = Document(_read(run.problem))
        return run


def _compute(command: Sequence[str], inputs: Mapping[str, Source], options: Options) -> Run:
    options = dict(options)
    for name in SELECTION:  # they are used again, and an iterator can be read only once
        if _arrays.is_list(options.get(name)):
            options[name] = cast(Option, _arrays.entries(options[name], name))
    given = options.get("certificate")
    certificate = None if given is None or given is False else path_of(given, "certificate")
    problem: Source | None = next(iter(inputs.values()))
    reading = subset(options, READING)
    if command[0] == "calc":  # its certificate is about a problem that it builds and writes
        if certificate is not None:
            options.setdefault("problem", os.path.splitext(certificate.removesuffix(".gz"))[0] + ".problem.json")
        problem, reading = None if certificate is None else path_of(options["problem"], "problem"), {}

    line = Call(*command)
    for argument, source in inputs.items():
        line.add(argument, source, streamed="bundle" in options)
    answer = Answer.of(line.ask(options))
    if isinstance(problem, str):
        problem = _anchored(problem)
    if certificate is not None:
        certificate = None if answer.json["status"] == "stopped" else _anchored(certificate)
    return Run(answer, command[0], problem, reading, subset(options, SELECTION), certificate)


def _anchored(path: str) -> str:
    """Return a path that outlasts a change of directory."""
    try:
        return os.path.join(os.getcwd(), path)
    except OSError:
        return path


def _read(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def write_atomically(path: str, content: bytes) -> None:
    """Replace a file by the whole content, or leave it as it was."""
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".exactvlp-{os.urandom(5).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise bad_argument("path", f"cannot write {path}: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)
