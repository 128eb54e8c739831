"""The figures in a list of labels and values, in worked equations or in sentences, and what each is."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.documents.formats.plain import Row
from rfexposure.readers.tables import cells
from rfexposure.readers.tables.glossary import RESULTS, SOURCES, Meaning, meaning_of, quantity_for
from rfexposure.readers.tables.technology import technology_of
from rfexposure.readers.tables.unit_names import KIND_OF, UNIT, unit_of
from rfexposure.units.numbers import UNSIGNED, normalise

_AMOUNT = re.compile(
    rf"(?i)(?<![\w.,^/*√])(?P<figure>[-+±]?{UNSIGNED}(?: ?(?:[MG]Hz)? ?(?:-|~|to|±) ?{UNSIGNED})?)"
    rf"(?: ?[(\[]? ?(?P<unit>{UNIT})(?![a-z]))?"
)
_OPERATOR_AFTER = re.compile(r"[ )\]]*(?:[*/×·+^]|x |-(?= ?\d)|π)")
_RULE_TEXT = re.compile(r"(?i)less than|greater than|or less|or more|at or (above|below)|exceed|\bif\b|\bwhen\b|shall")
_LABEL_AND_VALUE = re.compile(rf"(?i)[^:]{{1,40}}: [-+]?{UNSIGNED}(?: ?(?:{UNIT})(?![a-z]))?")
_FIGURE = re.compile(rf"[-+]?{UNSIGNED}(?: ?[-~±] ?{UNSIGNED})?")
_ENDS_IN_UNIT = re.compile(rf"(?i)[a-z] ?\( ?(?:{UNIT}) ?\)$")
_ANNOUNCES_RADIATED = re.compile(r"(?i)(?!.*(?:power|gain|conducted|from))\D{0,40}\b(EI?RP)\b\D{0,40}\b(?:is|are)")
_KEPT = {*SOURCES, *RESULTS, "frequency", "gain", "distance", "tolerance", "loss", "duty", "array", "chains"}
_UNITLESS = {"gain", "ratio", "value", "limit", "chains", "duty"}


class Statement(NamedTuple):
    """A figure and what it is. One that is taken out of a sentence has the idea "prose"."""

    label: str
    meaning: Meaning
    cell: str
    line: Row


def statements(lines: Sequence[Row]) -> Iterator[Statement]:
    radiated = ""  # "EIRP" or "ERP", in the list under a line that announces it.
    for text, line in _labelled_lines(lines):
        name, colon, _ = text.partition(": ")
        if not (radiated and colon and technology_of(name)):
            radiated = announced[1] if (announced := _ANNOUNCES_RADIATED.fullmatch(text)) else ""
        named = re.fullmatch(r"(?i)(?:\w+ )?(mode|band|name|technology) ?[:=] ?(.{1,60})", text)
        if named and not cells.amounts(named[2]):
            yield Statement(named[1], meaning_of(named[1]), named[2], line)
            continue
        for sentence in re.split(r"(?<=[a-z)]{3})\. (?=[A-Z])", text):
            for each in _in_sentence(_without_rule(sentence), line):
                bare = radiated and each.meaning.quantity == "power" and "power" not in each.meaning.ideas
                yield each._replace(meaning=each.meaning._replace(quantity=radiated.lower())) if bare else each


def _labelled_lines(lines: Sequence[Row]) -> Iterator[tuple[str, Row]]:
    """Each line, with a label or the start of a sentence that stands on the line above."""
    above = ""
    texts = [normalise(re.sub(r"(?<=\S)\s{2,}(?=[-+]?\.?\d)", ": ", line.cells[0][:2000])) for line in lines]
    alone = _values_under_labels(texts)
    for index, line in enumerate(lines):
        text = texts[index]
        if index in alone:
            text = f"{above}: {text}"
        elif text.startswith("=") and "=" in above:
            text = f"{above.partition('=')[0]} {text}"
        elif text.startswith("=") or _is_label_of(above, text) or _is_wrapped(above, text):
            text = f"{above} {text}"
        above = text
        yield text, line


def _values_under_labels(texts: Sequence[str]) -> set[int]:
    """Where labels and figures take turns. In a flattened table, figures follow each other."""
    figures = {index for index, text in enumerate(texts) if _FIGURE.fullmatch(text)}
    alone = {index for index in figures if index and figures.isdisjoint((index - 1, index + 1))}
    labelled = {index for index in alone if len(texts[index - 1]) < 60 and _ENDS_IN_UNIT.search(texts[index - 1])}
    return labelled if len(labelled) > 2 else set()


def _is_label_of(above: str, text: str) -> bool:
    has_its_own_symbol = re.match(r"[A-Za-z]{1,4} ?=", text)
    return above.endswith(":") and len(above) < 80 and not has_its_own_symbol


def _is_wrapped(above: str, text: str) -> bool:
    """Whether a sentence breaks just before its only figure."""
    return bool(re.search(r"\b(is|was|be|of)$", above) and re.match(r"-?\d", text)) and not re.search(r"\d", above)


def _without_rule(sentence: str) -> str:
    """The figures in a quoted rule are not the device's."""
    if not _RULE_TEXT.search(sentence.partition("=")[0][:200]) or re.search(r"\b(is|was|of) -?\d.*dBm", sentence):
        return sentence
    before_a_note = _LABEL_AND_VALUE.match(sentence)
    return before_a_note[0] if before_a_note and not _RULE_TEXT.search(before_a_note[0]) else ""


