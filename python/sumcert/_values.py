"""Tests of the caller's values. Each takes the place of its value, for the message."""

import math
import numbers
import operator
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import SupportsIndex

from ._errors import InputError
from ._numbers import abbreviate

MAX_VARIABLE = 1 << 26  # the commands' own limit

# These are well past what the commands read. They keep an absurd weight from being spelt out first.
_MAX_WEIGHT_BITS = 1 << 17
_MAX_WEIGHT_EXPONENT = 1 << 15

_FOREVER = 1 << 32  # seconds; the commands cannot count much further


def refusal(place: str, value: object, wanted: str) -> InputError:
    try:
        shown = abbreviate(repr(value))
    except ValueError:  # too many digits
        shown = "a huge number"
    return InputError(f"{place}: {shown} is not {wanted}")


def members(value: object, place: str, wanted: str) -> Iterator[object]:
    """Iterates over a list or the like. Text and mappings are iterable too, but only by mistake."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | bytearray | Mapping):
        return iter(value)
    raise refusal(place, value, wanted)


def _as_integer(value: object) -> int | None:
    """Returns a plain int, whose text no subclass has a say in."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        return None
    try:
        return int.__index__(operator.index(value))
    except TypeError:  # as from an array
        return None


def integer(value: object, place: str, least: int, most: int = 1 << 62) -> int:
    number = _as_integer(value)
    if number is None or number < least:
        raise refusal(place, value, f"an integer of {least} or more")
    if number > most:
        raise refusal(place, value, f"within the limit of {most}")
    return number


def variable(value: object, place: str) -> int:
    return integer(value, place, 1, MAX_VARIABLE)


def variables(value: object, place: str) -> list[int]:
    listed = members(value, place, "a list of variables")
    return [variable(member, f"{place}[{i}]") for i, member in enumerate(listed)]


def literal(value: object, place: str) -> int:
    number = _as_integer(value)
    if not number:
        raise refusal(place, value, "a literal, which is an integer other than 0")
    if abs(number) > MAX_VARIABLE:
        raise refusal(place, value, f"within the limit of {MAX_VARIABLE} variables")
    return number


def weight(value: object, place: str) -> Fraction:
    """Returns a weight exactly. A float stands for its shortest decimal."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise refusal(place, value, "a weight, which is an int, a Fraction, a Decimal or a float")
    if isinstance(value, numbers.Rational):
        exact = Fraction(int(value.numerator), int(value.denominator))
    else:
        exact = Fraction(_decimal(value, place))
    if exact.numerator.bit_length() + exact.denominator.bit_length() > _MAX_WEIGHT_BITS:
        raise InputError(f"{place}: the weight has too many digits")
    return exact


def _decimal(value: object, place: str) -> Decimal:
    try:  # NumPy's narrower floats are not of the type float, and print their own shortest decimal
        number = Decimal(float.__repr__(value) if isinstance(value, float) else str(value))
    except InvalidOperation:
        raise refusal(place, value, "a decimal number") from None
    if not number.is_finite():
        raise refusal(place, value, "a finite weight")
    if abs(number.adjusted()) > _MAX_WEIGHT_EXPONENT:
        raise InputError(f"{place}: the weight has too many digits")
    return number


def choice(value: object, place: str, choices: tuple[str, ...]) -> str:
    for known in choices:
        if isinstance(value, str) and value == known:
            return known
    raise refusal(place, value, "one of " + ", ".join(map(repr, choices)))


def path(value: object, place: str) -> str:
    """Returns a file's name in a form that no command takes for a flag or for a stream."""
    name = str.__str__(os.fsdecode(value)) if isinstance(value, str | os.PathLike) else ""
    if not name or "\0" in name:
        raise refusal(place, value, "a path")
    return os.curdir + os.sep + name if name.startswith("-") else name


def duration(value: object, place: str) -> str:
    """Spells a time for the commands, to which 0 is no limit."""
    seconds = value.total_seconds() if isinstance(value, timedelta) else value
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not seconds > 0:
        raise refusal(place, value, "a positive number of seconds, or a timedelta")
    return "0" if seconds > _FOREVER else f"{math.ceil(seconds * 1e6)}us"


def size(value: object, place: str) -> str:
    """Spells an amount of memory for the commands."""
    if not isinstance(value, str):
        return str(integer(value, place, 0))
    spelt = re.fullmatch(r"([0-9.]+) ?([A-Za-z]*)", value)
    if spelt is None:
        raise refusal(place, value, "a size such as '512MiB' or '8GiB'")
    return spelt[1] + spelt[2]
