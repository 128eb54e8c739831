"""A study's rows as clauses, and the numbers in them that are no operands, each with the words that name it."""

import bisect
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.documents.figures.figure import Comma, Figure, figure_of
from rfexposure.documents.formats.plain import Row
from rfexposure.documents.layout import Spot
from rfexposure.documents.notation import KIND_OF, NUMBER, UNIT, Token, plain_text, unit_of
from rfexposure.errors import InputError

_LENGTH = r"(?:(?:centi)?met(?:er|re)s?|c?m|feet|foot|ft|in(?:ch(?:es)?)?)"
_UNIT = (
    rf"(?P<area>(?i:sq\w*\.? ?{_LENGTH}|{_LENGTH} ?(?:\^ ?\(?2\)?|2(?![\d.])|sq\w*)))(?![A-Za-z])"
    r"|(?P<other>(?i:dB[a-z]{0,2} ?/ ?[\w^]+|(?:m|km|ft) ?/ ?s\w*|deg\w*|°|min\w*|sec\w*|[kMG]?[bs]ps|hours?))"
    rf"|(?P<unit>(?i:foot|km|kilowatts?)\b|in(?=\.?(?:$|[\t)]))|{UNIT})"
)
_FIGURE = re.compile(
    rf"(?<![\w^§#.])(?<![A-Za-z]-)(?<!\^\()(?P<sign>(?<![\d)])-)?(?P<digits>{NUMBER})"
    rf"(?:[ \t-]?\(?(?:{_UNIT})|(?![A-Za-z\d]))"
)
_ALONE = re.compile(rf"[(\[]?(?:{_UNIT})[)\]]?")
_IN_LABEL = re.compile(
    rf"(?:[(\[] ?(?:in )?|(?<![\d.])(?<!\d )(?:, | in |(?<=\w) (?=\S+\W*$)))(?:{_UNIT})(?= ?[)\]]|\W*$)"
)
_SPELT = {"foot": "ft", "kilowatt": "kw", "kilowatts": "kw", "km": "km", "in": "in"}
_TWIN = re.compile(
    rf"(?i)(\d ?{_LENGTH}|\d ?(?:watts?|w|dB[iwm]?))\s?/\s?(?=[\d.,]+ ?(?:{_LENGTH}|watts?|w|dB[wm])\b(?! ?[)^*×]))"
)
_AFTER_SIGN = re.compile(r"(?:[*×·/^√+÷]|(?<=[\w)]) [-x]|(?<=[\d)])x|\b(?:log|sqrt|log10))[ (]*$")
_BEFORE_SIGN = re.compile(r"\)* ?(?:[*×·/^+÷]|[πηλ]|(?i:pi|log)\b|[-x] [\d(]|x[\d(])|\((?![a-z]{3})")
_STOP = re.compile(
    r"(?<!\b[Ee]q)(?<!\b[Nn]o)(?<!\b[Mm]ax)(?<!\b[Dd]ia)(?<!\b[Ff]req)(?<!\bsq)(?<!\bapprox)\.(?= [^\d(=]|$)|;"
)
_COLUMNS = re.compile(r"[^.:]  .*[^.:]  ")
_WRAPS_FROM = 55


class Cell(NamedTuple):
    text: str
    spot: Spot
    heading: str = ""


class Number(NamedTuple):
    figure: Figure
    unit: str  # Of an area, that of its side.
    kind: str
    label: str  # The words in front of it, without the arithmetic that leads to it.
    after: str
    cell: int
    spot: Spot
    worked: bool  # It is the result of a formula.


class Clause(NamedTuple):
    """A row of a table, a line of a list, or a sentence."""

    cells: list[Cell]
    numbers: list[Number]
    table: int = 0  # Which of the headed tables it stands in.

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)


