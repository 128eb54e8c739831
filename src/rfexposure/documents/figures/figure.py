"""A printed number as a number."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from rfexposure.documents.notation import PLAIN_NUMBER, Token, cell_text, tokens_in, tokens_of
from rfexposure.errors import InputError, quoted
from rfexposure.units.numbers import parse_number, plain_digits
from rfexposure.units.quantities import MHZ_PER

Comma = Literal["decimal", "thousands", "unknown"]
_LARGE_UNITS = {"mhz", "khz", "hz", "mw", "w", "uw", "mm", "cm", "numeric", ""}
_LARGEST = 1e15


class Figure(NamedTuple):
    printed: str  # Empty for a bare "±1".
    digits: str  # As Python reads them.
    number: float
    half: float  # How far the true value can lie from it, by rounding.
    unit: str = ""  # Its own, and not its heading's.
    spread: float | None = None
    spread_unit: str = ""
    upper: float | None = None  # Of a range.
    bound: str = ""


def comma_of(texts: Iterable[str]) -> Comma:
    """What the comma of "2,402" is, by how the other numbers around it are written."""
    decimal = point = False
    for printed in texts:
        if not re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", printed):
            decimal |= bool(re.search(r",\d+(e.*)?$", printed, re.I)) and printed.count(",") == 1
            point |= bool(re.search(r"\.\d+(e.*)?$", printed, re.I))
    return "unknown" if decimal == point else "decimal" if decimal else "thousands"


def _digits(printed: str, unit: str, comma: Comma) -> str:
    if comma != "decimal" and PLAIN_NUMBER.fullmatch(printed):
        return printed
    large = unit in _LARGE_UNITS
    if large and comma == "decimal" and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", printed):
        return printed.replace(".", "")
    if unit == "mhz" and comma == "decimal" and re.fullmatch(r"[1-9],\d{3}", printed):
        comma = "unknown"
    thousands = {"decimal": False, "thousands": True, "unknown": None}[comma] if large else False
    digits = plain_digits(re.sub(r"[()]", "", printed), thousands=thousands)
    if abs(parse_number(digits)) > _LARGEST:
        raise InputError(f"{quoted(printed)} is far outside the range of any quantity here. Check it.")
    return digits


def figure_of(token: Token, comma: Comma, unit: str = "") -> Figure:
    """`unit` is that of its heading. Raises `InputError` where a separator could be read two ways."""
    digits = _digits(token.printed, token.unit or unit, comma) if token.printed else "0"
    mantissa, _, exponent = digits.partition("e")
    half = 5 * 10.0 ** (min(int(exponent or 0), 20) - len(mantissa.partition(".")[2]) - 1)
    spread = float(_digits(token.spread, "db", comma)) if token.spread else None
    upper = float(_digits(token.upper, token.upper_unit or unit, comma)) if token.upper else None
    if upper and token.upper_unit != token.unit and {token.unit, token.upper_unit} <= MHZ_PER.keys():
        upper *= MHZ_PER[token.upper_unit] / MHZ_PER[token.unit]
    return Figure(token.printed, digits, float(digits), half, token.unit, spread, token.spread_unit, upper, token.bound)


def plain_figure(cell: str) -> Figure | None:
    """Of a cell that holds only digits, with a decimal point if any."""
    half = 5 * 10.0 ** -(len(cell.partition(".")[2]) + 1)
    return Figure(cell, cell, float(cell), half) if PLAIN_NUMBER.fullmatch(cell) else None


@lru_cache(maxsize=262144)
def figures_of(cell: str, comma: Comma, unit: str = "") -> tuple[Figure, ...]:
    """Those of a cell. Where it also holds words: the result of its working, or else what has a unit."""
    if not (tokens := tokens_of(cell)) or "=" in cell:
        text = cell_text(cell[:400])
        tokens = tuple(tokens_in(text.rpartition("=")[2]))
        tokens = tokens if "=" in text else tuple(each for each in tokens if each.unit)
    return tuple(figure_of(token, comma, unit) for token in tokens)
