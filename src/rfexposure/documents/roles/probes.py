"""Tables of a probe's readings by side and load, with the limits, shares and verdicts beside them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rfexposure.documents.figures import Comma, Figure, comma_of, figures_of
from rfexposure.documents.layout import Entry, Grid, Spot
from rfexposure.documents.notation import KIND_OF, UNIT, has, is_empty, plain_text, tokens_in, tokens_of, unit_of
from rfexposure.documents.roles.records import Unread, Value
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.units.quantities import UT_PER

FIELDS = ("e", "h")
SIDE = (
    r"\b(?:top|bottom|front|rear|back|left|right|above|below(?! \d)|upper|underside"
    r"|(?:side|edge|face|point|position|pos\.?) ?(?-i:[A-F1-9])\b)"
)
_LETTER = re.compile(
    r"(?:^(?!.[ ,(\[]+(?:\w+/m|[uµμmn]?T\b))|\b(?i:position|side|point) )([A-F])\b(?![ -]?(?i:field|limit)|/m)"
)
_PLACES = r"position|\bsides?\b|location|\bpoints?\b|surface|\bface\b|direction|orientation"
_LOADS = r"load|battery|charg|\bmode\b|state|status|condition|standby|idle|client|config"
_AXIS = re.compile(r"(?i)\b[EHB]?_?([XYZ])\b")
_TOTAL = r"total|\bsum\b|\bRSS\b|isotropic|resultant|combined|aggregate"
_UNITS = re.compile(rf"(?<![A-Za-z\d.])(?<!\d ){UNIT}")
_NO_PROBE = re.compile(
    r"(?i)dBm|dBi\b|\bgain\b|e\.?i?\.?r\.?p|averag\w* time|reference period|uncertaint|calibrat|dB ?u"
)
_COLUMNS = {
    "verdict": r"verdict|pass|complian|complies|conclusion|^(?:test )?(?:result|finding|remark)s?$|judg|\?$",
    "half": r"50 ?%.{0,16}(?:limit|MPE)|(?:limit|MPE).{0,14}(?:50 ?%|/ ?2)|half.{0,10}(?:limit|MPE)",
    "share": r"share|(?:%|percent\w*) of|(?:limit|MPE) ?\(%",
    "ratio": r"\bratio\b",
    "margin": r"margin",
    "limit": r"limit|\bMPE\b(?! (?:result|value))|reference level",
    "maximum": r"^(?:max|highest|worst)\w*\.?(?: (?:value|reading|case))?\W*(?:\(.*\))?$",
    "other": r"^(?:no\.?|#|item|row|index)$|temp|humid|voltage|current|ambient|background",
}


class Taken(NamedTuple):
    """One reading."""

    value: Value  # Its `at_cm` is None if the table does not give the distance.
    position: str
    load: str
    frequency: Value | None
    entry: Entry


@dataclass(eq=False)
class ProbeTable:
    grid: Grid
    readings: list[Taken] = field(default_factory=list)
    beside: list[tuple[Value, Entry]] = field(default_factory=list)  # Limits, shares, maxima and verdicts.
    unread: list[Unread] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def _flat(text: str) -> str:
    return " ".join(plain_text(text).replace("_", " ").split())


def _unit(text: str, *kinds: str) -> str:
    """The one unit of these kinds that a label has, apart from those of its figures."""
    found = {unit for each in _UNITS.findall(text) if KIND_OF[unit := unit_of(each)] in kinds}
    return found.pop() if len(found) == 1 else ""


def figures_in(text: str, kind: str, spot: Spot) -> list[Value]:
    """Those with a unit of that kind."""
    found = []
    for token in (each for each in tokens_in(text) if KIND_OF[each.unit] == kind and each.printed):
        try:
            figure = figures_of(text[token.start : token.end], "thousands")[0]
        except (InputError, IndexError):
            continue
        found.append(Value(figure, kind, token.unit, frozenset(), text[: token.start], spot, "text"))
    return found


def side_in(text: str) -> str:
    """
    >>> side_in("Test Position E (A/m)"), side_in("Left side"), side_in("E (V/m)"), side_in("B, uT")
    ('E', 'Left', '', '')
    """
    names = dict.fromkeys(
        [*_LETTER.findall(text), *(each for each in re.findall(SIDE, text, re.I) if not _LETTER.search(each))]
    )
    return " ".join(names)


def probe_table(grid: Grid, above: Sequence[str]) -> ProbeTable | None:
    """`above` are the last lines in front of it, which may give the unit."""
    first = [cell for entry in grid.entries[:8] for cell in entry.cells]
    own = " ".join([*grid.headings, *first])
    if not re.search(r"[VA] ?/ ?m|[uµμmn]T", " ".join([own, grid.title, grid.entries[0].section, *above])):
        return None
    headings = [_flat(each) for each in grid.headings]
    is_placed = any(has(_PLACES, each) or side_in(each) for each in headings) or any(has(SIDE, each) for each in first)
    if _NO_PROBE.search(_flat(own)) or not is_placed or any(_unit(each, "density") for each in headings):
        return None
    table = ProbeTable(grid)
    if {each.upper() for each in _AXIS.findall(own)} == set("XYZ") and not has(_TOTAL, own):
        what = "The readings are of single axes, and their total is higher."
        table.unread.append(
            Unread(grid.entries[0].spot(), what, "Add a column of the root of the sum of their squares.")
        )
    comma = comma_of(token.printed for entry in grid.entries for cell in entry.cells for token in tokens_of(cell))
    reader = _Rows(table, headings, [_flat(each) for each in (grid.title, *reversed(above))], comma)
    for entry in grid.entries:
        reader.read(entry)
    return table if table.readings or (table.problems and _unit(" ".join(headings[-1:]), *FIELDS)) else None


class _Rows:
    def __init__(self, table: ProbeTable, headings: list[str], titles: list[str], comma: Comma) -> None:
        self.table, self.headings, self.titles, self.comma = table, headings, titles, comma
        self.roles = [self._role(each) for each in headings]
        self.carried: dict[int, str] = {}  # A blank label is a merged cell.

    def _role(self, heading: str) -> str:
        has_field = bool(_unit(heading, *FIELDS))
        if role := next((role for role, words in _COLUMNS.items() if has(words, heading)), ""):
            return role
        if (
            has_field
            or side_in(heading)
            or heading in {"E", "H", "B"}
            or has(r"field|flux|reading|measured|^[XYZ]\b", heading)
        ):
            return (
                "reading"
                if has_field or not has(f"distance|^(?:test |measured |field )?(?:{_PLACES}|type)$", heading)
                else self._label(heading)
            )
        return self._label(heading)

    def _label(self, heading: str) -> str:
        if has(r"distance|separation|spacing", heading) or _unit(heading, "length"):
            return "distance"
        if has(r"freq", heading) or _unit(heading, "frequency"):
            return "frequency"
        if re.search(
            r"\d ?(?:%|W\b|[cm]m\b)|(?i:(?:full|half|no|mid\w*|min\w*|max\w*)[ -]load|standby|idle|empty)", heading
        ):
            return "reading"
        return "position" if has(_PLACES, heading) else "load" if has(f"{_LOADS}|power", heading) else ""

    def read(self, entry: Entry) -> None:
        cells = [_flat(each) for each in entry.cells[: len(self.roles)]]
        labels: dict[int, str] = {}
        for n, (role, cell) in enumerate(zip(self.roles, cells, strict=False)):
            is_words = role in {"", "reading"} and not tokens_of(cell) and not self._is_numeric(n)
            if role in {"position", "load", "distance", "frequency"} or is_words:
                labels[n] = self.carried[n] = cell or self.carried.get(n, "")
        words = " ".join(labels.values())
        of_row = next(
            (
                role
                for role in ("half", "share", "ratio", "margin", "limit", "verdict")
                if any(has(_COLUMNS[role], each) for each in labels.values())
            ),
            "",
        )
        of_row = of_row or (
            "maximum"
            if any(has(_COLUMNS["maximum"], each) for n, each in labels.items() if self.roles[n] != "load")
            else ""
        )
        for n, cell in enumerate(cells):
            if n not in labels and not is_empty(cell) and self.roles[n] != "other":
                role = of_row if of_row and self.roles[n] in {"reading", ""} else self.roles[n]
                self._cell(entry, n, cell, role, labels, words)

    def _is_numeric(self, position: int) -> bool:
        heading = self.headings[position]
        is_named = self.roles[position] == "reading" and bool(_unit(heading, *FIELDS) or has(SIDE, heading))
        return is_named or any(tokens_of(each.cells[position]) for each in self.table.grid.entries[:30])

    def _cell(self, entry: Entry, n: int, cell: str, role: str, labels: dict[int, str], words: str) -> None:
        table, heading, spot = self.table, self.headings[n], entry.spot(n)
        around = [heading, *labels.values(), _flat(entry.section), *self.titles]
        unit = next(filter(None, (_unit(each, *FIELDS) for each in around)), "")
        try:
            figures = figures_of(cell, self.comma) if tokens_of(cell) else ()
        except InputError as error:
            table.problems.append(Problem(str(error), place=spot.place))
            return
        if role == "verdict" and not figures:
            table.beside.append(
                (Value(Figure(cell, "0", 0, 0), role, unit, frozenset(), heading, spot, position=n), entry)
            )
        elif not figures and role == "reading":
            table.problems.append(
                Problem(f"{quoted(cell)} is no reading. Fill it in, or clear the cell.", place=spot.place)
            )
        for figure in figures:
            own = figure.unit or (
                "%"
                if "%" in heading + words and role in {"share", "ratio"}
                else ""
                if role in {"share", "ratio"}
                else unit
            )
            is_field = KIND_OF[own] in FIELDS
            role = "reading" if role == "verdict" or (not role and KIND_OF[figure.unit] in FIELDS) else role
            value = Value(figure, role, own, frozenset([KIND_OF[unit]]), heading, spot, position=n)
            if role == "reading" and is_field:
                table.readings.append(self._taken(value, entry, labels, around))
            elif role == "reading":
                cure = 'Add it to the heading, as in "Top (A/m)".'
                table.problems.append(Problem(f"The reading has no unit of a field. {cure}", place=spot.place))
            elif role:
                table.beside.append((value, entry))
            elif not any(each.what.startswith(f"The column {quoted(heading)}") for each in table.unread):
                cure = "If it holds readings, give its heading their side and unit."
                table.unread.append(Unread(spot, f"The column {quoted(heading)} is not understood.", cure))

    def _taken(self, value: Value, entry: Entry, labels: dict[int, str], around: list[str]) -> Taken:
        def stated(role: str, kind: str) -> list[Value]:
            for n, text in labels.items():
                if self.roles[n] == role and tokens_of(text) and not tokens_of(text)[0].unit:
                    text = f"{text} {_unit(self.headings[n], kind)}"
                if self.roles[n] == role and (found := figures_in(text, kind, entry.spot(n))):
                    return found
            named = (figures_in(each, kind, value.spot) for each in around[: len(around) - len(self.titles) + 1])
            return next((each for each in named if len(each) == 1), [])

        places = [
            text for n, text in labels.items() if self.roles[n] == "position" or (not self.roles[n] and side_in(text))
        ]
        position = " ".join(filter(None, [*places, side_in(value.label)]))
        loads = [
            text + (_unit(self.headings[n], "percent", "power").upper() if text[-1:].isdigit() else "")
            for n, text in labels.items()
            if self.roles[n] in {"load", ""}
            and text not in places
            and not _unit(text, *FIELDS)
            and not has(r"^[EHB](.?field)?$", text)
        ]
        in_heading = re.search(r"(?i)[\d.]+ ?(?:%|W\b)|\w+[ -]load|standby|idle|empty", value.label)
        load = ", ".join(
            filter(None, [*loads, in_heading[0] if in_heading else "", entry.section * has(_LOADS, entry.section)])
        )
        value.at_cm = max((each.linear for each in stated("distance", "length")), default=None)
        return Taken(value, position, load, next(iter(stated("frequency", "frequency")), None), entry)


def distances_in(sentences: Sequence[str], spot: Spot) -> Iterator[tuple[float, str]]:
    """Each distance at which the text says that readings were taken, with the words on where."""
    for sentence in sentences:
        if has(r"measur|probe|\btest|distance|taken|reading|\bread\b", sentence) and not has(
            r"50 ?%|maintain|\bkeep|\buser", sentence
        ):
            parts = re.split(r",? and (?=(?:\w+ ){0,4}?[\d.]+ ?(?:[cm]m|in))|[;,] (?=.*\d ?(?:[cm]m|in))", sentence)
            for part in (
                each for each in parts if not has(r"diameter|\bsize|dimension|table top|height|\bhigh\b|thick", each)
            ):
                words = re.sub(r"\b([A-F]) ?(?:to|through|[-~]) ?([A-F])\b", _letters, part)
                yield from ((each.highest, words) for each in figures_in(part, "length", spot) if each.linear <= 100)


def _letters(ends: re.Match[str]) -> str:
    return " ".join(map(chr, range(ord(ends[1]), ord(ends[2]) + 1)))


def distance_for(position: str, stated: Sequence[tuple[float, str]]) -> float | None:
    """Of those that may be meant, the farthest: a reading never counts closer than it was taken."""
    top = r"\btop\b|above|upper|\bover\b"
    named = [
        cm
        for cm, words in stated
        if any(re.search(rf"\b{re.escape(each)}\b", words, re.I * (len(each) > 1)) for each in position.split())
    ]
    if not named and has(SIDE, position) and not re.search(r"\b[A-F1-9]\b", position):
        named = [cm for cm, words in stated if has(top, words) == has(top, position)]
    return max(named or [cm for cm, _ in stated], default=None)


def restates(one: Taken, other: Taken) -> bool:
    """Whether a magnetic field is the flux density beside it."""
    alike = one.entry is other.entry and (one.position, one.load) == (other.position, other.load)
    return alike and one.value.kind == "h" and one.value.unit not in UT_PER and other.value.unit in UT_PER
