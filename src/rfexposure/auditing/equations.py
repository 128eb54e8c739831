"""Arithmetic in running text, such as "(0.112/0.466) + (0.033/0.602) = 0.296"."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from rfexposure import physics
from rfexposure.auditing.arithmetic import NUMBER, terms_of
from rfexposure.auditing.damage import restored
from rfexposure.auditing.estimate import Estimate, Routes, total
from rfexposure.documents.formats.plain import Row
from rfexposure.readers.tables.cells import half_digit
from rfexposure.units.numbers import normalise

Kind = Literal["sum", "decibels", "formula"]

_UNIT = r"(?:m?W ?/ ?(?:c?m\^?2?|kg)|dB[mid]?|[mM]W|[MG]Hz|[cm]m)(?![A-Za-z])"
_BARE_UNIT = re.compile(rf"\( ?{_UNIT} ?\)|(?<![A-Za-z]){_UNIT}")
_EQUATION = re.compile(
    rf"(?P<left>[-\d.,+*/()^√π% eE]{{3,300}})= ?(?P<right>-?{NUMBER}) ?(?P<percent>%?)(?![\d.,]*\d| ?[-+*/^)]| ?log)"
)
_PI = re.compile(r"π|(?<![\d.])(?:3\.14\d*|12\.5[67]\d*|377)(?![\d.])")
_EXCLUSION = re.compile(rf"\(? ?{NUMBER} ?/ ?\d+ ?\)? ?\* ?\(?{NUMBER}\)?")  # With its root worked out, or lost.
_LEGEND = re.compile(r"(?<=\S) {2,}(?:\w{1,3} ?= ?[A-Za-z]{3,} [A-Za-z].*|[A-Za-z]{4,}[,:]?)$")  # Beside the working.
_NAMES_ADDED = re.compile(r"[MG]Hz\)? ?\+|\+ ?[\d.]+ ?[MG]Hz")  # "2.4 GHz + 5 GHz = 0.31"
# Between the units of a formula's figures and that of its result. The last is for a root of MHz in place of GHz.
_UNIT_FACTORS = (1e3, 1e-3, 1e4, 1e-4, 1000**-0.5)


class Equation(NamedTuple):
    text: str
    terms: list[Estimate]  # Those that are added.
    readings: Routes  # What the left side may come to, the literal value first.
    printed: str
    scale: float  # Of the printed figure: 0.01 for a percentage.
    page: int | None
    kind: Kind
    fragile: bool  # If it does not hold, part of it was probably lost from the text.
    adds_densities: bool

    @property
    def left(self) -> Estimate:
        return total(self.terms)

    @property
    def right(self) -> Estimate:
        digits = self.printed.replace(",", ".").lower()
        value, unit = float(digits), 2 * half_digit(digits) * 0.9999
        return Estimate(value - unit, value + unit, value).scaled(self.scale)


def equations(lines: Sequence[Row]) -> Iterator[Equation]:
    """Only those whose left side is whole, and all figures."""
    for paragraph, page in _paragraphs(lines):
        for clause in re.split(r";|(?<=\d), ", _in_plain_signs(paragraph)):
            text = " ".join(_BARE_UNIT.sub("", clause).split())
            for match in _EQUATION.finditer(text):
                if _is_whole(match) and (equation := _parsed(match, clause, page)):
                    yield equation


def _paragraphs(lines: Sequence[Row]) -> Iterator[tuple[str, int | None]]:
    """Lines, joined where an expression runs on."""
    found: list[tuple[str, int | None]] = []
    for line in lines:
        text = line.cells[0][:2000]
        if "=" in line.cells[0]:
            text = _LEGEND.sub("", text.strip())
        if found and (result := _result_of(found[-1][0], text)):
            found[-1] = f"{found[-1][0]} {result}", found[-1][1]
        elif found and _runs_on(found[-1][0][-200:], text):
            found[-1] = f"{found[-1][0]} {text}", found[-1][1]
        else:
            found.append((text, line.page))
    return (each for each in found if "=" in each[0])


def _result_of(above: str, line: str) -> str:
    """The "= 0.06" of "S = 0.06" under "S = 316/5027"."""
    match = re.match(r"(\w{1,5}) ?(= ?-?[\d.,]+(?![\d.,]| ?[-+*/x×]).*)", line)
    return match[2] if match and re.fullmatch(rf"{match[1]} ?=[^=]*\d[^=]*[+*/x×][^=]*", above[:300]) else ""


def _runs_on(above: str, line: str) -> bool:
    if re.search(r"[-+=/(×*−] ?$", above) or re.match(r"[+=/×*−)]|dB|mW|cm|log|[\d.]+ (dB|log|mW)", line):
        return True
    return line[:1].isdigit() and bool(re.search(r"[=+−] [\d.]+( \w{1,3})?$", above))


def _in_plain_signs(paragraph: str) -> str:
    text = normalise(paragraph.replace("²", "^2")).translate(str.maketrans("[]{}", "()()"))
    text = re.sub(r"(?i)\bpi\b|∏", "π", re.sub(r"(?i)sqrt", "√", text))
    text = re.sub(r"(?<=[\d)%WmzBπ]) ?[x·•∙ꞏ] ?(?=[\d(√π])", "*", text)
    return re.sub(r"\) ?\^? ?1/2(?![\d.])", ")^0.50000", text)


def _is_whole(match: re.Match[str]) -> bool:
    """Whether the left side begins here, and not in a name or a function before it."""
    before, left = match.string[: match.start()].rstrip(), match["left"]
    if before.endswith(("=", ":")):
        return True
    in_a_word = before[-1:].isalpha() and not left.startswith(" ")
    return not (in_a_word or before.lower().endswith("log") or left.strip()[:1] in "+-*/^)")


def _parsed(match: re.Match[str], clause: str, page: int | None) -> Equation | None:
    left = match["left"].strip()
    if not left[1:2].isdigit():
        left = left.lstrip(".,eE ")
    meant = [] if "dB" in clause else [terms for each in restored(left, clause) if (terms := terms_of(each))]
    kind = "formula" if meant else _kind(left, clause)
    if not kind or not (terms := _terms(left)):
        return None
    readings = [total(terms), *_other_readings(kind, left, terms)]
    readings += (total(each).scaled(factor) for each in meant for factor in (1, *_UNIT_FACTORS))
    if kind == "formula" and (factor := _between_densities(left, clause)):
        readings += [each.scaled(factor) for each in readings]
    return Equation(
        text=" ".join(f"{left} = {match['right']}{match['percent']}".replace("^0.50000", "^0.5").split()),
        terms=meant[0] if meant else terms,
        readings=readings,
        printed=match["right"],
        scale=0.01 if match["percent"] else 1,
        page=page,
        kind=kind,
        fragile=not meant and _is_fragile(kind, left),
        adds_densities="W/" in clause,
    )


def _kind(left: str, clause: str) -> Kind | None:
    multiplies = bool(re.search(r"[*/^]", left))
    if re.search("[√π]", left) or (_PI.search(left) and "*" in left) or _EXCLUSION.fullmatch(left):
        return "formula"
    adds = bool(re.search(r"[\d)%] ?\+", left))
    if re.search(r"\d ?dB", clause):
        return "decibels" if not multiplies and (adds or re.search(r"\d ?- ?\d", left)) else None
    # Whole numbers that are added name antennas or bands.
    names = not re.search(r"[.,%/]", left) or ("/" not in left and _NAMES_ADDED.search(clause) and "0." not in left)
    return "sum" if adds and not names else None


def _terms(left: str) -> list[Estimate]:
    if shared := re.fullmatch(r"\(([^()]*)\) ?%", left):
        return [term.scaled(0.01) for term in terms_of(shared[1])]
    return terms_of(left)


def _other_readings(kind: Kind, left: str, terms: list[Estimate]) -> Routes:
    literal = total(terms)
    if kind == "sum":
        return [literal.scaled(100), literal.scaled(0.01)]
    if kind == "decibels":  # The result may be in mW or W, or be a sum of powers.
        in_mw = _linear(literal)
        powers = total(map(_linear, terms))
        return [in_mw, in_mw.scaled(1e-3), powers, powers.map(physics.db_from_linear)]
    # Labs write "P*G/4*3.14*400" for a division by the whole product.
    bracketed = terms_of(re.sub(r"/ ?((?:[\d.π^ ]+\*)+[\d.π^ ]+)", r"/(\1)", left))
    values = [literal, total(bracketed)] if bracketed else [literal]
    return [each.scaled(factor) for each in values for factor in (1, *_UNIT_FACTORS)]


def _between_densities(left: str, clause: str) -> float | None:
    """A working in mW and cm may give its result in W/m², and one in W and m in mW/cm²."""
    if not _PI.search(left) and "^2" not in left:
        return None
    if re.search(r"/.*(?<![\d.])\d\.\d+\)? ?(\^ ?)?2(?![\d.])|/ ?\(?377", left) or re.search(r"\d ?m\b", clause):
        return 0.1
    return None if re.search(r"(?i)mW ?/ ?cm", clause) else 10


def _linear(decibels: Estimate) -> Estimate:
    return Estimate(*(physics.linear_from_db(max(-300, min(each, 300))) for each in decibels))


def _is_fragile(kind: Kind, left: str) -> bool:
    """A raised exponent or a root sign is often lost, or run into its base."""
    if kind != "formula":
        return False
    if "+" in left:
        return "^(" not in left
    if left.startswith("√("):  # A distance from the limit, which has no square to lose.
        return not re.search(r"π|3\.14|12\.5", left)
    if re.search(r"π|4 ?\* ?3\.14|/ ?\(?377", left):
        return "^" not in left
    return "√" not in left
