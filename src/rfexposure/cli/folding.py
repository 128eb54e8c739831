"""Notes as paragraphs for the terminal, with those that repeat folded into one."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rfexposure import display
from rfexposure.notes import Note, Severity

_MODES_OF_RADIO = re.compile(r"radios\.([^.:\[]+): (.+)")
_FEW_PLACES = 3
_DETAILS = "`report --checklist FILE` and `evaluate` list them all."


class Folded(NamedTuple):
    severity: Severity
    heading: str
    lines: tuple[str, ...]


def mode_words(mode: str, radio: str) -> str:
    """
    >>> mode_words("LTE B13", "modem"), mode_words("BLE", "ble")
    ('LTE B13 of modem', 'BLE')
    """
    return (
        mode
        if radio.casefold() in {mode.casefold().partition(", ")[0], mode.casefold(), "radio"}
        else f"{mode} of {radio}"
    )


def folded(notes: Iterable[Note], *, full: bool) -> list[Folded]:
    """Each message once, with its places.

    Unless `full`, one message also stands for the others of its code that arose under a rule set. Those on the input
    itself are all kept, since each asks for its own correction.
    """
    kinds: dict[tuple[str, Severity, str], dict[str, dict[str, None]]] = {}
    for note in notes:
        kind = note.code, note.severity, note.message * (full or note.rules is None)
        kinds.setdefault(kind, {}).setdefault(note.message, {})[note.where] = None
    found = []
    for (code, severity, own_message), messages in kinds.items():
        (message, places), *others = messages.items()
        shown = list(filter(None, places))
        rest = [place for _, each in others for place in each]
        if not own_message:
            shown, rest = shown[:_FEW_PLACES], shown[_FEW_PLACES:] + rest
        heading = f"{'Warning' if severity == 'warning' else 'Note'}{_on(list(map(_place_words, shown)))} ({code})"
        found.append(Folded(severity, heading, (message, _more(rest)) if rest else (message,)))
    return found


def _on(places: Sequence[str]) -> str:
    if any(" and " in each for each in places):
        return f" on {'; '.join(places)}"
    return f" on {display.listed(places, len(places))}" * bool(places)


def _place_words(where: str) -> str:
    match = _MODES_OF_RADIO.fullmatch(where)
    return mode_words(match[2], match[1]) if match else where.removeprefix("scenarios: ")


def _more(places: Sequence[str]) -> str:
    owners = (match[1] if (match := _MODES_OF_RADIO.fullmatch(each)) else _place_words(each) for each in places)
    names = display.listed(list(dict.fromkeys(filter(None, owners))), _FEW_PLACES)
    count = f"are {len(places):,}" if len(places) > 1 else "is 1"
    return f"There {count} more like it{f', on {names}' * bool(names)}. {_DETAILS}"
