"""Exact numbers to and from text, without int's and str's limit on the number of digits."""

from decimal import Decimal
from fractions import Fraction

Number = int | Fraction
Answer = bool | int | Fraction

_ALWAYS_CONVERTED = 640  # digits: the least that sys.set_int_max_str_digits can allow


def parse_answer(text: str) -> Answer:
    """Reads "true", "false" or a number."""
    if text in ("true", "false"):
        return text == "true"
    return parse_number(text)


def parse_number(text: str) -> Number:
    """Reads an integer or a fraction "A/B"."""
    above, _, below = text.partition("/")
    numerator = _parse_digits(above.removeprefix("-"))
    if above.startswith("-"):
        numerator = -numerator
    return Fraction(numerator, _parse_digits(below)) if below else numerator


def _parse_digits(digits: str) -> int:
    if len(digits) <= _ALWAYS_CONVERTED:
        return int(digits)
    low = len(digits) // 2
    shift: int = 10**low
    return _parse_digits(digits[:-low]) * shift + _parse_digits(digits[-low:])


def spell(number: Number) -> str:
    """Writes a number as parse_number reads it."""
    above = format(Decimal(number.numerator), "f")
    if number.denominator == 1:
        return above
    return f"{above}/{Decimal(number.denominator):f}"


def abbreviate(text: str) -> str:
    """Shortens text that has to share a line."""
    kept = 30
    if len(text) <= 3 * kept:
        return text
    return f"{text[:kept]}...{text[-kept:]} ({len(text)} characters)"