def _in_sentence(text: str, line: Row) -> Iterator[Statement]:
    start = 0
    last: Statement | None = None
    for match in _AMOUNT.finditer(text):
        lead, rest = text[start : match.start()], text[match.end() :]
        unit = unit_of(match["unit"] or "")
        if unit not in KIND_OF or _is_operand(lead, match["figure"], rest) or not _is_stated(lead, unit, rest):
            continue
        start = match.end()
        label, meaning = _described(lead, unit, rest, last)
        if meaning.quantity in _KEPT and (meaning.units or meaning.quantity in _UNITLESS):
            last = Statement(label or meaning.quantity, meaning, match["figure"], line)
            if meaning.quantity != "frequency" or "frequency" in meaning.ideas or len(text) < 120:
                yield last


def _is_operand(lead: str, figure: str, rest: str) -> bool:
    """Whether a figure is part of an expression, and not its result."""
    after_operator = re.search(r"[*/×·+x√] ?[(\[]*$", lead) and not lead.endswith("ax ") and re.search(r"\d|=", lead)
    before_operator = _OPERATOR_AFTER.match(rest) and "=" in rest.partition(",")[0]
    subtracts = re.search(r"(\d|dB[mid]?) ?- ?$", lead) or re.search(r"\d ?- ?\d", figure)
    return bool(after_operator or before_operator or (subtracts and rest.lstrip().startswith("=")))


def _is_stated(lead: str, unit: str, rest: str) -> bool:
    """A figure needs a unit, or else a label that leads straight to it."""
    if re.search(r"(?i)(\bat|@) ?$", lead) and ":" in rest[:30]:  # Part of a label.
        return False
    led_to = re.search(rf"(?:\D:|[=<≤]) ?$|(?i:numeric\w*|linear|\((?:{UNIT})\)) ?$", lead)
    return bool(unit or (led_to and re.match(r"$|[ ,;)<≤]|\.(?!\d)", rest)))


def _described(lead: str, unit: str, rest: str, last: Statement | None) -> tuple[str, Meaning]:
    """The label and the meaning of a figure, from the words around it."""
    # "Safe distance, uncontrolled:" is one label.
    label = re.split(r"[;,] (?=[A-Za-z])(?![a-z]{4,}:)", lead.partition("=")[0])[-1].strip(" ,;:()[]")[-100:]
    prose = len(label) > 60 or not re.search(r"[:=)] ?$", lead)
    own = meaning_of(label, prose=prose)
    if legend := re.fullmatch(r"[^=]*= ?([A-Za-z ]{8,60}) ?\(", lead):  # "S = the limit (1 mW/cm2)"
        own = own._replace(ideas=own.ideas | meaning_of(legend[1], prose=True).ideas & {"limit"})
    elif not own.ideas - {"neutral"} and (symbol := re.search(r"\b([A-Za-z]) ?= ?$", lead)):
        label, prose, own = symbol[1], False, meaning_of(symbol[1])
    units, ideas = (unit,) if unit else own.units, own.ideas - {"neutral"}
    kind = KIND_OF[unit or own.unit]
    if not unit and "=" in lead and "√" in lead:  # Any unit in the label is that of an operand.
        units, kind, ideas = (), "", frozenset({"result"})
    elif last and re.search(r"[<≤] ?=? ?$", lead) and last.meaning.quantity != "distance":
        label, ideas = "Limit", frozenset({"limit"})
    elif kind == "power" and "limit" in meaning_of(" ".join(label.split()[-2:]), prose=True).ideas:
        ideas = frozenset({"limit", "exemption"})
    elif (
        last and not ideas and len(label) < 12 and (not kind or KIND_OF[last.meaning.unit] in {kind, ""})
    ):  # The same quantity in another unit.
        label, ideas = last.label, last.meaning.ideas
        if not unit and last.meaning.unit == "dbi" and lead.strip() == "=":
            units, kind = ("numeric",), "gain"
    elif kind == "length" and re.search(r"(?i)(\bat|@|at a distance of) ?$", lead):
        ideas = frozenset({"distance", "used"})
    elif kind in {"length", "gain"}:
        ideas |= meaning_of(" ".join(rest.split()[:3]), prose=True).ideas & {"distance", "gain"}
    quantity = quantity_for(ideas, kind) or ("power" if unit == "dbm" and not ideas else "")
    if prose and len(label.split()) > 6:
        ideas |= {"prose"}
    return label, Meaning(quantity, units, ideas, own.at_cm)
