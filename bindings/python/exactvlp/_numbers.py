"""Numbers as the command spells them.

Python refuses to convert between text and integers of more than some thousand digits. That limit
belongs to the whole process, so it is left alone, and long numbers are converted in pieces.
"""

from __future__ import annotations

import math
import numbers
import re
import reprlib
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Iterable, Sequence, SupportsFloat, Union

Number = Union[SupportsFloat, str]
Point = tuple[Fraction, ...]

_PIECE = 600  # digits; sys.set_int_max_str_digits takes no limit below 640
_SHORT = 10**_PIECE
_NUMBER = re.compile(r"[+-]?(\d+/\d*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?)", re.ASCII)
_INFINITIES = {sign + word: sign.strip("+") + "inf" for sign in ("", "+", "-") for word in ("inf", "infinity")}


class NotFinite(ValueError):
    """A value is no finite real number. `infinity` is "inf" or "-inf" if it is one of these."""

    def __init__(self, cause: str, infinity: str | None = None) -> None:
        super().__init__(cause)
        self.infinity = infinity


def spell(value: object) -> str:
    """Return the exact text of a number. A float stands for its shortest decimal."""
    if type(value) is int:
        return _spell_integer(value)
    if isinstance(value, float):
        text = float.__repr__(value)
        return text if math.isfinite(value) else _checked(text)
    if isinstance(value, numbers.Rational):
        numerator, denominator = _spell_integer(int(value.numerator)), int(value.denominator)
        return numerator if denominator == 1 else f"{numerator}/{_spell_integer(denominator)}"
    if isinstance(value, (str, Decimal)):
        return _checked(str(value).strip())
    if "numpy" in sys.modules:
        import numpy

        if isinstance(value, numpy.floating):  # shortest in its own precision: float32(0.1) is 1/10
            return _checked(numpy.format_float_scientific(value, unique=True, trim="-"))
        if isinstance(value, numpy.bool_):
            return "1" if value else "0"
        if type(value) is numpy.ndarray and value.ndim == 0:
            return spell(value[()])
    raise NotFinite(f"expected a real number, got {describe(value)}")


def describe(value: object) -> str:
    """Name a wrong value in a message."""
    return reprlib.repr(value) if value is None or isinstance(value, str) else f"a {type(value).__name__}"


def _checked(text: str) -> str:
    if _NUMBER.fullmatch(text):
        return text
    infinity = _INFINITIES.get(text.lower())
    raise NotFinite(f"expected a finite number, got {reprlib.repr(text)}", infinity)


def _spell_integer(n: int) -> str:
    if -_SHORT < n < _SHORT:
        return str(n)
    if n < 0:
        return "-" + _spell_integer(-n)
    half = n.bit_length() * 3 // 20  # a bit is over 0.3 digits
    high, low = divmod(n, 10**half)
    return _spell_integer(high) + _spell_integer(low).zfill(half)


def _parse_integer(text: str) -> int:
    if len(text) <= _PIECE:
        return int(text)
    if text[0] == "-":
        return -_parse_integer(text[1:])
    half = len(text) // 2
    shift: int = 10**half
    return _parse_integer(text[:-half]) * shift + _parse_integer(text[-half:])


def parse(text: str) -> Fraction:
    """Return the value of a text from `spell` or from the command."""
    numerator, slash, denominator = text.partition("/")
    if slash:
        return Fraction(_parse_integer(numerator), _parse_integer(denominator))
    if text.lstrip("-").isdigit():
        return Fraction(_parse_integer(text))
    return Fraction(Decimal(text))


def parse_point(texts: Iterable[str]) -> Point:
    """Return the vector with these entries."""
    return tuple(map(parse, texts))


def parse_points(rows: Sequence[Sequence[str]]) -> list[Point]:
    """Return the vectors in a list. Its entries repeat a lot, so each is parsed once."""
    values = {text: parse(text) for text in {text for row in rows for text in row}}
    return [tuple(map(values.__getitem__, row)) for row in rows]


def nearest_float(x: Fraction) -> float:
    """Round correctly, to an infinity if need be."""
    try:
        return x.numerator / x.denominator
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def show(texts: Iterable[str], longest: int = 200) -> str:
    """Write a vector for people, with the middle of a very long number left out."""
    keep = longest // 2
    return "(" + ", ".join(t if len(t) <= longest else f"{t[:keep]}...{t[-keep:]}" for t in texts) + ")"
