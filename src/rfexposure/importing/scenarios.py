"""Which of a document's radios transmit together, as scenarios."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from rfexposure import display
from rfexposure.documents.roles.reading import Radio, Reading, Total
from rfexposure.importing.modes import Mode
from rfexposure.rules.rule_set import reflection_factor

_Keys = dict[str, Any]
_MOST_SETS = 200


@dataclass(eq=False)
class Placed:
    """A radio at one distance."""

    radio: Radio
    distance_cm: float | None
    modes: list[Mode] = field(default_factory=list)
    id: str = ""
    document: str = ""
    original: bytes = field(default=b"", repr=False)  # That document, if it is a PDF.


_Set = tuple[Placed, ...]


def placed_radios(reading: Reading, modes: Sequence[Mode]) -> list[Placed]:
    """An exhibit for several markets prints each mode once for each."""
    owners = {record: radio for radio in reading.radios for record in radio.records}
    found: dict[object, Placed] = {}
    first: dict[object, object] = {}
    for mode in modes:
        key = (owners[mode.record], mode.distance_cm)
        placed = found.setdefault(key, Placed(*key, document=reading.plain.name, original=reading.original))
        if len(reading.tables) < 2 or first.setdefault((key, repr(mode.keys)), mode.record.table) is mode.record.table:
            placed.modes.append(mode)
    taken: set[str] = set()
    for each in found.values():
        name = each.radio.name
        words = name if len(name) <= 32 else next(iter(re.findall(r"\b[A-Za-z]{2,}\d{2,}[\w-]*", name)), name[:32])
        stem = as_id(words) or "radio"
        at = (
            [f"{stem}-at-{display.distance(each.distance_cm).replace(' ', '')}"] if each.distance_cm is not None else []
        )
        each.id = next(
            id_ for id_ in itertools.chain([stem], at, (f"{stem}-{n}" for n in itertools.count(2))) if id_ not in taken
        )
        taken.add(each.id)
    return list(found.values())


def as_id(words: str) -> str:
    """
    >>> as_id("Wi-Fi 2.4 GHz (main)")
    'wifi-2.4-ghz-main'
    """
    return re.sub(r"[^\w.]+|_", "-", words.lower().replace("wi-fi", "wifi")).strip("-.")


def scenarios_of(reading: Reading, radios: Sequence[Placed], default_cm: float) -> tuple[list[_Keys], bool]:
    """The scenarios, and whether they come from the document. Otherwise all radios transmit at once."""
    sets = _stated_sets(reading, radios)
    named = {each for members in sets for each in members}
    distances = {each.distance_cm for each in named}
    # A radio that the sums leave out joins them all, unless it is evaluated at another distance.
    others = [each for each in radios if each not in named]
    apart = tuple(each for each in others if sets and each.distance_cm not in distances)
    joining = [each for each in others if each not in apart]
    summed = {frozenset((one.radio, other.radio)) for each in sets for one, other in itertools.combinations(each, 2)}
    never = reading.apart - summed
    together = list(dict.fromkeys(part for each in sets or [()] for part in _possible((*each, *joining), never)))
    found = _options(list(_possible(apart, never)), default_cm, "Other radios") if apart else []
    name = "Co-location" if sets else "All radios"
    return found + _options(together, default_cm, name), bool(sets or never)


def _stated_sets(reading: Reading, radios: Sequence[Placed]) -> list[_Set]:
    """Nothing, unless each term of each sum is understood, and no sum is more than its terms."""
    owners = {record: radio for radio in reading.radios for record in radio.records}
    homes = {mode.record: each for each in radios for mode in each.modes}
    sets = []
    for total in (each for each in reading.totals if not each.guessed):
        members: list[Placed] = []
        for term in total.terms:
            record = term.table.records[0] if term.table else term.record
            twins = [each for each in radios if record and each.radio is owners.get(record)]
            own = [homes[record]] if record in homes else twins[-1:]
            if not own or _exceeds_its_terms(total):
                return []
            members += own
        sets.append(tuple(each for each in radios if each in members))
    return list(dict.fromkeys(sets))


def _exceeds_its_terms(total: Total) -> bool:
    """Then a blank cell may be a merged one, and not a radio that is off."""
    return bool(total.step and not total.step.fits and not (total.step.understates and total.step.sure))


def _possible(members: _Set, never: set[frozenset[Radio]]) -> Iterator[_Set]:
    """The largest sets in which no two exclude each other, and no radio stands twice."""
    if not never and len({each.radio for each in members}) == len(members):
        yield members
        return
    sets: list[_Set] = [()]
    for new in members:
        grown = [
            (
                *(
                    each
                    for each in old
                    if each.radio is not new.radio and frozenset((each.radio, new.radio)) not in never
                ),
                new,
            )
            for old in sets
        ]
        sets = list(dict.fromkeys([*sets, *grown]))
        sets = [each for each in sets if not any(set(each) < set(other) for other in sets)]
        if len(sets) > _MOST_SETS:
            sets = [members]
            break
    yield from sets


def _options(sets: Sequence[_Set], default_cm: float, name: str) -> list[_Keys]:
    """One scenario with alternatives where the sets differ in one radio, and otherwise one for each."""
    common = [radio for radio in sets[0] if all(radio in each for each in sets)]
    rests = [[radio for radio in each if radio not in common] for each in sets]
    if len(sets) == 1 or all(len(rest) == 1 for rest in rests):
        name = name if len(sets[0]) > 1 else "Standalone"
        return [_scenario(name, default_cm, common, [radio for rest in rests for radio in rest])]
    return [_scenario(f"{name}, option {number}", default_cm, each) for number, each in enumerate(sets, 1)]


def _scenario(name: str, default_cm: float, members: Sequence[Placed], alternatives: Sequence[Placed] = ()) -> _Keys:
    own_cm = {each: default_cm if each.distance_cm is None else each.distance_cm for each in (*members, *alternatives)}
    distance_cm = min(own_cm.values())

    def item(radio: Placed) -> str | dict[str, str]:
        if own_cm[radio] == distance_cm:
            return radio.id
        return {"radio": radio.id, "distance": display.distance(own_cm[radio])}

    keys: _Keys = {"name": name} | ({"distance": display.distance(distance_cm)} if distance_cm != default_cm else {})
    keys["radios"] = [*map(item, members), *[{"one_of": [*map(item, alternatives)]}] * bool(alternatives)]
    records = [mode.record for radio in own_cm for mode in radio.modes if mode.record.working]
    if (factor := max((value.linear for each in records for value in each.held("reflection")), default=1)) > 1:
        keys["reflection"] = "ground" if factor <= reflection_factor("ground").value else "full"
    if records and all(each.working and each.working.extremity for each in records):
        keys["body"] = "extremity"
    return keys
