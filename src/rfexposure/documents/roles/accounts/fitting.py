"""Where labels leave a role or a unit open, or the figures belie them, the document's arithmetic decides."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure import physics
from rfexposure.documents.roles.citations import is_a_rules
from rfexposure.documents.roles.records import DECIBELS, FAR_FIELD, LABELS, RESULTS, SOURCES, Record, Table, Value
from rfexposure.documents.roles.relations.results import worked
from rfexposure.documents.roles.relations.working import Basis
from rfexposure.documents.roles.subjects import stated_span
from rfexposure.documents.roles.wording.columns import KINDS
from rfexposure.documents.roles.wording.glossary import meaning_of

_Choice = tuple[str, str]  # A role and a unit.
_Slot = list[Value]  # A column, or one figure of running text.

_UNITS = {
    **dict.fromkeys(["power", "eirp", "erp"], ("dbm", "mw", "w")),
    **dict.fromkeys(["distance", "needed_distance"], ("cm", "mm", "m")),
    "gain": ("dbi", "numeric"),
    "density": ("mw/cm2", "w/m2"),
    "limit": ("", "mw/cm2", "w/m2", "mw"),
}
_ROLES = {  # For a figure whose label is not understood, by the kind of its unit.
    "power": ("power", "eirp", "erp", "limit"),
    "length": ("distance", "needed_distance"),
    "db": ("tolerance", "loss", "correction", "gain", "margin"),
    "percent": ("duty", "ratio", "tolerance"),
}
_BARE = [("value", ""), ("ratio", ""), ("gain", "numeric"), ("gain", "dbi"), ("density", "mw/cm2"), ("duty", "")]
_BARE += [("limit", ""), ("limit", "mw/cm2"), ("power", "mw"), ("power", "dbm"), ("distance", "cm"), ("distance", "mm")]
_MISTAKEN = {  # What a label of one role is known to stand over.
    "power": ("limit",),
    "compared": ("limit", "power"),
    "density": ("limit",),
    "limit": ("value", "density", "compared"),
    "value": ("ratio", "limit"),
    "ratio": ("value",),
    "distance": ("needed_distance",),
    "needed_distance": ("distance",),
    "correction": ("duty",),
}
_PLAIN = {*LABELS, "power", "eirp", "erp", "frequency", "gain", "distance", "other"}
_SAMPLE = 8
_TO_SETTLE = 1.0  # Agreeing digits in all that settle what was open.
_TO_LOWER = 4.0  # Those more, for a role that lowers the exposure.
_TO_OVERRULE = 2.0  # Those in each row that overrule a label.
_MOST_TOLERANCE_DB = 3  # Under "Tolerance (dBm)", more than this is a power.


class _Fit(NamedTuple):
    digits: float  # Those that agree.
    related: set[Value]
    fails: bool  # Some step does.

    def bears_out(self, slot: _Slot) -> bool:
        return sum(value in self.related for value in slot) * 2 > len(slot)


def needs_working(table: Table) -> bool:
    """A plain table of modes states each thing once, and has nothing to check."""
    roles = [column.meaning.role for column in table.columns]
    several = sum(role in SOURCES for role in roles) > 1 or roles.count("gain") > 1
    several |= any(len(column.meaning.units) > 1 or "each" in column.meaning.ideas for column in table.columns)
    most = len(table.of(*KINDS))
    spilt = any(len(each.values) > most or any(v.role == "tolerance" for v in each.values) for each in table.records)
    return several or not _PLAIN.issuperset(roles) or spilt


def guess(records: Sequence[Record]) -> None:
    """The usual meaning of what is open. It is marked as a guess, for the arithmetic to confirm."""
    for record in records:
        for value in record.values:
            if not value.unit or value.unit == "db" or not value.role:
                _guess(value, record)
                if value.role == "frequency":
                    record.subject = record.subject._replace(stated=stated_span(record.values))
        if not record.table or len(record.values) > 4 or len(record.of("power", "loss")) > 1:
            _by_neighbours(record)


def _guess(value: Value, record: Record) -> None:
    role, number = value.role, value.figure.number
    if not role:
        if value.kind in {"power", "length"} and not record.of(*SOURCES if value.kind == "power" else ["distance"]):
            value.role = _ROLES[value.kind][0] if record.of(*RESULTS) else ""
    elif role in {"tolerance", "loss", "array", "amplifier", "correction"}:
        value.unit = "db"
    elif role == "duty" and value.unit == "db" and number > 0:  # It raises a measured average to the level on air.
        value.role = "correction"
    elif role == "limit" and not value.unit:
        held = next((each for each in record.of(*FAR_FIELD, "compared", "sar") if each.unit), None)
        if not record.of("value"):
            is_share = number == 1 and ((record.of("ratio", "sum") and len(record.of("limit")) > 1) or not held)
            value.role, value.unit = ("other", "") if is_share else ("limit", held.unit if held else "")
            value.ideas |= held.ideas & {"guessed"} if held else set()
    elif role == "frequency" and not value.unit:
        value.unit, value.ideas = "ghz" if number < 10 else "mhz", value.ideas | {"guessed"}
    elif role in _UNITS and role != "limit" and (role, value.unit) != ("gain", "db"):
        stated = (each.unit for _, each in record.offered if each.role == role and each.figure.number == number)
        if not (unit := next(filter(None, stated), "")):
            value.ideas |= {"guessed"}
        value.unit = unit or _UNITS[role][0]


def _by_neighbours(record: Record) -> None:
    powers = [value for value in record.of("power") if value.figure.printed and value.linear > 0]
    for value in powers[1:]:
        small = value.unit == "dbm" and value.figure.spread is None and 0 <= value.figure.number <= _MOST_TOLERANCE_DB
        if small and value.has("tolerance") and not value.has("maximum") and powers[0].linear >= 1:
            value.role, value.unit = "tolerance", "db"
    for value in record.of("e_field"):  # The measured level again, in V/m.
        levels = (math.sqrt(each.linear) * 1e-6 for each in record.inputs("field"))
        if any(abs(level - value.linear) < 0.05 * value.linear for level in levels):
            value.role = "other"
    for loss in record.of("loss"):  # That of the test's own cable is added to the meter's reading.
        rises = (physics.db_from_linear(b.linear / a.linear) for a, b in itertools.combinations(powers, 2))
        is_added = any(abs(rise - loss.figure.number) < 0.02 for rise in rises)
        is_added &= not any(each.has("tuneup") for each in powers)
        if loss.figure.number and (is_added or (powers and all(each.has("meter") for each in powers))):
            loss.role = "correction"
    if not record.table and not record.of(*FAR_FIELD, "value", "compared", "needed_distance", "ratio"):
        limits = [value for value in record.of("limit") if value.kind == "density"]
        for value in record.of("distance"):
            is_odd = round(value.linear, 6) % 1 and value.unit != "mm" and value.source == "text"
            if is_odd and (limits or value.worked or value.linear > 20) and record.of(*SOURCES):
                value.role = "needed_distance"


def fit(records: Sequence[Record], bases: Sequence[Basis]) -> None:
    """Work through the rows of one table, or one record of running text."""
    sample = records[:: max(len(records) // _SAMPLE, 1)][:_SAMPLE]
    slots = _slots(records)
    tried = _slots(sample)
    best = _score(sample, bases)
    for _ in range(2):
        changed = False
        for key, slot in tried.items():
            if (better := _better(slot, sample, bases, best)) is not None:
                best, changed = better, True
                for value in slots[key]:
                    value.role, value.unit, value.ideas = slot[0].role, slot[0].unit, value.ideas | {"fitted"}
        if not changed:
            break
    for record in records:
        record.working = worked(record, bases)
        # Running text quotes other limits beside the one that applies.
        steps = [step for step in record.steps if step.value.role == "limit" and not record.table]
        if quoted := [s.value for s in steps if not s.fits and not s.value.worked and any(each.fits for each in steps)]:
            record.values = [value for value in record.values if value not in quoted]
            record.working = worked(record, bases)


def _slots(records: Sequence[Record]) -> dict[object, _Slot]:
    slots: dict[object, _Slot] = {}
    for record in records:
        for value in record.values:
            if value.source != "working" and "given" not in value.ideas and value.figure.printed:
                in_a_column = record.table and value.source == "table"
                key = (value.label, value.position, value.role, value.unit) if in_a_column else id(value)
                slots.setdefault(key, []).append(value)
    return slots


def _score(sample: Sequence[Record], bases: Sequence[Basis]) -> _Fit:
    workings = [worked(record, bases) for record in sample]
    steps = [step for working in workings for step in working.steps]
    related = {each for step in steps for each in step.bears_out}
    unchecked = sum(not each.step_of(value) for each in workings for value in each.record.of(*RESULTS))
    digits = sum(each.score for each in workings) - 1.5 * unchecked
    return _Fit(digits, related, not all(step.fits for step in steps))


def _better(slot: _Slot, sample: Sequence[Record], bases: Sequence[Basis], best: _Fit) -> _Fit | None:
    """Leaves the slot with the choice that fits clearly better than its own, if there is one."""
    first, is_open = slot[0], _is_open(slot[0])
    if best.bears_out(slot) and not (best.fails and is_open):
        return None
    chosen, found, is_bare = (first.role, first.unit), best, not first.sure and not first.unit
    for role, unit in _choices(first, sample[0]):
        _set(slot, (role, unit))
        trial = _score(sample, bases)
        lowers = role in {"duty", "loss"} and not first.sure
        settles = _TO_SETTLE + is_bare * (1 + (role in SOURCES)) + _TO_LOWER * lowers
        needed = settles if is_open else _TO_OVERRULE * len(slot)
        if trial.digits > max(best.digits + needed, found.digits) and trial.bears_out(slot):
            chosen, found = (role, unit), trial
    _set(slot, chosen)
    return None if found is best else found


def _set(slot: _Slot, choice: _Choice) -> None:
    for value in slot:
        value.role, value.unit = choice


def _is_open(value: Value) -> bool:
    has_two_units = value.role == "gain" and len(meaning_of(value.label).units) > 1
    return not value.sure or value.has("guessed") or has_two_units or not value.unit


def _choices(value: Value, record: Record) -> Iterator[_Choice]:
    role, unit = value.role, value.unit
    if not value.sure and value.has("raising"):
        found = [("tolerance", unit), *[("correction", unit)] * (unit == "db")]
    elif not value.sure:
        found = [(each, unit) for each in _ROLES.get(value.kind, ())] if unit else _BARE
    elif value.has("guessed") or (not unit and role == "limit"):
        found = [(role, each) for each in _UNITS.get(role, ())] + [("value", "")] * (not unit)
    elif role == "gain":
        factors = (each.linear for _, each in record.offered if each.role == "gain" and each.unit in DECIBELS)
        supported = any(abs(each - value.figure.number) <= 2 * value.figure.half for each in factors)
        found = [(role, each) for each in (*meaning_of(value.label).units, *["numeric"] * supported)]
    elif role in {"power", "tolerance"} and value.has("tolerance") and unit in {"dbm", "db"}:
        found = [("tolerance", "db"), ("power", "dbm")] * ("dbm" in value.label.lower())
    else:
        found = [(each, unit) for each in _MISTAKEN.get(role, ()) if _can_be(each, value, record)]
        found += [("density", "mw/cm2"), ("density", "w/m2")] * (role == "value")
    yield from (choice for choice in found if choice != (role, unit))


def _can_be(role: str, value: Value, record: Record) -> bool:
    if value.role == "power":  # A round figure is some rule's limit by chance.
        is_named = value.has("measured", "tuneup", "nominal")
        return len(record.of(*SOURCES)) > 1 and not is_named and not is_a_rules("power", value.linear)
    if role == "needed_distance":  # A separation that was chosen has few digits.
        return value.figure.number > 200 * value.figure.half
    kinds = {"value": "", "density": "density", "compared": "power", "duty": "db"}
    return value.kind == kinds.get(role, value.kind) and (role != "duty" or value.has("duty"))
