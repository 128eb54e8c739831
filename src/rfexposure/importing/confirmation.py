"""Figures from a picture carry a pass only where the document's arithmetic confirms them."""

import re
from collections.abc import Collection, Iterator, Sequence

from rfexposure import display
from rfexposure.bands.names import find_band
from rfexposure.documents.notation import shown
from rfexposure.documents.roles.accounts.recognised import CODE, CURE, is_unsure
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import SOURCES, Record, Unread, Value
from rfexposure.documents.roles.relations.estimate import as_result
from rfexposure.documents.roles.relations.working import Step
from rfexposure.errors import quoted
from rfexposure.importing.modes import Mode

_INPUTS = (*SOURCES, "gain", "tolerance", "correction", "amplifier", "array", "chains", "duty", "loss", "distance")
_OF_FREQUENCY = {"limit", "threshold", "exclusion-value"}


def to_confirm(reading: Reading, modes: Sequence[Mode], given: Collection[str]) -> Iterator[Unread]:
    """A line for each mode that has such figures."""
    if not any(row.recognised for row in reading.plain.rows):
        return
    confirmed = {value for record in reading.records for value in _confirmed(record)}
    for mode in modes:
        if figures := list(dict.fromkeys(_unconfirmed(mode, confirmed, given))):
            name = f" of {quoted(mode.record.name)}" * bool(mode.record.name)
            listed = display.listed([text for text, _ in figures])
            what = f"The {listed}{name} came from a picture, and no printed result confirms that."
            yield Unread(next((each.spot for _, each in figures if each), mode.record.spot), what, CURE, code=CODE)
    for value, _, _ in reading.statements:
        if value.role in _INPUTS and value.role not in given and is_unsure(value) and value not in confirmed:
            yield Unread(value.spot, f"The {_named(value)} may be misread.", CURE, code=CODE)


def _named(value: Value) -> str:
    figure, noun = value.figure, value.role.upper() if value.role in {"eirp", "erp"} else value.role
    spread = f"±{figure.spread:g}" if figure.spread is not None else f"-{figure.upper:g}" if figure.upper else ""
    return f"{noun} {figure.printed}{spread} {shown(value.unit)}".strip()


def _bears_out(step: Step) -> bool:
    """A result that is only a bound, or a zero, would fit a misread figure as well."""
    return step.fits and as_result(step.value).low > 0 and not is_unsure(step.value)


def _confirmed(record: Record) -> set[Value]:
    """What a result follows from, and what only restates or adds up to that."""
    found = {each for step in record.steps if step.is_result and _bears_out(step) for each in step.bears_out}
    for step in reversed(record.steps):
        if step.fits and step.code in {"conversion", "eirp", "tune-up"} and step.digits > 1:
            found.update(step.bears_out)
    return found


def _unconfirmed(mode: Mode, confirmed: set[Value], given: Collection[str]) -> Iterator[tuple[str, Value | None]]:
    record = mode.record
    used = {value for key, values in mode.sources.items() if key != "frequency" for value in values}
    used.update(record.held("distance") if "distance" not in given else ())
    for value in dict.fromkeys([*record.held(*_INPUTS), *(each for own in mode.sources.values() for each in own)]):
        if value.spot.row.recognised and value.source != "assumed" and value.role != "frequency":
            is_restated = any(each in confirmed and each.highest == value.highest for each in record.held(value.role))
            # One that the mode does not use matters only if it is really the higher.
            if value not in confirmed and not is_restated and (value in used or is_unsure(value)):
                yield _named(value), value
    own = record.held("frequency")
    spots = [each.spot for each in own] or [record.spot]
    if any(spot.row.recognised for spot in spots) and not _has_its_frequency(record):
        yield (_named(own[0]), own[0]) if own else ("band", None)


def _has_its_frequency(record: Record) -> bool:
    """Its limit follows from it, or it lies in the band that the name gives. A band's number can be misread too."""
    steps = [step for step in record.steps if step.code in _OF_FREQUENCY]
    name, section, stated = record.subject
    fitting = [step for step in steps if step.fits and not is_unsure(step.value)]
    if any(not stated or any(each.role == "frequency" for each in step.expected.used) for step in fitting):
        return True
    if (steps and not fitting) or any(map(is_unsure, record.held("frequency"))):
        return False
    if not (band := find_band(name) or find_band(f"{section} {name}")):
        return False
    if stated:
        return band.span.low_mhz <= stated.low_mhz and stated.high_mhz <= band.span.high_mhz
    return not re.search(r"\d", re.sub(r"802\.11\S*|[25](\.\d)? ?G", "", name))
