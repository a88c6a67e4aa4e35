"""The exceptions and the warning of the package."""

from __future__ import annotations

import inspect
import os
import warnings


class Error(Exception):
    """The base of every exception of exactvlp."""


class InputError(Error, ValueError):
    """An argument or a file is wrong. `argument` names the argument, where one is to blame."""

    argument: str | None = None


class Stopped(Error):
    """A time limit, a signal or lack of memory ended the run before it had what is asked for."""


class InternalError(Error):
    """A fault of exactvlp or of its installation, and not of the input."""


class InputWarning(UserWarning):
    """The input is read as it stands, but may not say what was meant."""


def bad_argument(place: str, cause: str) -> InputError:
    """Return the error for a place such as `A_ub` or `A_ub[2][0]`."""
    error = InputError(f"{place}: {cause}")
    error.argument = place.partition("[")[0]
    return error


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Issue a warning at the line that called into the package."""
    package, frame, level = os.path.dirname(__file__), inspect.currentframe(), 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


for _class in (Error, InputError, Stopped, InternalError, InputWarning):
    _class.__module__ = "exactvlp"  # the name by which a traceback shows it
