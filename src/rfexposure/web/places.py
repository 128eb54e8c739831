"""A result's notes, each with the keys that it concerns, so that the page can lead to their cells."""

import re
from collections.abc import Iterator
from typing import Any

from rfexposure import display
from rfexposure.device.emission import Emission
from rfexposure.device.model import POWER_KEYS, Mode, Radio
from rfexposure.device.resolve import emission_remarks
from rfexposure.errors import KeyPath, dotted
from rfexposure.evaluation.caps import cap_remarks
from rfexposure.evaluation.result import Result
from rfexposure.notes import Note
from rfexposure.web.names import radio_names

_FREQUENCY = ("frequency", "band")
# For each code, the keys of a mode or radio that it may concern. The first that is given takes the note.
_KEYS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("implausible-frequency", "frequency-outside-band", "outside-table", "assumed-band"), _FREQUENCY),
    "assumed-gain": ("gain",),
    "duty-basis-missing": ("duty_basis",),
    "key-not-applied": ("duty", "tolerance", "loss", "chains"),
    "other-market": ("markets",),
    "pulse-peak": ("duty",),
}
_OF_THE_RADIO: dict[str, KeyPath] = {
    "dish-efficiency": ("antenna", "efficiency"),
    "dish-regions": ("antenna", "diameter"),
    "dish-without-diameter": ("antenna", "diameter"),
    "inquiry-needed": ("charger",),
}
_NAMED_KEY = re.compile(r"`(\w+)")


def placed_notes(result: Result) -> list[dict[str, Any]]:
    """Warnings first. One that holds in several markets is given once, and so is one on a rule table."""
    places, titles = _Places(result), {each.rules.id: each.rules.title for each in result.scenarios}
    alike: dict[tuple[str, ...], list[Note]] = {}
    for note in sorted(result.notes, key=lambda note: note.severity != "warning"):
        alike.setdefault((note.severity, note.message, note.table or note.where), []).append(note)
    found = []
    for notes in alike.values():
        first, rules = notes[0], dict.fromkeys(titles[each.rules] for each in notes if each.rules)
        where, paths = ("", [("report", "checked")]) if first.table else places.of(first)
        found.append(
            {
                "severity": first.severity,
                "where": where,
                "message": first.fact if first.table else first.message,
                "code": first.code,
                "paths": paths,
                "table": first.table,
                "rules": display.listed(list(rules)) if len(rules) < len(titles) else "",
            }
        )
    return found


class _Places:
    def __init__(self, result: Result) -> None:
        self.device, self.names = result.device, radio_names(result.device)
        self.situations = [each.situation for each in result.scenarios]
        self.emissions: dict[str, dict[KeyPath, Emission]] = {}
        self.causes: dict[tuple[str, str], dict[KeyPath, Emission]] = {}  # By radio and message.
        for scenario in result.scenarios:
            for radio in scenario.radios:
                for mode in radio.modes:
                    emission, own = mode.emission, self.emissions.setdefault(radio.member.id, {})
                    remarks = [*mode.remarks, *cap_remarks(emission, scenario.rules)]
                    if emission.path not in own:
                        own[emission.path] = emission
                        remarks += emission_remarks(emission)
                    for remark in remarks:
                        self.causes.setdefault((radio.member.id, remark.message), {})[emission.path] = emission

    def of(self, note: Note) -> tuple[str, list[KeyPath]]:
        if note.code == "unread-figures" and (index := re.fullmatch(r"unread\[(\d+)\]", note.where)):
            return "Not read from the document", [("unread", int(index[1]), "settled")]
        for id_ in sorted(self.device.radios, key=len, reverse=True):
            if f"{note.where}: ".startswith(f"{(place := dotted(('radios', id_)))}: "):
                return self._in_radio(note, id_, note.where.removeprefix(place).removeprefix(": "))
        keys = _NAMED_KEY.findall(note.message)[:1] if note.code == "unused-value" else []
        if numbers := dict.fromkeys(each.number for each in self.situations if each.name == note.where):
            return note.where, [("scenarios", number, *keys) for number in numbers]
        if "`use`" in note.message:
            return "Use", [("device", "use")]
        return note.where, [tuple(keys)] if keys else []

    def _in_radio(self, note: Note, id_: str, modes: str) -> tuple[str, list[KeyPath]]:
        radio, name, path = self.device.radios[id_], self.names[id_], ("radios", id_)
        where = f"{name}, {modes}" if modes and radio.modes and modes != name else name
        keys = _KEYS.get(note.code, POWER_KEYS)
        if note.code == "unused-value":
            keys = tuple(_NAMED_KEY.findall(note.message)[:1])
        if note.code in _OF_THE_RADIO:
            return where, [(*path, *_OF_THE_RADIO[note.code])]
        if not modes:
            part = ("antenna",) * note.message.startswith("The antenna's")
            return where, [(*path, *part, *keys) if note.code == "unused-value" else path]
        emissions = self.causes.get((id_, note.message), {}).values() or self._named(id_, modes, keys)
        return where, list(dict.fromkeys(_key_path(radio, each, keys) for each in emissions)) or [path]

    def _named(self, id_: str, modes: str, keys: tuple[str, ...]) -> Iterator[Emission]:
        """Those in a note's list of names that have one of these keys."""
        radio = self.device.radios[id_]
        for each in self.emissions.get(id_, {}).values():
            named = re.search(rf"(^|, | and ){re.escape(each.name)}($|, | and )", modes)
            if named and any(_gives(owner, key) for owner in (_mode(radio, each), radio) for key in keys):
                yield each


def _mode(radio: Radio, emission: Emission) -> Mode:
    return radio.modes[int(emission.path[-1])] if radio.modes else radio


def _gives(owner: Mode, key: str) -> bool:
    return getattr(owner, key, None) is not None


def _key_path(radio: Radio, emission: Emission, keys: tuple[str, ...]) -> KeyPath:
    """Where the value is written: on the mode, or on its radio for all modes."""
    for owner, path in ((_mode(radio, emission), emission.path), (radio, emission.path[:2])):
        if key := next((key for key in keys if _gives(owner, key)), None):
            return (*path, key)
    return (*emission.path, *keys[:1])
