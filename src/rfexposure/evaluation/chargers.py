"""Probe readings around a coil: which of them count, and the conditions of KDB 680106 for a wireless charger."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from rfexposure import display
from rfexposure.device.emission import Emission
from rfexposure.device.resolve import Member
from rfexposure.evaluation.setting import Setting
from rfexposure.notes import Remark
from rfexposure.rules.rule_set import RuleSet
from rfexposure.units.quantities import parse_power

State = Literal["met", "not met", "not stated"]
_ABOVE = re.compile(r"(?i)\b(top|above|over|upper|up)\b")


class Condition(NamedTuple):
    condition: str
    state: State
    basis: str = ""


def counted(emissions: Sequence[Emission], distance_cm: float) -> Sequence[Emission]:
    """Of one position's readings at several distances, the farthest that is not beyond the separation counts.

    So does a farther one that is higher, or that has no nearer one: it then withholds the pass.
    """
    series: dict[object, list[Emission]] = {}
    for each in emissions:
        if each.probe and each.probe.position and (reading := each.reading):
            series.setdefault((each.path, each.probe, reading.quantity), []).append(each)
    dropped: set[int] = set()
    for own in series.values():
        readings = {id(each): each.reading for each in own if each.reading}
        if within := [each for each in readings.values() if each.distance_cm <= distance_cm]:
            _, value, at_cm = max(within, key=lambda each: (each.distance_cm, each.value))
            dropped |= {
                key
                for key, each in readings.items()
                if each.distance_cm < at_cm or (each.distance_cm > at_cm and each.value <= value)
            }
    return [each for each in emissions if id(each) not in dropped] if dropped else emissions


def conditions(member: Member, setting: Setting) -> tuple[Condition, ...]:
    """Empty unless the rules have them, and the radio is a charger or has readings in their range."""
    data, charger = setting.rules.data.get("chargers"), member.radio.charger
    spans = [each.span for each in member.emissions if each.span and (charger or each.kind == "measured")]
    if not data or not spans or (not charger and min(span.low_mhz for span in spans) >= data["below_mhz"]):
        return ()
    highest_mhz, power = max(span.high_mhz for span in spans), charger and charger.coil_power
    mw, spread_db = parse_power(power) if power else (None, None)
    return (
        Condition(
            f"The frequency is below {data['below_mhz']:g} MHz",
            _state(met=highest_mhz < data["below_mhz"]),
            f"Up to {highest_mhz * 1000:g} kHz" if highest_mhz < 1 else f"Up to {highest_mhz:g} MHz",
        ),
        Condition(
            f"Each coil delivers at most {data['coil_w']:g} W",
            _state(met=None if mw is None else mw * 10 ** ((spread_db or 0) / 10) <= data["coil_w"] * 1000),
            power or "",
        ),
        Condition("The client device is in contact with the charger", _state(met=charger and charger.contact)),
        Condition("It is for mobile use only", _state(met=not setting.portable), display.distance(member.distance_cm)),
        _field_condition(member, setting),
    )


def _state(*, met: object) -> State:
    return "not stated" if met is None else "met" if met else "not met"


def _field_condition(member: Member, setting: Setting) -> Condition:
    data = setting.rules.data["chargers"]
    around, above = (display.distance(data[key]) for key in ("around_cm", "above_cm"))
    text = f"The magnetic field is below {data['share']:.0%} of its limit at {around} around it and {above} above it"
    shares: dict[bool, list[float]] = {True: [], False: []}  # By whether it is above.
    broken, missing = 0.0, False
    for is_above, own in shares.items():
        cm = data["above_cm" if is_above else "around_cm"]
        for each in counted([each for each in member.emissions if _is_h(each, above=is_above)], cm):
            reading, limit = each.reading, each.span and setting.rules.table("general").worst(each.span, "h")
            if not reading or not limit:
                missing = True
                continue
            share = math.sqrt(reading.density_mw_cm2 / limit.equivalent_mw_cm2("h"))
            broken = max(broken, share) if reading.distance_cm >= cm else broken
            missing |= reading.distance_cm > cm or share >= data["share"]
            own.append(share)
    if broken >= data["share"]:
        return Condition(text, "not met", f"Up to {broken:.1%}")
    if missing or not all(shares.values()):
        return Condition(text, "not stated", "The readings do not cover those places")
    return Condition(text, "met", f"Up to {max(map(max, shares.values())):.1%}")


def _is_h(emission: Emission, *, above: bool) -> bool:
    is_above = bool(emission.probe and _ABOVE.search(emission.probe.position))
    return bool((reading := emission.reading) and reading.quantity == "h" and is_above == above)


def charger_remarks(member: Member, found: Sequence[Condition], rules: RuleSet) -> Iterator[Remark]:
    if missed := [each.condition for each in found if each.state == "not met"]:
        citation = rules.data["chargers"]["citation"]
        names = "; ".join(f"{each[0].lower()}{each[1:]}" for each in missed)
        message = f"A wireless charger needs an inquiry to the FCC, since this is not met ({citation}): {names}."
        yield Remark("inquiry-needed", "warning" if member.radio.charger else "info", message)
