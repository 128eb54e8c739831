"""What the page calls each radio and mode. `nameOf` in static/device.js gives the form the same names."""

from collections import Counter

from rfexposure.device.model import Device
from rfexposure.device.resolve import Member, Situation
from rfexposure.evaluation.result import ModeResult


def radio_names(device: Device) -> dict[str, str]:
    """By id, and no two alike: namesakes get their ids."""
    plain = {id_: radio.name or id_ for id_, radio in device.radios.items()}
    counts = Counter(plain.values())
    names = {id_: f"{name} ({id_})" if counts[name] > 1 else name for id_, name in plain.items()}
    return names if len(set(names.values())) == len(names) else {id_: id_ for id_ in names}


def member_name(names: dict[str, str], situation: Situation, member: Member) -> str:
    """With what the host changes, if the scenario uses the radio in several ways."""
    uses = [each for each in situation.members if each.id == member.id]
    return situation.label(member) if len(uses) > 1 else names[member.id]


def mode_name(radio_name: str, member: Member, mode: ModeResult) -> str:
    """A radio's only mode goes by the radio's name."""
    if member.radio.modes:
        return f"{mode.label} of {radio_name}"
    return radio_name + mode.label.removeprefix(mode.emission.name)
