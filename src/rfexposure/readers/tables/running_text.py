"""The modes that the statements of running text add up to."""

import itertools
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence

from rfexposure.documents.formats.plain import Row
from rfexposure.readers.tables.glossary import RESULTS, SOURCES
from rfexposure.readers.tables.listing import Column, Entry, Listing
from rfexposure.readers.tables.statements import Statement, statements
from rfexposure.readers.tables.technology import technology_of

_CARRIED = ("distance", "frequency", "gain", "loss", "tolerance")  # From one mode to the next.
_WORSE_IF = {"tolerance": 1, "duty": 1, "chains": 1, "array": 1, "loss": -1, "distance": -1}  # Higher, or lower.


def text_listings(lines: Sequence[Row], *, worst: bool = False) -> list[Listing]:
    """One listing of one row for each mode. With `worst`, of an input that a mode has twice the worse one holds."""
    listings = []
    carried: dict[str, list[Statement]] = {}
    modes = _with_further_antennas(_modes(statements(lines), keep_all=worst))
    if worst and len(modes) > 1 and not _of(modes[-1], SOURCES):
        modes[-2:] = [[*modes[-2], *(each for each in modes[-1] if _is_plain_input(each))]]
    for own in _results_to_their_modes(list(map(_without_the_milder, modes)) if worst else modes):
        for quantity in _CARRIED:
            carried[quantity] = _of(own, (quantity,)) or carried.get(quantity, [])
        if sources := _of(own, SOURCES):
            inherited = [each for found in carried.values() for each in found if each not in own]
            listings.append(_listing([*own, *inherited], sources[0].line, lines))
    return listings


def _modes(found: Iterable[Statement], *, keep_all: bool) -> Iterator[list[Statement]]:
    """A mode ends where an input that it already has comes again."""
    current: dict[Hashable, Statement] = {}
    for stated in found:
        known = {statement.meaning.quantity for statement in current.values()}
        each = _as_allowed_gain(stated) if "gain" in known and not known.isdisjoint(RESULTS) else stated
        meaning = each.meaning
        key: Hashable = meaning.quantity, meaning.unit, meaning.ideas & {"tuneup", "average", "measured", "nominal"}
        if key in current and not known.isdisjoint(SOURCES):
            power_after_result = meaning.quantity in SOURCES and not known.isdisjoint(RESULTS)
            if current[key].cell == each.cell and not power_after_result:
                continue
            if meaning.quantity in RESULTS or (keep_all and _follows_the_power(current[key], current.values())):
                key = len(current)
            else:
                yield list(current.values())
                current = {}
        elif key in current and current[key].cell != each.cell:
            both = meaning.quantity in {"gain", "needed_distance"} or (keep_all and _is_plain_input(current[key]))
            key = len(current) if both else key
        current[key] = each
    yield list(current.values())


def _follows_the_power(statement: Statement, own: Iterable[Statement]) -> bool:
    """Where a list gives this input after the power, a further one still belongs to that power."""
    is_input = statement.meaning.quantity == "gain" or _is_plain_input(statement)
    return is_input and bool(_of(itertools.takewhile(lambda each: each is not statement, own), SOURCES))


def _with_further_antennas(modes: Iterable[list[Statement]]) -> list[list[Statement]]:
    """A gain that comes without a power is that of another antenna for the mode before it."""
    found: list[list[Statement]] = []
    for own in modes:
        if not found or _of(own, SOURCES) or not _of(own, ("gain",)):
            found.append(own)
        elif _of(found[-1], RESULTS):
            found.append([*(_of(found[-1], ("power", "array", "chains"))), *own])
        else:
            found[-1] += own
    return found


def _is_plain_input(statement: Statement) -> bool:
    """One that has a label, and is not picked out of a sentence."""
    return statement.meaning.quantity in {*_WORSE_IF, "frequency"} and "prose" not in statement.meaning.ideas


def _without_the_milder(own: list[Statement]) -> list[Statement]:
    """Several gains and frequencies all stay, as they would in a table."""

    def badness(each: Statement) -> float:
        figure = re.search(r"\d*\.?\d+", each.cell.replace(",", "."))
        return _WORSE_IF[each.meaning.quantity] * float(figure[0] if figure else 0)

    worst: dict[Hashable, Statement] = {}
    for index, each in enumerate(own):
        quantity = each.meaning.quantity
        key = (quantity, each.meaning.unit) if quantity in _WORSE_IF else index
        worst[key] = max(worst[key], each, key=badness) if key in worst else each
    return list(worst.values())


def _of(found: Iterable[Statement], quantities: Sequence[str]) -> list[Statement]:
    return [each for each in found if each.meaning.quantity in quantities]


def _as_allowed_gain(statement: Statement) -> Statement:
    """After a gain and its result comes the most that the limit would allow."""
    if statement.meaning.quantity != "gain" or "allowed" not in statement.meaning.ideas:
        return statement
    return statement._replace(meaning=statement.meaning._replace(quantity="allowed_gain"))


def _results_to_their_modes(modes: list[list[Statement]]) -> list[list[Statement]]:
    """A letter may list a power for each band, and then a result for each, under the bands' names."""

    def name(statement: Statement) -> str:
        return re.sub(r"\W|mhz", "", statement.label.casefold())

    owners = [
        (name(s), own) for own in modes for s in own[:1] if s.meaning.quantity in SOURCES and technology_of(s.label)
    ]
    by_name = dict(owners)
    if len(by_name) < max(len(owners), 2):
        return modes
    for own in modes:
        for each in [each for each in _of(own, RESULTS) if name(each) in by_name]:
            own.remove(each)
            by_name[name(each)].append(each)
    return modes


def _listing(found: Sequence[Statement], line: Row, lines: Sequence[Row]) -> Listing:
    index = next(index for index, each in enumerate(lines) if each is line)
    above = [each.cells[0] for each in lines[max(index - 6, 0) : index]]
    titles = [line.cells[0].partition(":")[0].strip(" ()"), *reversed(above)]
    columns = [Column(position, each.label, each.meaning) for position, each in enumerate(found)]
    section = next((title for title in titles if len(title) < 40 and technology_of(title)), "")
    entry = Entry(line, [each.cell for each in found], section, [each.line.place_of(1) for each in found])
    return Listing(columns, [entry], before=above, from_text=True)