def clauses_of(rows: Sequence[Row], comma: Comma) -> Iterator[Clause]:
    headings: dict[int, str] = {}
    table, last, heads = 0, Row(()), False
    for group in _grouped([row for row in rows if not row.furniture]):
        row = group[0]
        if len(group) == len(row.texts) == 1 and len(texts := dict(enumerate(_plain(row.texts[0]).split("\t")))) > 1:
            # A table that was not found as one, because its rows hold equals signs or single figures.
            if _is_heading(texts, follows=False, headed=False) and any(unit_in(each)[1] for each in texts.values()):
                headings, table, last = texts, table + 1, row
                continue
            if len(texts) == len(headings) and not last.table:
                cells = [Cell(text, Spot(row, _first(row)), headings[n]) for n, text in texts.items()]
                yield Clause(cells, list(_numbers(cells, "\t", comma)), table)
                continue
        if len(row.texts) < 2 or len(group) > 1:
            headings = headings if last.table else {}
            yield from _sentences(
                [Cell(_plain("\t".join(each.texts)), Spot(each, _first(each))) for each in group], comma
            )
            heads = False
            continue
        if row.table != last.table and (len(row.cells) != len(last.cells) or row.page == last.page):
            headings, heads = {}, False
        last, texts = row, {n: _plain(cell) for n, cell in enumerate(row.cells) if cell}
        if _is_heading(texts, follows=heads, headed=bool(headings)):
            above = headings if heads else {}
            headings = {n: " ".join(dict.fromkeys([above.get(n, ""), texts.get(n, "")])).strip() for n in above | texts}
            table, heads = table + (not heads), True
            continue
        heads = False
        cells = [
            Cell(text, Spot(row, n), headings.get(n, ""))
            for n, text in texts.items()
            if text != texts.get(n - 1) or headings.get(n) != headings.get(n - 1) or text[0].isdigit()
        ]
        yield Clause(cells, list(_numbers(cells, "\t", comma)), table if headings else 0)


def _plain(text: str) -> str:
    return _TWIN.sub(r"\1 , ", plain_text(text).replace("\n", " ").replace("_", ""))


def _first(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell)


def _is_heading(texts: dict[int, str], *, follows: bool, headed: bool) -> bool:
    """A row of words, which may name each column's antenna by its size."""
    first, *rest = texts.values()
    if any(re.search(r"[=:]", each) for each in texts.values()) or re.match(r"[\d.]+\)?$", first):
        return False
    if re.fullmatch(r"(?i)(input )?(parameter|item|quantity|description|region|zone)s?", first):
        return True
    if any(re.match(rf"[<≤>]? ?-?{NUMBER}(?: ?(?:{_UNIT}))?(?:$| [,(t-])", each) for each in texts.values()):
        return False
    return follows or not headed or sum(bool(unit_in(each)[1]) for each in rest) > 0 or len(rest) > 3 > len(first) // 9


