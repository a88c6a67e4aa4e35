"""The child processes that run the commands. cmd/internal/serve describes the protocol.

A call takes an idle child or starts one, and has it to itself, so threads need not wait for each
other. A child ends when its standard input does. That covers an interpreter that is killed, as
long as no forked process keeps the pipe open.
"""

from __future__ import annotations

import atexit
import io
import os
import shutil
import signal
import subprocess
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, cast

from ._errors import InternalError, Stopped

COMMAND_VARIABLE = "EXACTVLP_COMMAND"
STOPPED = 3  # the exit status

_CHUNK = 1 << 16
_MOST_IDLE = (os.cpu_count() or 1) + 4  # as many as a ThreadPoolExecutor has threads
_PATIENCE = 2.0  # seconds, for a child that has nothing to save

# Receives the kind of a frame, "message" or "progress", and its text.
Listener = Callable[[str, str], None]


class Reply(NamedTuple):
    """How a command ended."""

    status: int
    output: bytes
    signalled: bool


def executable() -> str:
    """Return the path of the command: from EXACTVLP_COMMAND, or in the package, or on PATH."""
    name = "exactvlp.exe" if os.name == "nt" else "exactvlp"
    bundled = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", name)
    found = os.environ.get(COMMAND_VARIABLE) or (bundled if os.path.exists(bundled) else shutil.which(name))
    if not found:
        raise InternalError(f"the command exactvlp is neither in the package nor on PATH: set {COMMAND_VARIABLE}")
    return found


class _Child:
    def __init__(self) -> None:
        path = executable()
        with _no_fork:
            try:  # without buffers, whose locks and contents a fork would copy
                self.process = subprocess.Popen(
                    [path, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
                )
            except OSError as error:
                raise InternalError(f"cannot start {path}: {error.strerror}") from error
            self._requests = cast(io.FileIO, self.process.stdin)
            self._answers = cast(io.FileIO, self.process.stdout)
            _children.add(self)
        self._unread = bytearray()
        self.has_begun = False  # on the latest request
        self.goes_on = True

    def ask(self, request: bytes, listen: Listener) -> Reply:
        """Send a request and read its answer. Raise EOFError if the child ends first."""
        self.has_begun = False
        try:
            rest = memoryview(request)
            while rest:
                rest = rest[self._requests.write(rest):]
        except OSError:
            raise EOFError from None
        output: list[bytes] = []
        signalled = False
        while True:
            kind, content = self._read_frame()
            if kind == "exit":
                return Reply(int(content), b"".join(output), signalled)
            if kind == "out":
                output.append(content)
            elif kind == "begun":
                self.has_begun = True
            elif kind == "signal":
                signalled = True
            elif kind == "last":
                self.goes_on = False
            else:
                listen(kind, content.decode(errors="replace").rstrip("\n"))

    def _read_frame(self) -> tuple[str, bytes]:
        while (start := self._unread.find(b"\n") + 1) == 0:
            self._read_more()
        kind, _, length = self._unread[:start - 1].decode(errors="replace").partition(" ")
        if not length.isdecimal():
            raise InternalError(f"{executable()} does not answer as exactvlp does")
        end = start + int(length)
        while len(self._unread) < end:
            self._read_more()
        content = bytes(self._unread[start:end])
        del self._unread[:end]
        return kind, content

    def _read_more(self) -> None:
        chunk = self._answers.read(_CHUNK)
        if not chunk:
            raise EOFError
        self._unread += chunk

    def close_pipes(self) -> None:
        """Let go of the child, which then stops what it is doing and ends."""
        self._requests.close()
        self._answers.close()

    def end(self, patience: float | None = None, is_ending: bool = False) -> int:
        """Wait for the child, which may have a checkpoint to save. A further Ctrl-C kills it."""
        try:
            self.close_pipes()
            if os.name == "posix" and not is_ending:
                self.process.terminate()  # in case a fork that Python did not see holds the pipe
            self.process.wait(patience)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self.process.kill()  # does nothing once it has ended
            _children.discard(self)
        return self.process.wait()


_no_fork = threading.RLock()  # a fork must find each open pipe in _children
_children: set[_Child] = set()
_idle: list[_Child] = []


def run(args: Sequence[str], files: Mapping[str, bytes], listen: Listener, fresh: bool = False) -> Reply:
    """Run a command line, whose arguments may name the given files. A `fresh` child has done nothing before."""
    directory = _directory()
    request = _encode(args, files, directory)
    while True:
        idle = None if fresh or directory is None else _take_idle()
        child = idle or _Child()
        try:
            reply = child.ask(request, listen)
        except EOFError:
            status = child.end(_PATIENCE, is_ending=True)
            if child is idle and not child.has_begun:  # it was killed while it waited
                continue
            raise _early_end(status) from None
        except BaseException:
            child.end()
            raise
        if child.goes_on and directory is not None and len(_idle) < _MOST_IDLE:
            _idle.append(child)
        else:
            child.end()
        return reply


def _directory() -> str | None:
    """Return the working directory, unless it has no path that leads to it. A new child still inherits it."""
    try:
        path = os.getcwd()
    except OSError:
        return None
    return path if os.access(path, os.X_OK) else None


def _encode(args: Sequence[str], files: Mapping[str, bytes], directory: str | None) -> bytes:
    frames = [(b"arg", arg.encode(errors="surrogateescape")) for arg in args]
    for name, content in files.items():
        frames += [(b"name", name.encode()), (b"file", content)]
    if directory is not None:
        frames.append((b"dir", os.fsencode(directory)))
    # Only the main thread gets a KeyboardInterrupt. For the others, the child must mind Ctrl-C itself.
    if threading.current_thread() is not threading.main_thread():
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            frames.append((b"interruptible", b""))
    frames.append((b"run", b""))
    return b"".join(b"%b %d\n%b" % (kind, len(content), content) for kind, content in frames)


def _take_idle() -> _Child | None:
    while True:
        try:
            child = _idle.pop()
        except IndexError:
            return None
        if child.process.poll() is None:
            return child
        child.end()


def _early_end(status: int) -> Exception:
    if status < 0:
        return Stopped(f"stopped early: the process of exactvlp was killed by signal {-status}")
    if status == STOPPED:
        return Stopped("stopped early, with no answer; standard error has the cause")
    return InternalError(f"{executable()} ended with status {status} and no answer; standard error has the cause")


@atexit.register
def _end_idle_children() -> None:
    while (child := _take_idle()) is not None:
        child.end(_PATIENCE)


def _disown_children() -> None:
    """Leave the children to the process that has forked this one."""
    global _no_fork
    _no_fork = threading.RLock()
    for child in _children:
        child.close_pipes()
        child.process.returncode = 0  # so that it is neither waited for nor signalled
    _children.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _no_fork.acquire(), after_in_parent=lambda: _no_fork.release(), after_in_child=_disown_children
    )
