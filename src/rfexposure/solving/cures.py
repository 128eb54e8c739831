"""What would make a device pass. Each cure is enough by itself, and has been evaluated as it is printed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from rfexposure import display
from rfexposure.device.model import Device
from rfexposure.device.resolve import Member, Situation
from rfexposure.errors import KeyPath
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.solving.distance import Separation, distance_cm, distance_text, separation
from rfexposure.solving.edits import value_at
from rfexposure.solving.knobs import Knob, Quantity
from rfexposure.solving.lowering import MOST_NAMED, Lowering, lowering
from rfexposure.solving.search import major_radios

_QUANTITIES: tuple[Quantity, ...] = ("power", "gain", "duty")


class Cure(NamedTuple):
    kind: Literal["distance", "power", "gain", "duty"]
    text: str
    changes: Mapping[KeyPath, str]  # The new text of each key. The last key of a path may be absent from the file.

    def to_dict(self) -> dict[str, Any]:
        changes = [{"path": list(path), "value": text} for path, text in self.changes.items()]
        return {"kind": self.kind, "text": self.text, "changes": changes}


def cures(result: Result) -> list[Cure]:
    """At most one of each kind: none for a pass, and none of a kind that cannot make the whole device pass."""
    if result.verdict == "pass" or any(each.situation.unsettled for each in result.scenarios):
        return []
    found = list(filter(None, [_distance_cure(result)]))
    for quantity in _QUANTITIES:
        if lower := lowering(result, quantity):
            found.append(Cure(quantity, _lowering_text(result.device, lower), lower.changes))
    return found


class _Move(NamedTuple):
    """Some scenarios, with one distance for them all."""

    mm: int
    found: Separation
    changes: dict[KeyPath, str]
    scenarios: list[str]
    radios: list[str]  # Empty if all of them are then that far away.


def _distance_cure(result: Result) -> Cure | None:
    by_number: dict[int, list[ScenarioResult]] = {}
    for each in result.scenarios:
        by_number.setdefault(each.situation.number, []).append(each)
    over = [each for each in by_number.values() if any(scenario.verdict != "pass" for scenario in each)]
    moves = []
    for scenarios in over if len(over) <= MOST_NAMED else [[each for group in over for each in group]]:
        major = [(each.situation, r.member) for each in scenarios if each.verdict != "pass" for r in major_radios(each)]
        every = [(each.situation, member) for each in scenarios for member in each.situation.members]
        choices = dict.fromkeys(frozenset(_distance_key(result.device, *pair) for pair in c) for c in (major, every))
        if not (move := next(filter(None, (_move(result.device, scenarios, keys) for keys in choices)), None)):
            return None
        portable = [each.rules.mobile_from_cm.value for each in scenarios if each.portable]
        if result.device.device.is_carried and portable and move.mm / 10 >= min(portable):
            return None  # What is worn cannot be kept that far away.
        moves.append(move)
    alike = len(over) == len(by_number) and len({(each.mm, each.found, *each.radios) for each in moves}) == 1
    parts = [_move_text(each, named=not alike) for each in moves[: 1 if alike else None]]
    changes = {path: text for each in moves for path, text in each.changes.items()}
    return Cure("distance", f"Keep a separation of {display.listed(parts)}.", changes)


def _distance_key(device: Device, situation: Situation, member: Member) -> KeyPath:
    if len(scenarios := device.scenarios or ()) == 0:
        return ("distance",)
    scenario = scenarios[situation.number]
    if scenario.radios and value_at(device, (*member.path, "distance")):
        return (*member.path, "distance")
    return ("scenarios", situation.number, "distance") if scenario.distance or len(scenarios) > 1 else ("distance",)


def _move(device: Device, scenarios: Sequence[ScenarioResult], keys: frozenset[KeyPath]) -> _Move | None:
    """No radio comes closer than it is: a reported SAR says nothing of that."""

    def placing(situation: Situation, member: Member, cm: float) -> float:
        return max(member.distance_cm, cm) if _distance_key(device, situation, member) in keys else member.distance_cm

    members = [(each.situation, member) for each in scenarios for member in each.situation.members]
    present = {key: pair[1].distance_cm for pair in members if (key := _distance_key(device, *pair)) in keys}
    found = separation(scenarios, placing, min(present.values()))
    if found.least_mm is None and not found.nearer:
        return None
    mm = found.nearer[-1].from_mm if found.least_mm is None else found.least_mm
    cm = distance_cm(mm)
    changes = {key: distance_text(mm) for key, now_cm in present.items() if now_cm < cm}
    some = any(placing(*pair, cm) < cm for pair in members)
    radios = _unique(pair[1].id for pair in members if some and _distance_key(device, *pair) in changes)
    return _Move(mm, found, changes, _unique(each.situation.name for each in scenarios), radios)


def _move_text(move: _Move, *, named: bool) -> str:
    radios = f" from {display.listed(move.radios, MOST_NAMED)}" * bool(move.radios)
    scenarios = f" in {display.listed(move.scenarios, MOST_NAMED)}" * named
    if move.found.least_mm is None:  # As with `method: exemption`, where the exemptions end at some distance.
        farthest = distance_text(move.found.nearer[-1].to_mm)
        return f"at least {distance_text(move.mm)} and at most {farthest}{radios}{scenarios}"
    remarks = f" ({'; '.join(move.found.remarks)})" * bool(move.found.remarks)
    return f"at least {distance_text(move.mm)}{radios}{scenarios}{remarks}"


def _lowering_text(device: Device, lower: Lowering) -> str:
    first = next(iter(lower.values))
    nouns = _unique(knob.noun for knob in lower.values)
    noun = nouns[0] if len(nouns) == 1 else "power"
    lead = "By design, limit the duty cycle" if first.quantity == "duty" else f"Lower the {noun}"
    if lower.steps is None:
        return f"{lead} to at most {display.listed(_figures(device, lower, noun))}."
    radios = display.listed(_unique(knob.radio for knob in lower.values), MOST_NAMED)
    whose = f"of {radios}, in every mode," if lower.whole_radios else f"of the modes of {radios} that are over"
    if len(nouns) == 1 and len({(knob.unit, value) for knob, value in lower.values.items()}) == 1:
        return f"{lead} {whose} to at most {first.text(lower.values[first])}."
    if first.quantity == "duty":
        return f"{lead} {whose} to at most {first.text(first.at(-lower.steps))} of what it is."
    return f"{lead} {whose} by at least {display.plain(lower.steps / 10)} dB."


def _figures(device: Device, lower: Lowering, noun: str) -> list[str]:
    def whose(knob: Knob) -> str:
        radio = knob.radio * (len(device.radios) > 1)
        if knob.path[0] == "scenarios":
            return f" for {knob.radio} in {knob.part}"
        return f" for {' of '.join(filter(None, [knob.part, radio]))}" * bool(knob.part or radio)

    return [
        "/".join(knob.changes(value).values()) + f" {knob.noun}" * (knob.noun != noun) + whose(knob)
        for knob, value in lower.values.items()
    ]


def _unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))
