"""One run of the command, with its messages turned into warnings and exceptions."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from . import _child
from ._document import Document, FilePath, Readable, Source, source_of
from ._errors import InputError, InternalError, Stopped, bad_argument, warn
from ._options import PATHS, Option, Options, flags, refuse
from ._progress import ProgressLine

_BAD_INPUT = 2
_STANDARD_INPUT = "standard input"


class Outcome(NamedTuple):
    """What a command printed, if it ended with an answer, a no or a stop."""

    output: bytes
    stopped: bool
    message: str

    def complete(self) -> bytes:
        """Return the output of a run that was not stopped."""
        if self.stopped:
            raise Stopped(self.message or "stopped early, with no answer")
        return self.output


class Call:
    """A command line that is being put together."""

    def __init__(self, *words: str) -> None:
        self._words = list(words)
        self._files: dict[str, bytes] = {}
        self._inputs: dict[str, tuple[str, Source]] = {}  # arguments, by what messages call them

    def add(self, argument: str, source: Source, flag: str = "", streamed: bool = False) -> Call:
        """Add an input. Where the command would look for it on disk, it must be `streamed`."""
        if isinstance(source, Document):
            name = "-" if streamed else f"<{argument}>"
            self._files[name] = source.content
        else:
            name = source
        self._inputs[_STANDARD_INPUT if name == "-" else name] = argument, source
        self._words.append(flag + name)
        return self

    def ask(self, options: Options) -> Outcome:
        """Run the command for an answer in JSON."""
        refuse(options, "json", "format", "output", "stream", "help")
        return self.run({**options, "json": True})

    def run(self, options: Options) -> Outcome:
        """Run the command."""
        options = dict(options)
        progress, line = options.pop("progress", True), ProgressLine()
        messages: list[str] = []

        def listen(kind: str, text: str) -> None:
            if kind == "progress":
                if callable(progress):
                    progress(text)
                elif progress:
                    line.show(text)
            elif text.startswith("warning: "):
                line.clear()
                self._warn(text.removeprefix("warning: "))
            else:
                messages.append(text)

        try:  # what an earlier call has left must not count against a limit on memory
            reply = _child.run(self._words + flags(options), self._files, listen, fresh="memory_limit" in options)
        finally:
            line.clear()
        return self._conclude(reply, messages, options)

    def _conclude(self, reply: _child.Reply, messages: list[str], options: Options) -> Outcome:
        failures = [text.removeprefix("exactvlp: ") for text in messages if text.startswith("exactvlp: ")]
        if reply.status == _BAD_INPUT:
            raise self._input_error(failures or messages, options)
        if reply.status > _child.STOPPED:
            raise InternalError("\n".join(failures))
        if reply.signalled:
            raise Stopped("stopped early by a signal")
        message = "\n".join(map(self._reword, failures))
        if message and reply.status != _child.STOPPED:  # such as a checkpoint that could not be saved
            warn(message, RuntimeWarning)
        return Outcome(reply.output, reply.status == _child.STOPPED, message)

    def _input_error(self, messages: list[str], options: Options) -> InputError:
        text = "\n".join(messages)
        if match := re.match(r"unknown flag: --([\w-]+)", text):
            return bad_argument(match[1].replace("-", "_"), f"{self._words[0]} has no such option")
        if match := re.match(r'invalid argument ".*" for "(?:-\w, )?--([\w-]+)" flag: (.*)', text, re.DOTALL):
            return bad_argument(match[1].replace("-", "_"), match[2])
        if match := re.search(r"cannot (keep|eliminate) (coordinate (\d+))?", text):
            index = f"index {int(match[3]) - 1}, which is " if match[3] else ""
            return bad_argument(match[1], f"cannot {match[1]} {index}{text[match.end(1) + 1:]}")
        if text.startswith("<problem>: the ordering cone"):
            return bad_argument("cone", text.removeprefix("<problem>: "))
        place, text = self._locate(text)
        if "cannot bound " in text:
            place = "bounds"
        place = place or self._blame(text, options)
        return InputError(self._reword(text)) if place is None else bad_argument(place, self._reword(text))

    def _locate(self, text: str) -> tuple[str | None, str]:
        """Return the place that a message begins with, and its rest. The name of a real file stays."""
        for name, (argument, source) in self._inputs.items():
            if match := re.match(rf"(?:open )?{re.escape(name)}(?::(\d+))?: ", text):
                if isinstance(source, Document):
                    return source.locate(int(match[1] or 0)) or argument, text[match.end():]
                return argument, text
        return None, text

    def _blame(self, text: str, options: Options) -> str | None:
        """Return the last option, or else the last input, that a message speaks of."""
        for name, value in reversed(list(options.items())):
            named = re.search(rf"(?<![\w/.]){name.replace('_', '.')}\b", text)
            if named and name != "json" and value is not None and value is not False:
                return name
            if name in PATHS and isinstance(value, (str, os.PathLike)) and os.fspath(value) in text:
                return name
        return next((argument for name, (argument, _) in reversed(self._inputs.items()) if name in text), None)

    def _reword(self, text: str) -> str:
        """Speak of arguments in place of flags and of files in memory."""
        for name, (argument, source) in self._inputs.items():
            if isinstance(source, Document):
                text = text.replace(name, argument)
        return re.sub(r"(?<!\S)--([a-z][a-z-]*)", _as_option, text)

    def _warn(self, text: str) -> None:
        place, rest = self._locate(text)
        warn(self._reword(text if rest == text else f"{place}: {rest}"))


def _as_option(flag: re.Match[str]) -> str:
    return "the option " + flag[1].replace("-", "_")


def call(command: Sequence[str], inputs: Mapping[str, Source]) -> Call:
    """Begin a command line with the inputs, which go by the names of their arguments."""
    line = Call(*command)
    for argument, source in inputs.items():
        line.add(argument, source)
    return line


def run(*args: FilePath | Readable, **options: Option) -> str:
    """Run any command of exactvlp, and return what it prints.

    The arguments are words, paths, problems and polyhedra: `run("solve", problem, format="latex")`.
    A no or a rejection raises nothing.
    """
    if not args or not isinstance(args[0], str):
        raise bad_argument("args", "the first must be the name of a command")
    line = Call(args[0])
    for i, arg in enumerate(args[1:], 1):
        line.add(f"args[{i}]", arg if isinstance(arg, str) else source_of(arg, f"args[{i}]"))
    return line.run(options).complete().decode(errors="replace")