def _grouped(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """The lines of a paragraph, or of one equation."""
    group: list[Row] = []
    for before, row in itertools.pairwise([Row(()), *rows]):
        text, above = " ".join(row.texts), "  ".join(group[-1].texts) if group else ""
        is_prose = group and text and len(row.texts) == len(group[-1].texts) == 1 and "  " not in above.strip()
        is_listed = re.match(r"[^\W\d][^:=.]{0,45}[:=]|\d+[.)] +[A-Z]", text) and not re.search(r"[=;,×/+]$", above)
        is_open = is_prose and any(before.cells) and not above.endswith(".") and not _COLUMNS.search(text)
        wraps = is_open and (text[0].islower() or len(above) > _WRAPS_FROM)
        if group and (text.startswith("=") or (wraps and not is_listed) or (is_prose and above.endswith("="))):
            group.append(row)
        elif text:
            yield from [group] * bool(group)
            group = [row]
    yield from [group] * bool(group)


def _sentences(lines: Sequence[Cell], comma: Comma) -> Iterator[Clause]:
    parts: list[Cell] = []
    for line in lines:
        edges = [0, *(stop.end() for stop in _STOP.finditer(line.text)), len(line.text) + 1]
        for start, end in itertools.pairwise(edges):
            if text := line.text[start:end].strip():
                parts.append(Cell(text, line.spot._replace(before=line.text[:start])))
            if parts and (end <= len(line.text) or line is lines[-1]):
                yield Clause(parts, list(_numbers(parts, " ", comma)))
                parts = []


def _unit(match: re.Match[str]) -> tuple[str, str]:
    if match["area"]:
        side = re.sub(r"(?i)sq(uare)?d?\b|sq|[\s.^2()]", "", match["area"]).lower()
        return _SPELT.get(side) or unit_of(side), "area"
    if match["unit"]:
        unit = _SPELT.get(match["unit"].lower()) or unit_of(match["unit"])
        return unit, KIND_OF[unit]
    return "", "other" if match["other"] else ""


def unit_in(label: str) -> tuple[str, str]:
    """The unit that a label gives, and its kind. "(W)" is one, and the symbol "(Wm)" none."""
    found = [each for each in _IN_LABEL.finditer(label) if not re.fullmatch(r"W[mM]|M|Nw|N", each["unit"] or "")]
    match = _ALONE.fullmatch(label) or (found[-1] if found else None)
    return _unit(match) if match else ("", "")


def _numbers(cells: Sequence[Cell], gap: str, comma: Comma) -> Iterator[Number]:
    text = gap.join(cell.text for cell in cells).replace("mW/ cm", "mW/cm ").replace("cm 2", "cm2 ")
    starts = list(itertools.accumulate((len(cell.text) + 1 for cell in cells), initial=0))
    matches = [
        each
        for each in _FIGURE.finditer(text)
        if not _AFTER_SIGN.search(text[max(each.start() - 12, 0) : each.start()])
        and not (_BEFORE_SIGN.match(text, each.end()) and not (each["unit"] and text[each.end()] == "("))
    ]
    matches = [each for each in matches if each.lastgroup != "digits" or _stands_alone(text, each)]
    for n, match in enumerate(matches):
        index = bisect.bisect(starts, match.start()) - 1
        before = text[matches[n - 1].end() if n else 0 : match.start()]
        after = text[match.end() : matches[n + 1].start() if n + 1 < len(matches) else len(text)]
        sides = before.split("=")
        formulas = [each for each in sides[1:] if re.search(r"[*×·/^√]|\d", each)]
        label = " ".join(each for each in sides if each not in formulas)
        if gap == "\t":
            label = "\t".join(each for each in label.split("\t") if not _is_formula(each))
        unit, kind = _unit(match)
        if not kind and n + 1 < len(matches) and re.fullmatch(r" ?(-|to|and|~) ?", after):
            unit, kind = _unit(matches[n + 1])
        if not kind:
            others = [each.text for each in cells[index + 1 :] if gap == "\t" and _ALONE.fullmatch(each.text)]
            named = [*reversed(label.split("\t")), *others[:1], cells[index].heading]
            named += [each.text for each in cells[:index] if gap == "\t" and not each.text[0].isdigit()]
            unit, kind = next((found for each in named if (found := unit_in(each.strip()))[1]), ("", ""))
        spot = cells[index].spot
        if spot.before is not None:
            spot = spot._replace(before=spot.before + text[starts[index] : match.start()])
        try:
            figure = figure_of(Token((match["sign"] or "") + match["digits"], "" if kind == "db" else unit), comma)
        except InputError:
            continue
        worked = bool(formulas or re.search(r"\t[^\t]*[\w)] ?[*/^] ?[(λπ\d][^\t]*\t$", before))
        yield Number(figure, unit, kind, label, after, index if gap == "\t" else 0, spot, worked)


def _is_formula(cell: str) -> bool:
    return bool(re.search(r"[*×·/^]", cell)) and not re.search(r"[a-z]{4}", cell) and not unit_in(cell.strip())[1]


def _stands_alone(text: str, match: re.Match[str]) -> bool:
    """Whether a number without a unit is a value, and not that of a table, an equation or a rule."""
    before, after = text[max(match.start() - 30, 0) : match.start()], text[match.end() : match.end() + 14]
    if re.match(r" ?(-|to|and|~) ?\d", after):
        return not re.search(r"(?i)(equations?|edition|table|sections?|R&O) $", before)
    if re.match(r" (?!n/a)(?:[^\W\d]\w{0,3} ?){1,3}[*/^(]| \([^\W\d]\w{0,2}(?:\^|\) ?[(/*])", after):
        return False  # A factor of a formula.
    is_named = re.search(r"(?:^|[\t=:<≤≈]|\b(?:is|of|to|from)) ?$", before)
    is_named = is_named or (
        re.search(r"dBi? ?(?:\(|, |or )$", before) and re.match(r"[),.;]|$| (?:num|lin|as|times)", after)
    )
    is_count = re.match(r"(?i) (?:(?:\w+ )?carriers|(?:identical )?(?:antennas|dishes))", after)
    return bool(is_count or (is_named and (before or not re.match(r"[.)]? [A-Z]|[.)]$", after))))
